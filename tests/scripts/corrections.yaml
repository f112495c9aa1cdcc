# A correction needs no new start.
now: 2026-03-02T08:00
turns:
  - say: to York
    expect: {asks: from}
  - say: no, not York, Leeds
    expect: {asks: from, frame: {to: Leeds}}
  - say: to York, sorry, from York
    expect: {asks: time, frame: {from: York, to: Leeds}}
  - say: half five
    expect: {act: answer, frame: {leave: {time: "17:30"}}}
