# One spoken sentence with five slots gets a train at once.
now: 2026-03-02T08:00
turns:
  - speak: I want to leave from Peterborough at about nine to travel to York
    expect:
      act: answer
      frame: {from: Peterborough, to: York, leave: {bound: about, time: "09:00"}}
