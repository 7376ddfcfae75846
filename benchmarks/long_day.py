"""Memory, processor time and disk space while a day under way is changed again and again.

    uv run python benchmarks/long_day.py DAY --changes 300 [--beside OTHER_CHECKOUT --changes-beside 40]

It uses the During the day page without a browser, in a process of its own for each checkout. Every tenth change is
a last load for an order, which is planned again. The others move the time on by a minute. A click's processor time is
the median over the time steps since the line before, as a search takes whatever time it is given.
"""

import argparse
import os
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import psutil

from rmcdp import read_day, solve

ROOT = Path(__file__).resolve().parents[1]
_FIRST_MINUTE = 8 * 60
_EVENT_EVERY = 10
_LINE_EVERY = 20
_PAUSE_SECONDS = 3


def set_time(page: Any, minute: int) -> None:
    page.text_input[0].set_value(f"{minute // 60:02}:{minute % 60:02}").run()


def add_last_load(page: Any, order: str) -> None:
    # A checkout from before the whiteboard has a row of buttons.
    if "Last load" not in page.pills[0].options:
        from tests.whiteboard import record

        record(page, "More concrete", order, "2")
        return
    page.pills[0].set_value("Last load").run()
    page.selectbox[0].set_value(order)
    page.text_input[1].set_value("2")
    next(button for button in page.button if button.label == "Re-plan").click().run()


def measure(day_file: Path, changes: int, data_dir: Path) -> None:
    """Print a line of figures now and then, for the checkout that is on the path."""
    from tests.dashboard import open_page

    day = read_day(day_file).as_format_2()
    latest_first = sorted(day.sites, key=lambda site: site.requested, reverse=True)
    page = open_page("during_the_day", day, solve(day, iterations=20_000))
    set_time(page, _FIRST_MINUTE)
    # Upkeep waits for a pause. Until then it polls the test's mock server, which keeps every call in memory.
    time.sleep(_PAUSE_SECONDS)
    current = page.session_state["workspace"].current
    print(f"{'changes':>8}{'memory MB':>11}{'CPU s a click':>15}{'on disk MB':>12}")
    seconds = []
    for number in range(1, changes + 1):
        before = current.work.day
        if number % _EVENT_EVERY == 0:
            add_last_load(page, latest_first[number // _EVENT_EVERY % len(latest_first)].name)
        else:
            began = time.process_time()
            set_time(page, _FIRST_MINUTE + number)
            seconds.append(time.process_time() - began)
        if page.exception or current.work.day == before:
            sys.exit(f"Change {number} was not made: {[notice.value for notice in (*page.exception, *page.error)]}")
        if number % _LINE_EVERY == 0:
            memory = psutil.Process().memory_info().rss / 1e6
            on_disk = sum(path.stat().st_size for path in data_dir.rglob("*") if path.is_file()) / 1e6
            print(f"{number:8}{memory:11.0f}{statistics.median(seconds):15.2f}{on_disk:12.1f}", flush=True)
            seconds.clear()


def measure_checkout(checkout: Path, day_file: Path, changes: int) -> None:
    print(checkout.name, flush=True)
    with tempfile.TemporaryDirectory() as data_dir:
        environment = os.environ | {"PYTHONPATH": str(checkout), "RMCDP_DATA_DIR": data_dir}
        command = [sys.executable, __file__, str(day_file), f"--changes={changes}", f"--in-folder={data_dir}"]
        subprocess.run(command, cwd=checkout, env=environment, check=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("day", type=Path)
    parser.add_argument("--changes", type=int, default=300)
    parser.add_argument("--beside", type=Path, help="another checkout, such as the last release")
    parser.add_argument("--changes-beside", type=int, default=40)
    parser.add_argument("--in-folder", type=Path, help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    day_file = arguments.day.resolve()
    if arguments.in_folder:
        measure(day_file, arguments.changes, arguments.in_folder)
        return
    if arguments.beside:
        measure_checkout(arguments.beside.resolve(), day_file, arguments.changes_beside)
    measure_checkout(ROOT, day_file, arguments.changes)


if __name__ == "__main__":
    main()
