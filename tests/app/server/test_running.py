"""Limits, signals and workers, each on a server of its own."""

import asyncio
import contextlib
import os
import signal
import subprocess
import sys
from pathlib import Path

import aiohttp
import numpy as np
import pytest

from benchmarks.serving.callers import phone_call, web_call
from benchmarks.serving.server import NOW, Server, get, wait_until
from tests.timetable_data.builders import CALENDAR, feed, write_folder

pytestmark = pytest.mark.usefixtures("voice")

ENQUIRY = "from York to Leeds at nine"


async def until(condition):
    await asyncio.to_thread(wait_until, condition)


async def first_departure(caller):
    await caller.turn()
    return (await caller.type(ENQUIRY))["journeys"][0]["departure"][11:16]


async def test_a_full_server_says_so_and_no_call_may_idle_or_last_for_ever():
    with Server("--max-calls", 2, "--idle-seconds", 2, "--max-call-seconds", 12) as server:
        async with web_call(server.url) as idler, web_call(server.url, streams=True) as stayer:
            await idler.turn(), await stayer.turn()
            assert get(f"{server.url}/health") == (503, "full\n")
            async with web_call(server.url) as late, phone_call(server.audiosocket) as ringing:
                await asyncio.gather(
                    *(each.until_ended() for each in (late, ringing, idler, stayer))
                )
        assert (late.socket.close_code, len(late.turns)) == (1013, 0)
        assert "lines are busy" in late.told("end")[0]["message"]
        assert len(late.sound) > 32_000
        assert np.count_nonzero(ringing.heard()) > 16_000
        assert [each.told("end")[0]["reason"] for each in (idler, stayer)] == ["idle", "too_long"]
        assert server.metric("vodis_refusals_total", reason="full") == 2
        assert get(f"{server.url}/health")[0] == 200

        async with web_call(server.url) as caller:
            await caller.turn()
            server.process.send_signal(signal.SIGINT)
            await caller.until_ended()
        assert caller.told("end")[0]["reason"] == "unavailable"
        assert server.process.wait(60) == 130
    assert "Traceback" not in server.log


async def test_calls_finish_after_the_reader_of_the_log_has_gone():
    command = [sys.executable, "-m", "app", "serve", "--port", "0", "--now", NOW]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = next(line.split()[-1] for line in server.stderr if "Serving on" in line)
            server.stderr.close()
            async with web_call(url) as caller:
                server.terminate()
                await until(lambda: get(f"{url}/health") == (503, "draining\n"))
                assert await first_departure(caller) >= "09:00"
            assert await asyncio.to_thread(server.wait, 30) == 0
        finally:
            server.kill()


async def test_sighup_changes_the_timetable_and_sigterm_lets_calls_finish(tmp_path):
    async def reload(result, count, texts):
        write_folder(tmp_path, texts)
        server.process.send_signal(signal.SIGHUP)
        await until(lambda: server.metric("vodis_reloads_total", result=result) == count)
        async with web_call(server.url) as caller:
            return await first_departure(caller)

    write_folder(tmp_path, feed("York 09:05, Leeds 09:30"))
    expired = feed(
        "York 09:20, Leeds 09:45", calendar=[CALENDAR, "daily,1,1,1,1,1,1,1,20200101,20201231"]
    )
    with Server("--timetable", tmp_path) as server:
        async with web_call(server.url) as early:
            assert await reload("done", 1, feed("York 09:10, Leeds 09:35")) == "09:10"
            assert await reload("failed", 1, {"stop_times": "nonsense"}) == "09:10"
            assert await reload("failed", 2, expired) == "09:10"
            server.process.terminate()
            await until(lambda: get(f"{server.url}/health") == (503, "draining\n"))
            with pytest.raises(aiohttp.WSServerHandshakeError, match="503"):
                async with web_call(server.url):
                    pass
            assert await first_departure(early) == "09:05"
        assert server.process.wait(60) == 0
    assert "The old timetable is still serving" in server.log
    assert "Traceback" not in server.log


@pytest.mark.skipif(not Path("/proc/self").exists(), reason="workers are found through /proc")
async def test_workers_share_the_calls_and_one_that_dies_is_replaced():
    with Server("--workers", 2, "--max-calls", 4) as server:
        async with contextlib.AsyncExitStack() as stack:
            callers = []
            for _ in range(4):
                callers.append(await stack.enter_async_context(web_call(server.url)))
                await callers[-1].turn()
            assert get(f"{server.url}/health") == (503, "full\n")
            assert server.metric("vodis_calls_total") == 4
            worker = next(p for p in server.family() if "spawn_main" in (p / "cmdline").read_text())
            os.kill(int(worker.name), signal.SIGKILL)
            await until(lambda: server.metric("vodis_workers") == 1)
            await until(lambda: server.metric("vodis_workers") == 2)
            kept = [caller for caller in callers if not caller.ended]
            assert 0 < len(kept) == server.metric("vodis_calls_in_progress") < 4
            server.process.terminate()
            for caller in kept:
                assert (await caller.type(ENQUIRY))["act"] == "answer"
        assert server.process.wait(60) == 0
    assert "Traceback" not in server.log


@pytest.mark.parametrize("workers", [1, 2])
def test_a_bad_feed_at_the_start_is_reported_once(tmp_path, workers):
    server = Server("--workers", workers, "--timetable", tmp_path / "gone.zip")
    assert server.process.wait(120) == 2
    wait_until(lambda: server.log)
    assert (server.log.count("gone.zip"), "Traceback" in server.log) == (1, False)
