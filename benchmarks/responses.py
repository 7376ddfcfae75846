"""Sliders, drops and quotes in this checkout beside another, in a real browser.

    uv run python benchmarks/responses.py OTHER_CHECKOUT [--rounds 3]

The two servers take turns, so that both meet the same state of the machine. Each plans the day for itself. Sliders and
drops are timed as in sliders.py and board.py. A quote is asked for just after leaving the Plan page, whose remedies
are then being looked for; its clock runs from Enter until the offers are on screen.
"""

import argparse
import shutil
import statistics
import sys
import tempfile
import time
from collections import defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from board import DRAGS, timed_drops
from saved_days import SERVE, seconds_until_idle
from sliders import timed_moves

from rmcdp.analysis.what_if.sliders import SLIDERS
from rmcdp.dayfile.bundled import ROOT, SAMPLES
from rmcdp.dayfile.files import read_day
from tests.browser.driver import Dashboard, chromium, serve

_DAY = SAMPLES / "busy-day.json"
_DROPS = 3
_MOST_SECONDS_TO_IDLE = 60
_OFFERS_SHOWN = "[...document.querySelectorAll('button')].some(button => button.textContent.startsWith('Book'))"


def timed_quote(tab: Dashboard, wanted: str) -> float:
    tab.go("During the day")
    tab.page.get_by_test_id("stButtonGroup").get_by_text("New order").click()
    tab.settle()
    for label, text in {"Site": "Caller", "Volume": "20", "Distance": "10", "Unload": "15", "Wanted": wanted}.items():
        box = tab.page.get_by_role("textbox", name=label)
        box.fill(text)
    began = time.monotonic()
    box.press("Enter")
    # A locator's own wait looks only twice a second.
    tab.page.wait_for_function(_OFFERS_SHOWN, polling=20)
    return time.monotonic() - began


def one_round(tab: Dashboard, number: int) -> Iterator[tuple[str, float]]:
    """Each round moves another slider, as a value that was seen before costs nothing."""
    tab.open("/")
    for seconds, _ in timed_drops(tab, DRAGS["Load, later"], _DROPS):
        yield "A drop", seconds
    yield "A quote", timed_quote(tab, f"{9 + number % 6}:00")
    tab.go("What if")
    slider = list(SLIDERS.values())[number % len(SLIDERS)]
    for is_new, first, end in timed_moves(tab.page, slider, read_day(_DAY)):
        if is_new:
            yield "A slider's first look", first
            yield "Its searched result", end
    tab.page.goto("about:blank")
    seconds_until_idle(tab.server, _MOST_SECONDS_TO_IDLE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("other", type=Path, help="a folder that holds another version's rmcdp/")
    parser.add_argument("--rounds", type=int, default=3)
    arguments = parser.parse_args()
    seconds: dict[str, dict[Path, list[float]]] = defaultdict(lambda: defaultdict(list))
    with ExitStack() as stack:
        browser, tabs = stack.enter_context(chromium()), {}
        for checkout in (arguments.other, ROOT):
            days = Path(stack.enter_context(tempfile.TemporaryDirectory()), "days")
            days.mkdir()
            shutil.copy(_DAY, days)
            tabs[checkout] = Dashboard(stack.enter_context(serve(days.parent, SERVE, cwd=checkout)), browser)
            # A first start makes a plan and loads the search.
            tabs[checkout].open("/what-if")
            tabs[checkout].page.goto("about:blank")
        for number in range(arguments.rounds):
            for checkout, tab in tabs.items():
                for step, taken in one_round(tab, number):
                    seconds[step][checkout].append(taken)
            print(f"Round {number + 1} of {arguments.rounds}", file=sys.stderr)
    print(f"{'Seconds, median / best / worst':32}{'there':>20}{'here':>20}")
    for step, sides in seconds.items():
        cells = [f"{statistics.median(side):.2f} / {min(side):.2f} / {max(side):.2f}" for side in sides.values()]
        print(f"{step:32}" + "".join(f"{cell:>20}" for cell in cells))


if __name__ == "__main__":
    main()
