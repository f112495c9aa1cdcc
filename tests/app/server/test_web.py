"""Calls to a real server on loopback. Speech is synthetic."""

import asyncio
import json

import aiohttp
import numpy as np
import pytest

from app.server.limits import HANDSHAKES, MESSAGE_BYTES
from app.server.lines.line import to_pcm
from app.server.settings import Settings
from app.server.web import is_welcome
from benchmarks.serving.callers import web_call
from benchmarks.serving.server import NOW, get, wait_until

ENQUIRY = "from Cambridge to Newcastle at ten in the morning"


async def test_typed_turns_are_those_of_talk_json_each_followed_by_its_sound(server, vodis):
    lines = ["to York", "from Peterborough at nine", "goodbye"]
    stdin = "".join(json.dumps({"say": line}) + "\n" for line in lines)
    async with web_call(server.url) as caller:
        turns = [await caller.turn(), *[await caller.type(line) for line in lines]]
        await caller.until_ended()
    assert turns == vodis("talk", "--json", "--now", NOW, stdin=stdin).lines
    assert len(caller.sound) > 16_000
    assert (caller.events[-1]["reason"], caller.socket.close_code) == ("goodbye", 1000)


async def test_a_spoken_enquiry_cuts_in_and_is_answered(server, voice):
    waits = server.metric("vodis_wait_seconds_count")
    async with web_call(server.url, streams=True) as caller:
        await caller.turn()
        await caller.mouth.say(voice.render(ENQUIRY))
        turn = await caller.turn()
        # The wait is counted at the answer's first sound, which comes after its text.
        await asyncio.to_thread(
            wait_until, lambda: server.metric("vodis_wait_seconds_count") > waits
        )
    assert (turn["frame"]["from"], turn["frame"]["to"]) == ("Cambridge", "Newcastle")
    assert caller.told("stop")
    assert server.metric("vodis_wait_seconds_count") == waits + 1
    assert server.metric("vodis_turns_total", act=turn["act"]) >= 1


@pytest.mark.parametrize("size", [62, 1_000_000])
async def test_sound_may_come_in_pieces_of_any_even_size_and_then_stop(server, voice, size):
    sound = to_pcm(np.pad(voice.render("I want to go to Newcastle"), (4000, 0)))
    async with web_call(server.url) as caller:
        await caller.turn()
        for start in range(0, len(sound), size):
            await caller.socket.send_bytes(sound[start : start + size])
        assert (await caller.turn())["frame"] == {"to": "Newcastle"}


async def test_calls_at_once_keep_their_own_frames(server):
    async def call(place):
        async with web_call(server.url) as caller:
            await caller.turn()
            await caller.type(f"to {place}")
            return (await caller.type("from Peterborough"))["frame"]["to"]

    places = ["York", "Leeds", "Newcastle", "Cambridge"] * 3
    assert await asyncio.gather(*map(call, places)) == places


async def test_a_bad_message_is_explained_and_the_call_goes_on(server):
    bad = ["{", "[]", '{"say": []}', '{"audio": "call.wav"}', "[" * 1999, "x" * 3000, b"odd"]
    async with web_call(server.url) as caller:
        await caller.turn()
        for message in bad:
            await (caller.socket.send_bytes if message == b"odd" else caller.socket.send_str)(
                message
            )
        await caller.type("\ud800 \x00 \x1b[H")
        assert (await caller.type("to York"))["frame"] == {"to": "York"}
    assert len(caller.told("error")) == len(bad)


@pytest.mark.parametrize(
    ("message", "count", "code"),
    [(bytes(MESSAGE_BYTES + 2), 1, 1009), (bytes(320_000), 5, 1008), ("{", 400, 1008)],
    ids=["too big", "too much sound", "too many messages"],
)
async def test_a_flood_ends_that_call_and_no_other(server, message, count, code):
    async with web_call(server.url) as other, web_call(server.url) as flooder:
        await other.turn()
        send = flooder.socket.send_str if isinstance(message, str) else flooder.socket.send_bytes
        try:
            for _ in range(count):
                await send(message)
        except ConnectionError:
            pass  # It was closed sooner than the rest could be sent.
        await flooder.until_ended()
        assert flooder.socket.close_code in (code, 1006 if count == 1 else code)
        assert (await other.type("to York"))["act"] == "ask"


async def test_connections_that_say_nothing_or_nonsense_keep_nobody_out(server):
    idle = [await asyncio.open_connection("127.0.0.1", server.port) for _ in range(HANDSHAKES + 5)]
    idle[-1][1].write(b"\x00\x1b[31m nonsense\r\n\r\n")
    async with web_call(server.url) as caller:
        assert (await caller.turn())["act"] == "ask"
    await asyncio.wait_for(asyncio.gather(idle[0][0].read(), return_exceptions=True), 60)
    for _, writer in idle:
        writer.close()
    assert "nonsense" not in server.log


async def test_a_caller_who_vanishes_gives_up_their_place(server):
    async with web_call(server.url, streams=True) as caller:
        await caller.turn()
        assert server.metric("vodis_calls_in_progress") >= 1
        caller.socket._response.connection.transport.abort()
    await asyncio.to_thread(wait_until, lambda: not server.metric("vodis_calls_in_progress"))


async def test_only_our_own_page_or_a_named_one_may_call(server):
    for origin in (server.url, "https://trains.example"):
        async with web_call(server.url, origin=origin) as caller:
            await caller.turn()
    with pytest.raises(aiohttp.WSServerHandshakeError, match="403"):
        async with web_call(server.url, origin="https://other.example"):
            pass
    assert server.metric("vodis_refusals_total", reason="origin") == 1


@pytest.mark.parametrize(
    ("listening", "origin", "host", "welcome"),
    [
        ("127.0.0.1", "http://localhost:8000", "localhost:8000", True),
        ("::1", "http://[::1]:8000", "[::1]:8000", True),
        ("127.0.0.1", "http://localhost:9000", "localhost:8000", False),
        ("127.0.0.1", "http://rebound.example:8000", "rebound.example:8000", False),
        ("127.0.0.1", "null", "localhost", False),
        ("127.0.0.1", "", "", False),
        ("127.0.0.1", "http://[", "localhost", False),
        ("0.0.0.0", "https://trains.example", "Trains.example", True),
        ("0.0.0.0", "https://trains.example.net", "trains.example", False),
    ],
)
def test_which_pages_are_our_own(listening, origin, host, welcome):
    assert is_welcome(origin, host, Settings(host=listening)) == welcome


def test_only_the_page_health_and_metrics_are_served(server):
    assert get(f"{server.url}/health") == (200, "ready\n")
    assert "<title>Train times" in get(server.url)[1]
    assert {get(f"{server.url}/{path}")[0] for path in ("web.py", "..%2fweb.py", "page/")} == {404}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--origin", "trains.example"], "write it as https://"),
        (["--port", "{port}"], "Address already in use"),
    ],
)
def test_a_bad_flag_is_named(server, vodis, flags, cause):
    run = vodis("serve", *(flag.format(port=server.port) for flag in flags))
    assert (run.status, cause in run.err) == (2, True)
