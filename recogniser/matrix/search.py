"""The matrix parser as a `Search`."""

from threading import Lock
from weakref import WeakKeyDictionary

from recogniser.lattice import Lattice, WordEdge
from recogniser.matrix.matrices import Matrices
from recogniser.matrix.plan import Plan
from recogniser.matrix.traceback import trace
from recogniser.task import Task
from recogniser.word_models import Costs

_plans: WeakKeyDictionary[Task, Plan] = WeakKeyDictionary()
_planning = Lock()


def search_matrices(task: Task, costs: Costs) -> Lattice:
    """The words of the best parses by the a-priori rules and their durations.

    Raises `RecogniserError` at once if the matrices would be too large or too slow to work out.
    """
    blank, settings = task.blank_lattice(costs), task.settings
    beam = 0.0 if task.mode == "fstate" else settings.lattice_beam
    most = settings.edges_per_second * max(blank.speech_seconds, 1.0)
    edges: set[WordEdge] = set()
    for regret, found in trace(matrices_for(task, costs), beam):
        if regret and len(edges) >= most:
            break
        if isinstance(found, WordEdge):
            edges.add(found)
    return blank.with_edges(sorted(edges))


def matrices_for(task: Task, costs: Costs) -> Matrices:
    with _planning:
        if task not in _plans:
            _plans[task] = Plan(task)
    return Matrices(_plans[task], task.model, costs)
