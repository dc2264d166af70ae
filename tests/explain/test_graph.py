import networkx as nx
from hypothesis import given, settings

from explain.graph import VERDICT, fact_node, graph_of
from tests.duties import FLEX_EXAMPLE, catalogues, duties


@settings(max_examples=150)
@given(catalogues, duties())
def test_every_factor_lies_on_a_path_from_its_grounds_to_the_verdict(select, catalogue, duty):
    result = select(catalogue, **duty)
    graph = graph_of(result)
    assert nx.is_directed_acyclic_graph(graph)
    for factor in result["factors"]:
        node = fact_node(factor["name"])
        kinds = {graph.nodes[n]["kind"] for n in (node, *nx.ancestors(graph, node))}
        assert kinds & {"input", "cell"}
        assert nx.has_path(graph, node, VERDICT)


@settings(max_examples=100)
@given(catalogues, duties())
def test_every_node_cites_a_line_that_exists(book, select, catalogue, duty):
    for _, node in graph_of(select(catalogue, **duty)).nodes(data=True):
        if node["kind"] == "verdict" or node["basis"] == "given":
            continue
        assert book.files[node["file"]].splitlines()[node["line"] - 1].strip()
        if node["kind"] != "input":
            assert node.get("source") or node.get("reason"), node


@settings(max_examples=100)
@given(catalogues, duties())
def test_a_cited_figure_stands_on_the_cited_line(book, select, catalogue, duty):
    for _, node in graph_of(select(catalogue, **duty)).nodes(data=True):
        if node["kind"] == "cell" and isinstance(node.get("value"), float):
            cells = book.files[node["file"]].splitlines()[node["line"] - 1].split(",")
            numbers = [float(c) for c in cells if c.lstrip("-").replace(".", "").isdigit()]
            assert node["value"] in numbers


def test_failed_checks_are_nodes_too(select):
    graph = graph_of(select("flex", **FLEX_EXAMPLE))
    failed = {
        (node["size"], node["name"])
        for _, node in graph.nodes(data=True)
        if node["kind"] == "check" and node["verdict"] == "fail"
    }
    too_weak = [f"D {size}" for size in range(40, 120, 10)]
    too_slow = ["D 200", "D 220", "D 250"]
    assert failed == {(s, "torque") for s in too_weak} | {(s, "speed") for s in too_slow}
