# Short spoken answers.
now: 2026-03-02T08:00
turns:
  - speak: I want to go to Newcastle
    expect: {asks: from, frame: {to: Newcastle}}
  - speak: from Peterborough
    expect: {asks: time}
  - speak: tomorrow at half past two
    expect: {act: answer, frame: {date: 2026-03-03, leave: {time: "14:30"}}}
