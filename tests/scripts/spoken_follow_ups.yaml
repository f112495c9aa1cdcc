# Spoken questions about the answer.
now: 2026-03-02T08:00
turns:
  - speak: from Peterborough to Newcastle at ten in the morning
    expect: {act: answer}
  - speak: is there a later train
    expect: {act: answer}
  - speak: how long does it take
    expect: {prompt_has: takes}
  - speak: thank you, goodbye
    expect: {act: goodbye}
