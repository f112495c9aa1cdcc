# Eight on another day could be either.
now: 2026-03-02T08:00
turns:
  - say: from York to Leeds on Friday at eight
    expect: {act: ask, asks: time, prompt_has: morning or the evening}
  - say: in the evening
    expect: {act: answer, frame: {date: 2026-03-06, leave: {time: "20:00"}}}
