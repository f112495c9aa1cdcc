# The morning's first train is offered.
now: 2026-03-02T23:55
turns:
  - say: the next train from York to Leeds
    expect: {act: no_journey, prompt_has: [last train, tomorrow]}
  - say: yes please
    expect: {act: answer, frame: {date: 2026-03-03}}
