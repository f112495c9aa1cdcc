# A part of the day settles the time that follows.
now: 2026-03-02T08:00
turns:
  - say: to Leeds tonight
    expect: {asks: from}
  - say: from York at nine
    expect: {act: answer, frame: {date: 2026-03-02, leave: {time: "21:00"}}}
