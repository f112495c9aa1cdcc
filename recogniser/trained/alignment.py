"""Forced alignment: the cheapest path through one known row of states."""

import numpy as np
from numpy.typing import NDArray

from recogniser.compiled import compiled
from recogniser.word_models import Costs


@compiled
def align(costs: Costs, moves: NDArray[np.float32]) -> NDArray[np.intp]:
    """The state of each frame, or nothing if there is no path.

    `costs` is [frame, state], and `moves` the cost of a stay, step and skip into each state. The
    first state and the last are silences, which the path may leave out.
    """
    frames, states = costs.shape
    taken = np.zeros((frames, states), np.int8)
    best = np.full(states, np.inf)
    best[0] = 0.0
    for frame in range(frames):
        for state in range(states - 1, -1, -1):
            cheapest = np.inf
            for move in range(min(state, 2) + 1):
                if best[state - move] + moves[state, move] < cheapest:
                    cheapest = best[state - move] + moves[state, move]
                    taken[frame, state] = move
            best[state] = cheapest + costs[frame, state]

    state = states - 1 if best[-1] <= best[-2] else states - 2
    path = np.empty(frames if best[state] < np.inf else 0, np.intp)
    for frame in range(len(path) - 1, -1, -1):
        path[frame] = state
        state -= taken[frame, state]
    return path
