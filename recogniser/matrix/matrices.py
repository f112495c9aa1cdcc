"""Work out the matrix of every symbol for one utterance.

A span begins and ends with the symbol's own frames: silence is put in by the product, between its
factors. The diagonal holds the cost of matching nothing. A recursive rule starts from an infinite
matrix, and is worked out again until it stops changing.
"""

from heapq import heappop, heappush

import numpy as np

from recogniser.errors import RecogniserError
from recogniser.matrix import kernels
from recogniser.matrix import plan as p
from recogniser.matrix.durations import Duration
from recogniser.matrix.kernels import Matrix, Row, Silence
from recogniser.word_models import AcousticModel, Costs

MAX_BYTES = 500_000_000
"""For all the matrices of an utterance. They grow with the square of its length."""
MAX_OPERATIONS = 3e10
"""Additions and comparisons of cells. They grow with the cube of its length."""


class Matrices:
    def __init__(self, plan: p.Plan, model: AcousticModel, costs: Costs) -> None:
        self.plan, self.frames, self._frame_seconds = plan, len(costs), model.frame_seconds
        self.costs = np.ascontiguousarray(costs, np.float32)
        quiet = self.costs[:, model.silence.unit]
        self.silence = Silence(quiet + model.silence.step, quiet + model.silence.stay)
        self._check(sum(map(self._operations, range(len(plan.symbols)))))
        self._impossible = np.full((self.frames + 1, self.frames + 1), np.inf, np.float32)
        self._matrices = [self._impossible] * len(plan.symbols)
        self._settle()

    def __getitem__(self, place: int) -> Matrix:
        return self._matrices[place]

    def duration_costs(self, duration: Duration) -> Row:
        return duration.costs(self.frames, self._frame_seconds)

    def _settle(self) -> None:
        waiting = list(range(len(self.plan.symbols)))
        stale, operations = set(waiting), 0.0
        while waiting:
            place = heappop(waiting)
            stale.remove(place)
            self._check(operations := operations + self._operations(place))
            old, self._matrices[place] = self[place], self._work_out(place)
            users = self.plan.users[place] - stale
            if users and not np.array_equal(old, self[place]):
                stale |= users
                for user in users:
                    heappush(waiting, user)

    def _work_out(self, place: int) -> Matrix:
        symbol = self.plan.symbols[place]
        if isinstance(symbol, p.NonTerminal):
            return self._timed(self[symbol.body], symbol.duration)
        matrix = self._impossible.copy()
        match symbol:
            case p.Terminals():
                kernels.match_words(self.plan.trees[place], self.costs, matrix)
            case p.Identity():
                np.fill_diagonal(matrix, 0.0)
            case p.Wildcard():
                np.fill_diagonal(matrix, 0.0)
                for start in range(self.frames):
                    matrix[start, start + 1 :] = self.costs[start:, -1].cumsum()
            case p.Sum(terms):
                for term, cost in terms:
                    np.minimum(matrix, self[term] + cost if cost else self[term], out=matrix)
            case p.Product(left, right):
                kernels.multiply(self[left], self[right], self.silence, matrix)
            case p.Closure(body):
                matrix[:] = self[body]
                kernels.multiply(self[body], matrix, self.silence, matrix)
        return matrix

    def _timed(self, matrix: Matrix, duration: Duration) -> Matrix:
        if duration == Duration():
            return matrix
        frames = np.arange(self.frames + 1)
        lengths = np.abs(frames - frames[:, None])
        timed: Matrix = matrix + self.duration_costs(duration)[lengths]
        return timed

    def _operations(self, place: int) -> float:
        symbol, size = self.plan.symbols[place], self.frames + 1
        if isinstance(symbol, p.Terminals):
            return len(self.plan.trees[place].moves) * size**2 / 2
        if isinstance(symbol, p.Product | p.Closure):
            return size**3 / 6
        return float(size**2 * len(p.operands(symbol)))

    def _check(self, operations: float) -> None:
        size = len(self.plan.symbols) * (self.frames + 1) ** 2 * 4
        if size > MAX_BYTES:
            need = f"{size / 1e6:,.0f} MB of matrices, and the limit is {MAX_BYTES / 1e6:,.0f} MB"
        elif operations > MAX_OPERATIONS:
            need = f"more than the limit of {MAX_OPERATIONS / 1e9:g} billion operations"
        else:
            return
        raise RecogniserError(
            f"too much for the matrix search: {self.frames * self._frame_seconds:.1f} seconds of "
            f"audio with these rules would take {need}; search by token passing instead"
        )
