# Nobody means one in the morning.
now: 2026-03-02T08:00
turns:
  - say: York to Leeds tomorrow at one
    expect: {act: answer, frame: {date: 2026-03-03, leave: {time: "13:00"}}}
