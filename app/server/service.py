"""One worker's enquiry service: what its calls share, and the life of each."""

import asyncio
import logging
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

from app.call import Call, open_log
from app.clock import Clock
from app.errors import InputError, bad_input
from app.files.audio import Samples
from app.live.conversation import Conversation
from app.live.detector import load_detector
from app.live.lanes import Lanes
from app.server.limits import NOTICES, SEND_SECONDS, Ending
from app.server.lines.line import NetworkLine
from app.server.metrics import Metrics
from app.server.settings import Settings
from app.server.sweeper import Sweeper
from app.server.switchboard import Switchboard
from app.setup import build_enquiry, build_voice
from dialogue import CONTEXTS, Enquiry

log = logging.getLogger(__name__)


class Service:
    """Its coroutines, and `end_calls`, are for the event loop."""

    def __init__(self, settings: Settings, switchboard: Switchboard, worker: int) -> None:
        self.settings = settings
        self.metrics = Metrics(switchboard)
        self.draining = False
        self.enquiry: Enquiry | None = None
        self._switchboard, self._worker = switchboard, worker
        self._voice = build_voice(settings.voice, settings.options)
        self._lanes = Lanes()
        self._threads = ThreadPoolExecutor(settings.limits.calls, "call")
        self._notices: dict[Ending, Samples] = {}
        self._lines: dict[NetworkLine, Enquiry] = {}
        self._sweeper = Sweeper()
        self._loading = asyncio.Lock()

    @property
    def status(self) -> str:
        if self.draining:
            return "draining"
        if not self.enquiry:
            return "loading"
        return "full" if self._switchboard.full else "ready"

    async def load(self) -> None:
        """Raises if there is no timetable, model or voice."""
        async with self._loading:
            self.enquiry = await asyncio.to_thread(self._load_all)
        self._sweep()
        self._switchboard.join(self._worker)

    async def reload(self) -> None:
        """Calls under way keep the timetable with which they began."""
        async with self._loading:
            try:
                self.enquiry = await asyncio.to_thread(self._load_enquiry)
            except Exception as error:  # Whatever is wrong with the new feed, the old one is good.
                known = isinstance(error, (OSError, *bad_input()))
                log.error("The old timetable is still serving: %s", error, exc_info=not known)
                self.metrics.reloads.labels("failed").inc()
            else:
                self._sweep()
                log.warning("The timetable has been reloaded.")
                self.metrics.reloads.labels("done").inc()

    async def answer(self, line: NetworkLine) -> None:
        """Hold the call, or say why not. Returns when the line can be closed."""
        self._sweep()
        carrying = asyncio.create_task(line.carry())
        if self.enquiry and self._switchboard.admit(self._worker):
            await self._hold(line, self.enquiry)
        else:
            line.end(Ending.FULL if self.enquiry else Ending.UNAVAILABLE)
            self.metrics.refusals.labels(line.ending).inc()
        ending = line.ending or Ending.FAULT
        if ending in self._notices:
            line.output.play(self._notices[ending])
        line.hang_up(NOTICES.get(ending, ""))
        await asyncio.wait([carrying], timeout=SEND_SECONDS)
        carrying.cancel()

    def end_calls(self) -> None:
        for line in self._lines:
            line.end(Ending.UNAVAILABLE)

    def close(self) -> None:
        self._threads.shutdown(wait=False)
        self._lanes.close()
        self._voice.close()

    def _sweep(self) -> None:
        self._sweeper.sweep([self.enquiry, *self._lines.values()])

    async def _hold(self, line: NetworkLine, enquiry: Enquiry) -> None:
        self._lines[line] = enquiry
        self.metrics.calls.labels(line.name).inc()
        try:
            loop = asyncio.get_running_loop()
            await loop.run_in_executor(self._threads, self._converse, line, enquiry)
            line.end(Ending.GOODBYE)
        except Exception:  # A fault in one call must end no other.
            log.exception("A call failed.")
        finally:
            line.end(Ending.FAULT)
            del self._lines[line]
            self._switchboard.release(self._worker)
            self.metrics.endings.labels(line.ending).inc()

    def _converse(self, line: NetworkLine, enquiry: Enquiry) -> None:
        settings, clock = self.settings, Clock(self.settings.now)
        try:
            call_log = open_log(settings.log, clock, settings.options)
        except InputError as error:  # A full disk is no reason to turn callers away.
            log.warning("%s", error)
            call_log = None
        call = Call(enquiry, clock, call_log)
        conversation = Conversation(call, line, self._voice, self._lanes, settings.barge_in)
        conversation.on_turn = lambda turn: self.metrics.turns.labels(turn.act).inc()
        conversation.on_wait = self.metrics.waits.observe
        conversation.run(prepared=True)

    def _load_all(self) -> Enquiry:
        self._voice.start()
        enquiry = self._load_enquiry()
        load_detector()
        self._notices = {ending: self._voice.render(text) for ending, text in NOTICES.items()}
        return enquiry

    def _load_enquiry(self) -> Enquiry:
        enquiry = build_enquiry(self.settings.options)
        if self.enquiry and self._runs_today(self.enquiry) and not self._runs_today(enquiry):
            raise InputError(f"{self.settings.options.timetable}: has no trains today")
        for context in (*CONTEXTS, "spell"):
            enquiry.understander.prepare(context)
        enquiry.timetable.prepare()
        for phrase in self._voice.phrases(Call(enquiry, Clock(self.settings.now)).greet().speech):
            self._voice.render(phrase)
        return enquiry

    def _runs_today(self, enquiry: Enquiry) -> bool:
        timetable = enquiry.timetable
        return timetable.covers((self.settings.now or datetime.now(timetable.timezone)).date())
