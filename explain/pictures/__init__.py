"""One result drawn: its graph, the torque chart, and the graph for other programs."""

from explain.pictures.chart import torque_chart_svg
from explain.pictures.graph import graph_svg

__all__ = ["graph_svg", "torque_chart_svg"]
