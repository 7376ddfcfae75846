"""Time from a slider's move to its result on screen, in a real browser.

    uv run python benchmarks/sliders.py [DAY]

The clock starts at the key press. "First look" ends once the page names the new value and has drawn the totals and the
chart of a brief search. "Searched" ends once the page's script has ended and the last chart is drawn.
Each slider is moved two steps each way, and then back over the same values.
"""

import argparse
import re
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

from playwright.sync_api import Page

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp import Plan, solve
from rmcdp.analysis.effort import FIRST_LOOK, slider_effort
from rmcdp.analysis.what_if.sliders import SLIDERS, Slider
from rmcdp.analysis.what_if.solving import WhatIf
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.day import Day
from rmcdp.dayfile.files import read_day
from rmcdp.wording.changes import label
from tests.browser.driver import Dashboard, chromium, serve

_STEPS = (1, 1, -1, -1, -1, -1, 1, 1)
_WATCH = """() => {
    const caption = () => document.querySelector('.st-key-verdict [data-testid="stCaptionContainer"]')?.textContent;
    const before = caption();
    window.timed = new Promise(resolve => document.addEventListener('keydown', () => {
        const began = performance.now();
        let last = began, named, first;
        const observer = new MutationObserver(() => last = performance.now());
        observer.observe(document.querySelector('[data-testid="stMain"]'), {subtree: true, childList: true});
        const poll = () => {
            const now = performance.now();
            const running = document.querySelector('[data-testid="stApp"]').dataset.testScriptState !== 'notRunning';
            if (caption() !== before) named ??= now;
            // The first look is whole once the page has been left alone for a moment.
            if (named && now - Math.max(last, named) > 100) first ??= Math.max(last, named);
            if (running) window.ranAt = now;
            const end = Math.max(last, named ?? now, window.ranAt ?? 0);
            if (now - end < 500) return requestAnimationFrame(poll);
            observer.disconnect();
            resolve([(first - began) / 1000, (end - began) / 1000]);
        };
        poll();
    }, {once: true, capture: true}));
}"""


def timed_moves(page: Page, slider: Slider, day: Day) -> Iterator[tuple[bool, float, float]]:
    """For each move whether its value is new, and the seconds to the first look and to the searched result."""
    positions = slider.positions(day)
    today = slider.today(day)
    place = len(positions) if today is None else positions.index(today)
    highest, seen = max(place, len(positions) - 1), {place}
    page.get_by_role("slider", name=re.compile(f"^{re.escape(label(day, slider))}")).focus()
    for step in _STEPS:
        if 0 <= place + step <= highest:
            place += step
            page.evaluate(_WATCH)
            page.keyboard.press("ArrowRight" if step > 0 else "ArrowLeft")
            yield place not in seen, *page.evaluate("window.timed")
            seen.add(place)


def costs_after_a_step(day: Day, plan: Plan, slider: Slider) -> Iterator[tuple[int, int, int]]:
    """One step each way: the first look's cost, the searched one, and that of as long a search from nothing."""
    positions, today = slider.positions(day), slider.today(day)
    place = len(positions) if today is None else positions.index(today)
    for value in (*positions[:place][-1:], *positions[place + 1 :][:1]):
        what_if, changes, usual = WhatIf(day, plan), slider.at(value), slider_effort(day)
        first, effect = what_if.first_look(changes, FIRST_LOOK), what_if.effect(changes, usual)
        if effect.changed_day and first.after.found:
            cold = solve(effect.changed_day, time_limit=usual.seconds, iterations=usual.iterations)
            yield first.after.cost, effect.after.cost, cold.cost


def summary(seconds: list[float]) -> str:
    return f"{statistics.median(seconds):5.2f} /{max(seconds):5.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("day", nargs="?", default=SAMPLES / "busy-day.json", help="a day file of either format")
    parser.add_argument("--slider", action="append", choices=SLIDERS, help="only this one; may be repeated")
    arguments = parser.parse_args()
    day = read_day(arguments.day)
    plan = solve(day, time_limit=5)
    columns: dict[str, list[float]] = {"First look": [], "Searched": [], "Going back": []}
    print(f"{len(day.sites)} orders, {len(plan.loads)} loads. Seconds, median / worst.")
    print(f"{'':14}" + "".join(f"{heading:>14}" for heading in columns))
    with tempfile.TemporaryDirectory() as data_dir, serve(data_dir) as server, chromium() as browser:
        dashboard = Dashboard(server, browser)
        page = dashboard.open("/what-if", day, plan)
        for name in arguments.slider or SLIDERS:
            moves = list(timed_moves(page, SLIDERS[name], day))
            new = [seconds for is_new, *seconds in moves if is_new]
            own = [first for first, _ in new], [end for _, end in new], [end for is_new, _, end in moves if not is_new]
            print(f"{name:14}" + "".join(f"{summary(seconds):>14}" for seconds in own), flush=True)
            for column, seconds in zip(columns.values(), own, strict=True):
                column += seconds
            if (reset := page.get_by_role("button", name="Reset")).is_enabled():
                reset.click()
                dashboard.settle()
    print(f"{'All':14}" + "".join(f"{summary(seconds):>14}" for seconds in columns.values()))
    costs = [own for name in arguments.slider or SLIDERS for own in costs_after_a_step(day, plan, SLIDERS[name])]
    first, searched, cold = map(sum, zip(*costs, strict=True))
    print(
        f"Cost against a search from nothing: first look {first / cold - 1:+.1%}, searched {searched / cold - 1:+.1%}"
    )


if __name__ == "__main__":
    main()
