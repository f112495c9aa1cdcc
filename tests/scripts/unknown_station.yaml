# A partial parse leads to a question for just the missing part.
now: 2026-03-02T08:00
turns:
  - say: from York to Paris at ten
    expect: {act: ask, asks: to, frame: {from: York, to: null}}
  - say: to Paris
    expect: {act: not_understood, asks: to}
  - say: Leeds
    expect: {act: answer, frame: {leave: {time: "10:00"}}}
