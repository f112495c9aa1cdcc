"""The page in real Chromium. The microphone is a recording of synthetic speech."""

import json

import pytest

from benchmarks.serving.browser import CHROMIUM, open_page, type_turn

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="chromium is not installed")

MARKUP = "<img src=x onerror=alert(1)>"
COUNT_SOUNDS = """() => {
  const start = AudioBufferSourceNode.prototype.start;
  window.seconds = 0;
  AudioBufferSourceNode.prototype.start = function (when) {
    window.seconds += this.buffer.duration;
    start.call(this, when);
  };
}"""


def at(clock):
    return f"2026-03-02T{clock}:00-08:00"


LATE = {
    "act": "answer",
    "heard": MARKUP,
    "prompt": MARKUP,
    "frame": {"from": MARKUP, "to": "Leeds", "date": "2026-03-02", "leave": {"time": "09:00"}},
    "journeys": [
        {
            **{"departure": at("09:00"), "expected_departure": at("09:07"), "arrival": at("10:30")},
            "changes": 1,
            "legs": [
                {
                    **{"from": MARKUP, "to": "York", "mode": "train", "platform": "4"},
                    **{"departure": at("09:00"), "expected_departure": at("09:07")},
                    **{"arrival": at("09:40"), "expected_arrival": at("09:47")},
                    "alerts": [{"header": "Signal fault"}],
                },
                {
                    **{"from": "York", "to": "Leeds", "mode": "bus"},
                    **{"departure": at("10:00"), "arrival": at("10:30")},
                },
            ],
        }
    ],
}


def test_a_caller_presses_once_speaks_and_sees_and_hears_their_train(server, voice):
    speech = voice.render("from Cambridge to Newcastle at ten in the morning")
    with open_page(server.url, speech) as page:
        faults, fetched = [], []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: fetched.append(request.url))
        page.reload()
        page.evaluate(COUNT_SOUNDS)
        page.get_by_role("button", name="Start talking").press("Enter")
        page.locator(".system").nth(1).wait_for()
        if not page.locator(".journey").count():
            type_turn(page, "yes")
        assert page.locator("#frame dd").all_inner_texts()[:2] == ["Cambridge", "Newcastle"]
        assert "Newcastle" in page.locator(".journey .stop:visible").last.inner_text()
        assert page.evaluate("window.seconds") > 2
        page.get_by_role("button", name="End call").click()
        assert page.get_by_role("alert").inner_text() == "The call has ended."
    assert faults == []
    assert all(url.startswith(server.url) for url in fetched)


def test_a_call_can_be_typed_on_a_small_screen_and_is_announced(server):
    with open_page(server.url, viewport={"width": 320, "height": 640}) as page:
        type_turn(page, "from Cambridge to Newcastle at ten")
        assert page.locator(".journey").count() > 0
        assert page.get_by_role("log").get_attribute("aria-live") == "polite"
        assert page.evaluate("document.documentElement.scrollWidth") == 320
        assert len({page.locator(button).bounding_box()["y"] for button in ("#sound", "#end")}) == 1
        type_turn(page, "goodbye")
        assert page.evaluate("scrollY") == 0  # Typing has not scrolled the replies away.
        page.get_by_text("The call has ended.").wait_for()
        assert page.locator(".journey").count() > 0


def test_delays_changes_and_platforms_are_drawn_and_names_stay_text(server):
    with open_page(server.url, timezone_id="Asia/Tokyo") as page:
        page.route_web_socket("**/call", lambda socket: socket.send(json.dumps(LATE)))
        page.reload()
        page.get_by_role("button", name="Start talking").click()
        journey = page.locator(".journey").inner_text()
        for words in (
            MARKUP,
            "09:07",
            "7 min late",
            "Platform 4",
            "Change, 13 min",
            "Signal fault",
        ):
            assert words in journey
        assert page.locator(".journey s").all_inner_texts() == ["09:00", "09:40"]
        assert page.locator("main img").count() == 0
