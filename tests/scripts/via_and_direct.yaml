# The route can be narrowed, and widened again.
now: 2026-03-02T08:00
turns:
  - say: from Peterborough to York via Leeds at ten
    expect: {act: answer, frame: {via: Leeds}, prompt_has: Leeds}
  - say: not via Leeds
    expect: {act: answer, frame: {via: null}}
  - say: direct trains only
    expect: {act: answer, frame: {direct: true}, prompt_lacks: changing}
  - say: changes are fine
    expect: {act: answer, frame: {direct: null}}
