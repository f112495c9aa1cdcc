# After a no comes the other reading.
now: 2026-03-02T08:00
turns:
  - say: to Victoria
    expect: {act: confirm, frame: {to: London Victoria}}
  - say: "no"
    expect: {act: confirm, frame: {to: Manchester Victoria}}
  - say: "yes"
    expect: {act: ask, asks: from}
