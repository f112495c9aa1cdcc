# Questions about the train just given.
now: 2026-03-02T08:00
turns:
  - say: Cambridge to Leeds at ten
    expect: {act: answer}
  - say: how long does it take
    expect: {act: answer, prompt_has: takes}
  - say: when does it arrive
    expect: {act: answer, prompt_has: arrives at Leeds}
  - say: where do I change
    expect: {act: answer, prompt_has: Change at}
  - say: which platform
    expect: {act: answer, prompt_has: platform}
  - say: say that again
    expect: {prompt_has: platform}
  - say: no thanks
    expect: {act: goodbye}
