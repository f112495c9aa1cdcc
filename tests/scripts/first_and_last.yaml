# The ends of the day.
now: 2026-03-02T08:00
turns:
  - say: the first train from York to Leeds tomorrow
    expect: {act: answer, frame: {train: first, date: 2026-03-03}}
  - say: earlier
    expect: {act: no_journey}
  - say: and the last one
    expect: {act: answer, frame: {train: last}}
  - say: later
    expect: {act: no_journey, prompt_has: last train}
