"""Time from a slider's move to its result on screen, in a real browser.

    uv run python benchmarks/sliders.py [DAY]

The clock starts at the key press. It stops once the page has named the new value, its script has ended, and the last
chart has been redrawn. Each slider is moved two steps each way, and then back over the same values.
"""

import argparse
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp import Day, read_day, solve
from rmcdp.analysis.sliders import SLIDERS, Slider
from rmcdp.store.bundled import SAMPLES
from tests.browser.driver import Dashboard, chromium, serve

TARGET_SECONDS = 1.5
_STEPS = (1, 1, -1, -1, -1, -1, 1, 1)
_WATCH = """() => {
    const caption = () => document.querySelector('.st-key-verdict')?.innerText;
    const before = caption();
    window.timed = new Promise(resolve => document.addEventListener('keydown', () => {
        const began = performance.now();
        let last = began;
        const observer = new MutationObserver(() => last = performance.now());
        observer.observe(document.querySelector('[data-testid="stMain"]'), {subtree: true, childList: true});
        const poll = () => {
            const running = document.querySelector('[data-testid="stApp"]').dataset.testScriptState !== 'notRunning';
            if (running || caption() === before) last = performance.now();
            if (performance.now() - last < 500) return requestAnimationFrame(poll);
            observer.disconnect();
            resolve((last - began) / 1000);
        };
        poll();
    }, {once: true, capture: true}));
}"""


def timed_moves(page: Page, slider: Slider, day: Day) -> Iterator[tuple[bool, float]]:
    """Seconds for each move, with whether its value is new."""
    positions = slider.positions(day)
    today = slider.today(day)
    place = len(positions) if today is None else positions.index(today)
    highest, seen = max(place, len(positions) - 1), {place}
    page.get_by_role("slider", name=slider.label).focus()
    for step in _STEPS:
        if 0 <= place + step <= highest:
            place += step
            page.evaluate(_WATCH)
            page.keyboard.press("ArrowRight" if step > 0 else "ArrowLeft")
            yield place not in seen, page.evaluate("window.timed")
            seen.add(place)


def summary(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):5.2f} /{max(seconds):5.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("day", nargs="?", default=SAMPLES / "busy-day.json")
    parser.add_argument("--slider", action="append", choices=SLIDERS, help="only this one; may be repeated")
    arguments = parser.parse_args()
    day = read_day(arguments.day)
    plan = solve(day, time_limit=5)
    new: list[float] = []
    again: list[float] = []
    print(f"{len(day.sites)} orders, {len(plan.loads)} loads. Seconds, median / worst.")
    print(f"{'':14}{'New value':>14}{'Going back':>14}")
    with tempfile.TemporaryDirectory() as data_dir, serve(data_dir) as server, chromium() as browser:
        dashboard = Dashboard(server, browser)
        page = dashboard.open("/what-if", day, plan)
        for slider in (SLIDERS[name] for name in arguments.slider or SLIDERS):
            moves = list(timed_moves(page, slider, day))
            own_new, own_again = ([seconds for is_new, seconds in moves if is_new == kind] for kind in (True, False))
            print(f"{slider.label:14}{summary(own_new):>14}{summary(own_again):>14}", flush=True)
            new += own_new
            again += own_again
            if (reset := page.get_by_role("button", name="Reset")).is_enabled():
                reset.click()
                dashboard.settle()
    print(f"{'All':14}{summary(new):>14}{summary(again):>14}")
    print(f"{sum(seconds <= TARGET_SECONDS for seconds in new)} of {len(new)} new values within {TARGET_SECONDS} s.")


if __name__ == "__main__":
    main()
