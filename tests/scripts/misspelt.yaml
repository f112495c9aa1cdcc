# Case, punctuation and spelling are forgiven.
now: 2026-03-02T08:00
turns:
  - say: "FROM petreborough to newcastel, 9:30pm!!"
    expect: {act: answer, frame: {from: Peterborough, to: Newcastle, leave: {time: "21:30"}}}
