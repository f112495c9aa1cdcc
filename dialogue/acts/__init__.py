"""One small handler for each thing that a caller's turn can do.

A handler takes an `Exchange`, and gives the reply, or None if the turn is not its business. They
are tried in the order of `HANDLERS`. Only the last, `inform`, changes the frame by what was said.
"""

from dialogue.acts import managing, referring
from dialogue.acts.exchange import Exchange
from dialogue.acts.informing import inform

HANDLERS = (
    managing.restart,
    managing.say_goodbye,
    managing.repeat,
    managing.give_help,
    managing.spell,
    managing.decline,
    managing.hold,
    referring.pick,
    referring.read_back,
    referring.check_half,
    referring.take_offer,
    managing.acknowledge,
    inform,
)

__all__ = ["HANDLERS", "Exchange"]
