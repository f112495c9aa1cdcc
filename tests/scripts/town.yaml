# A town stands for all its stations.
now: 2026-03-02T08:00
turns:
  - say: London to York at ten
    expect: {act: answer, frame: {from: London}, prompt_has: Kings Cross}
