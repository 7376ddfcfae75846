"""Time from a drop on the board to its result on screen, in a real browser.

    uv run python benchmarks/board.py [DAY ...]

The clock starts when the mouse button is let go. It stops at the first frame after the board has the page's answer.
Each drop is a load or a pour some minutes later, or a load on the next truck, and is undone before the next.
"""

import argparse
import random
import statistics
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from rmcdp import solve
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.files import read_day
from rmcdp.solvers import search
from tests.browser.driver import Dashboard, chromium, serve

TARGET_SECONDS = 1
DRAGS = {
    "Load, later": ("Move times", "load", 30, 0),
    "Pour, later": ("Move times", "handle", 50, 0),
    "Load, next truck": ("Move trucks", "load", 0, 24),
}
"""The board, the kind of bar, and the pixels across and down."""
_IN_SIGHT = """kind => [...document.querySelectorAll(`.board-${kind}.board-movable`)].flatMap(bar => {
    const box = bar.getBoundingClientRect(), x = box.x + box.width / 2, y = box.y + box.height / 2;
    const below = document.elementFromPoint(x, y + 24)?.closest('.vis-group');
    return below && bar.contains(document.elementFromPoint(x, y)) ? [[x, y]] : [];
})"""
_WATCH = """() => { window.timed = new Promise(resolve => document.addEventListener('pointerup', () => {
    const began = performance.now(), board = document.querySelector('.board');
    const poll = () => board.ariaBusy === 'true' ? requestAnimationFrame(poll)
        : requestAnimationFrame(() => resolve((performance.now() - began) / 1000));
    setTimeout(poll, 30);
}, {once: true, capture: true})); }"""


def timed_drops(dashboard: Dashboard, drag: tuple[str, str, int, int], count: int) -> Iterator[tuple[float, bool]]:
    """Seconds for each drop, with whether it was kept."""
    page, rng, (view, kind, across, down) = dashboard.page, random.Random(0), drag
    board, outcome = page.locator(".board-drawn"), page.locator(".st-key-board-outcome")
    page.get_by_role("radio", name=view).click()
    board.locator(".vis-label.board-row-truck" if down else ".vis-label.board-row-bay").first.wait_for()
    while count:
        dashboard.settle()
        board.scroll_into_view_if_needed()
        x, y = rng.choice(page.evaluate(_IN_SIGHT, kind))
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + across, y + down, steps=5)
        if "as planned" in page.locator(".board-status").inner_text():
            page.mouse.up()
            continue
        page.evaluate(_WATCH)
        page.mouse.up()
        seconds = page.evaluate("window.timed")
        dashboard.settle()
        count, is_kept = count - 1, outcome.inner_text().startswith("Pinned")
        yield seconds, is_kept
        if is_kept:
            page.locator(".st-key-board-undo").get_by_role("button").first.click()
            outcome.get_by_text("Undone").wait_for()
        else:
            print(f"  {outcome.inner_text()}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("days", nargs="*", default=[SAMPLES / "busy-day.json", SAMPLES / "three-plants.json"])
    parser.add_argument("--drops", type=int, default=6, help="of each kind")
    arguments = parser.parse_args()
    search.load()
    with tempfile.TemporaryDirectory() as data_dir, serve(data_dir) as server, chromium() as browser:
        for day in map(read_day, arguments.days):
            plan, dashboard = solve(day, time_limit=5), Dashboard(server, browser)
            dashboard.open("/", day, plan)
            print(f"{day.name}: {len(day.sites)} orders, {len(plan.loads)} loads")
            print(f"{'':18}{'Median':>8}{'Worst':>8}{f'In {TARGET_SECONDS} s':>10}{'Kept':>8}")
            for name, drag in DRAGS.items():
                seconds, kept = zip(*timed_drops(dashboard, drag, arguments.drops), strict=True)
                in_time = f"{sum(own <= TARGET_SECONDS for own in seconds)} of {len(seconds)}"
                figures = f"{statistics.median(seconds):8.2f}{max(seconds):8.2f}{in_time:>10}{sum(kept):8}"
                print(f"{name:18}{figures}", flush=True)
            dashboard.close()


if __name__ == "__main__":
    main()
