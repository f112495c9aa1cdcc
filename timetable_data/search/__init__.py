"""Journey search: RAPTOR's rounds, each done for all trains at once with NumPy.

`window` lays out the runs of a stretch of time as hops, `graph` holds what one query searches,
`rounds` searches it, and `planner` turns the result into journeys.
"""
