# A spoken time of arrival.
now: 2026-03-02T08:00
turns:
  - speak: from Cambridge to Doncaster on Friday, arriving before six in the evening
    expect: {act: answer, frame: {date: 2026-03-06, arrive: {bound: before, time: "18:00"}}}
