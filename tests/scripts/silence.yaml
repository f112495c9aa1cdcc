# Silence gets more help, and then a polite end.
now: 2026-03-02T08:00
turns:
  - say: ""
    expect: {act: no_input, asks: open}
  - say: ""
    expect: {act: no_input, asks: to}
  - say: ""
    expect: {act: no_input}
  - say: ""
    expect: {act: goodbye, asks: null}
