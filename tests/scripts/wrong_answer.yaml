# An objection to an answer is not a goodbye.
now: 2026-03-02T08:00
turns:
  - say: York to Leeds at ten
    expect: {act: answer}
  - say: that's wrong
    expect: {act: ask, prompt_has: change}
  - say: the day is wrong
    expect: {asks: day}
  - say: Thursday
    expect: {act: answer, frame: {date: 2026-03-05, to: Leeds}}
