# Only what is missing is asked for.
now: 2026-03-02T08:00
turns:
  - say: I want to go to York
    expect: {act: ask, asks: from, frame: {to: York}}
  - say: Peterborough
    expect: {act: ask, asks: time, frame: {from: Peterborough}}
  - say: nine o'clock
    expect: {act: answer, frame: {leave: {time: "09:00"}}}
