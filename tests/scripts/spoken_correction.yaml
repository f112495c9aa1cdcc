# A spoken correction.
now: 2026-03-02T08:00
turns:
  - speak: I want to go to Cambridge
    expect: {frame: {to: Cambridge}}
  - speak: no, I want to go to Doncaster
    expect: {asks: from, frame: {to: Doncaster}}
