# Questions narrow, down to spelling.
now: 2026-03-02T08:00
turns:
  - say: wibble
    expect: {act: not_understood, asks: open}
  - say: wobble
    expect: {act: not_understood, asks: to}
  - say: wubble
    expect: {act: not_understood, prompt_has: spell}
  - say: y o r k
    expect: {asks: from, frame: {to: York}}
