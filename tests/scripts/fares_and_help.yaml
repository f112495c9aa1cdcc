# What it cannot do, it says.
now: 2026-03-02T08:00
turns:
  - say: help
    expect: {act: help, asks: open}
  - say: how much is a ticket from York to Leeds
    expect: {asks: time, prompt_has: can't}
  - say: now
    expect: {act: answer}
  - say: can you book it
    expect: {act: help, prompt_has: can't}
  - say: start again
    expect: {asks: open, frame: {to: null}}
  - say: goodbye
    expect: {act: goodbye}
