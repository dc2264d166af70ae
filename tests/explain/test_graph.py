import networkx as nx
from hypothesis import given, settings

from explain.graph import VERDICT, fact_node
from explain.view import ResultView
from tests.duties import FLEX_EXAMPLE, catalogues, duties


@settings(max_examples=150)
@given(catalogues, duties())
def test_every_factor_lies_on_a_path_from_its_grounds_to_the_verdict(select, catalogue, duty):
    result = select(catalogue, **duty)
    graph = ResultView(result).graph
    assert nx.is_directed_acyclic_graph(graph)
    for factor in result["factors"]:
        node = fact_node(factor["name"])
        kinds = {graph.nodes[n]["kind"] for n in (node, *nx.ancestors(graph, node))}
        assert kinds & {"input", "cell"}
        assert nx.has_path(graph, node, VERDICT)


@settings(max_examples=100)
@given(catalogues, duties())
def test_every_node_cites_a_line_that_exists(book, select, catalogue, duty):
    for _, node in ResultView(select(catalogue, **duty)).graph.nodes(data=True):
        if node["kind"] == "verdict" or node["basis"] == "given":
            continue
        assert book.files[node["file"]].splitlines()[node["line"] - 1].strip()
        if node["kind"] != "input":
            assert node.get("source") or node.get("reason"), node


def test_failed_checks_are_nodes_too(select):
    graph = ResultView(select("flex", **FLEX_EXAMPLE)).graph
    failed = {
        (node["size"], node["name"])
        for _, node in graph.nodes(data=True)
        if node["kind"] == "check" and node["verdict"] == "fail"
    }
    too_weak = [f"D {size}" for size in range(40, 120, 10)]
    too_slow = ["D 200", "D 220", "D 250"]
    assert failed == {(s, "torque") for s in too_weak} | {(s, "speed") for s in too_slow}


@settings(max_examples=40)
@given(catalogues, duties())
def test_the_working_that_is_shown_is_what_the_exported_graph_rests_on(select, catalogue, duty):
    view = ResultView(select(catalogue, **duty))
    displaced = [node for node, data in view.graph.nodes(data=True) if data.get("displaced")]
    graph, required = nx.restricted_view(view.graph, displaced, []), fact_node("required_torque")
    if required in graph:
        derived = {fact_node(step["name"]) for step in view.result["derivation"]["steps"]}
        grounds = {required, *nx.ancestors(graph, required)} & derived
        assert {step.node for step in view.factor_chain} == grounds
