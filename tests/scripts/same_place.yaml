# Both ends alike is explained.
now: 2026-03-02T08:00
turns:
  - say: from York to York at ten
    expect: {act: no_journey, prompt_has: same place}
  - say: Leeds
    expect: {act: answer, frame: {from: York, to: Leeds}}
