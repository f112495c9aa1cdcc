# Changing the day keeps the rest.
now: 2026-03-02T08:00
turns:
  - say: York to Leeds the day after tomorrow at 10 am
    expect: {act: answer, frame: {date: 2026-03-04}}
  - say: next Monday
    expect: {act: answer, frame: {date: 2026-03-09}}
  - say: what about Christmas Eve
    expect: {act: answer, frame: {date: 2026-12-24, leave: {time: "10:00"}}}
  - say: the thirtieth of February
    expect: {asks: day, prompt_has: no such date}
  - say: the third of March
    expect: {act: answer, frame: {date: 2026-03-03}}
