# The way back is on the same day, and later.
now: 2026-03-02T08:00
turns:
  - say: York to Leeds on Friday at 9 am
    expect: {act: answer}
  - say: and the return journey
    expect: {asks: time, frame: {from: Leeds, to: York}}
  - say: about seven
    expect: {act: answer, frame: {date: 2026-03-06, leave: {bound: about, time: "19:00"}}}
