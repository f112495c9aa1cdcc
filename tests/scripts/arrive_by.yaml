# A bare time later on is still a time of arrival.
now: 2026-03-02T08:00
turns:
  - say: I need to be in Newcastle by noon, from York
    expect: {act: answer, frame: {arrive: {bound: before, time: "12:00"}}}
  - say: make it two o'clock
    expect: {act: answer, frame: {arrive: {time: "14:00"}, leave: null}}
