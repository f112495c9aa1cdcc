# Talk of something else fills no slot.
now: 2026-03-02T08:00
turns:
  - speak: my neighbour keeps rabbits in his kitchen
    expect: {act: not_understood, frame: {from: null, to: null}}
