"""The search. Round k finds the earliest arrival at every point with at most k rides.

These are the rounds of RAPTOR (Delling, Pajor and Werneck), but each boards every run that can be
caught rather than the first on each route. That suits array arithmetic, and it needs no promise
that trains do not overtake. No hop is ridden twice in a search.
"""

from dataclasses import dataclass

import numpy as np

from timetable_data.schedule import Ints, ranges
from timetable_data.search.graph import NEVER, Graph

# A ride is the labels of the hops where it begins, passes from run to run, and ends.
Ride = list[int]


@dataclass(frozen=True)
class Round:
    ready: Ints  # when one could board at each point, before this round
    boarded: Ints  # the first hop of each run that one can be aboard, or the hop past its last
    reached: Ints  # when one could get off at each point, after this round
    finish: int  # the earliest arrival at the destination so far, or NEVER


def search(graph: Graph, start: int, deadline: int, max_rides: int | None) -> list[Round]:
    """The rounds of setting out at `start`, until none could arrive sooner or by `deadline`."""
    rounds: list[Round] = []
    ready = np.where(graph.access < NEVER, graph.access + start, NEVER)
    boarded: Ints = np.cumsum(np.bincount(graph.run, minlength=graph.run_count))
    reached = np.full_like(ready, NEVER)
    improved, finish = ready < NEVER, NEVER
    while improved.any() and len(rounds) != max_rides:
        before, boarded = boarded, _board(graph, np.where(improved, ready, NEVER), boarded)
        caught = np.flatnonzero(boarded < before)
        ridden = ranges(boarded[caught], before[caught] - boarded[caught])
        reached = reached.copy()
        np.minimum.at(reached, graph.target[ridden], graph.arrival[ridden])
        if (soonest := int((reached + graph.egress).min())) <= deadline:
            finish, deadline = soonest, soonest - 1
        rounds.append(Round(ready, boarded, reached, finish))
        changed = ready.copy()
        changes = graph.changes
        np.minimum.at(changed, changes.target, reached[changes.source] + changes.seconds)
        improved, ready = (changed < ready) & (changed <= deadline), changed
    return rounds


def _board(graph: Graph, ready: Ints, boarded: Ints) -> Ints:
    boarded = boarded.copy()
    hops = np.flatnonzero(ready[graph.source] <= graph.departure)
    linked_from, linked_to = graph.run[graph.link_from], graph.run[graph.link_to]
    while len(hops):
        np.minimum.at(boarded, graph.run[hops], hops)
        aboard = boarded[linked_from] <= graph.link_from
        hops = graph.link_to[aboard & (graph.link_to < boarded[linked_to])]
    return boarded


def trace(graph: Graph, rounds: list[Round]) -> list[Ride]:
    """The rides that give the last round its finish, from the destination back to the origin."""
    last = rounds[-1]
    ends = np.flatnonzero(last.reached + graph.egress == last.finish)
    point = int(ends[graph.egress[ends].argmin()])
    rides = []
    for number in reversed(range(len(rounds))):
        hops, choices = _trace_ride(graph, rounds[number], point)
        if number:
            boarding, point = _easiest_change(graph, rounds[number - 1], choices)
        else:
            boarding = int(choices[graph.access[graph.source[choices]].argmin()])
        rides.append(graph.label[[*hops, boarding]].tolist())
    return rides


def _trace_ride(graph: Graph, round_: Round, point: int) -> tuple[list[int], Ints]:
    """Follow a ride back from a point: its hops so far, and those where it could be boarded."""
    arriving = np.flatnonzero((graph.target == point) & (graph.arrival == round_.reached[point]))
    hops = [int(arriving[round_.boarded[graph.run[arriving]] <= arriving][0])]
    while True:
        first = int(round_.boarded[graph.run[hops[-1]]])
        aboard = np.arange(hops[-1], first - 1, -1)
        choices = aboard[round_.ready[graph.source[aboard]] <= graph.departure[aboard]]
        if len(choices):
            return hops, choices
        feeders = graph.link_from[graph.link_to == first]
        hops += [first, int(feeders[round_.boarded[graph.run[feeders]] <= feeders][0])]


def _easiest_change(graph: Graph, previous: Round, choices: Ints) -> tuple[int, int]:
    """The hop to board and the point to come from: on one platform if possible, and unhurried."""
    changes = graph.changes
    useful = np.flatnonzero(previous.reached[changes.source] < NEVER)
    choice, column = np.nonzero(graph.source[choices][:, None] == changes.target[useful])
    hop, change = choices[choice], useful[column]
    point = changes.source[change]
    slack = graph.departure[hop] - previous.reached[point] - changes.seconds[change]
    best = np.lexsort((-slack, point != changes.target[change], slack < 0))[0]
    return int(hop[best]), int(point[best])
