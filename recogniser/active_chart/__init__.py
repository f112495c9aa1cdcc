"""Probabilistic lattice parsing, after Holmes, Hewett and Young, and its active chart."""

from recogniser.active_chart.chart import parse_left_to_right
from recogniser.active_chart.control import LikelihoodParser, explain_likelihoods

__all__ = ["LikelihoodParser", "explain_likelihoods", "parse_left_to_right"]
