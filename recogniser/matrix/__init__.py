"""The matrix parser of Singer and Sagayama: a search that can limit the duration of any rule.

Every symbol of the grammar has a *matrix*, whose cell [i, j] is the least cost of hearing that
symbol over frames i to j - 1. Costs are negative log likelihoods, so the paper's Viterbi product
adds them, and its sum takes the smaller. A sequence is a product, a choice is a sum, and *duration
control* adds a cost to each cell by its distance from the diagonal. Nothing is pruned.
"""

from recogniser.matrix.search import search_matrices

__all__ = ["search_matrices"]
