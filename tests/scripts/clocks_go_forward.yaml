# Twenty minutes after 00:50 is 02:10 that night.
now: 2026-03-29T00:50
turns:
  - say: from York to Leeds in twenty minutes
    expect: {frame: {date: 2026-03-29, leave: {time: "02:10"}}}
