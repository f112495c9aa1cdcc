# The time can come first.
now: 2026-03-02T08:00
turns:
  - say: tomorrow at half past two
    expect: {asks: to, frame: {date: 2026-03-03}}
  - say: from Leeds
    expect: {asks: to}
  - say: Newcastle
    expect: {act: answer, frame: {from: Leeds, to: Newcastle, leave: {time: "14:30"}}}
