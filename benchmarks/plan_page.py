"""Time from a large plan to its chart, to the whole Plan page and to its PDF, in a real browser.

    uv run --group bench python benchmarks/plan_page.py [DAY ...] [--beside OTHER_CHECKOUT]

The plan is saved first, and the clock starts when the browser asks for the page. The PDF is asked for as soon as the
page is whole, while the search for remedies runs. Each figure is seconds on the clock, and in brackets the processor
seconds of the server and the browser together.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

import psutil
from playwright.sync_api import TimeoutError as BrowserTimeoutError

HERE = Path(__file__).resolve().parents[1]
COLUMNS = ("Totals", "Chart", "Whole page", "PDF", "PDF by command")
_PARTS = (".st-key-totals-of-gantt", ".st-key-gantt :is(.barlayer .point, .bar)", '[data-testid="stDownloadButton"]')
"""What shows that the totals, the chart and the end of the page are there."""
_GIVE_UP_SECONDS = 120
_PAINTED = "() => new Promise(resolve => requestAnimationFrame(() => setTimeout(resolve)))"


def processor_seconds() -> float:
    """Of this process and all that it has started."""
    total = 0.0
    for process in (psutil.Process(), *psutil.Process().children(recursive=True)):
        try:
            total += sum(process.cpu_times()[:4])
        except psutil.NoSuchProcess:
            continue
    return total


def stopwatch() -> Callable[[], str]:
    """Start the clock. The function that is returned reads it."""
    began, used = time.monotonic(), processor_seconds()
    return lambda: f"{time.monotonic() - began:.1f} ({processor_seconds() - used:.1f})"


def measure(path: Path) -> None:
    """Print one line for this day, with the rmcdp that is first on Python's path."""
    import rmcdp
    from tests.browser.driver import Dashboard, chromium, serve
    from tests.dashboard import save_day

    day, small_day = rmcdp.read_day(path), rmcdp.read_day(HERE / "sample_instances" / "three-plants.json")
    plan = rmcdp.solve(day, iterations=2000)
    figures = []
    with tempfile.TemporaryDirectory() as folder:
        with serve(folder) as server, chromium() as browser:
            dashboard = Dashboard(server, browser)
            # A small day first, so that starting the server and fetching the page's scripts are not counted.
            page = dashboard.open("/", small_day, rmcdp.solve(small_day, iterations=2000))
            page.get_by_text("Trying an earlier opening").wait_for(state="hidden")
            page.goto("about:blank")
            dashboard.context.set_default_timeout(_GIVE_UP_SECONDS * 1000)
            save_day(server.data_dir, day, plan)
            button = page.get_by_role("button", name="Print all (PDF)").first
            try:
                elapsed = stopwatch()
                page.goto(server.url)
                for selector in _PARTS:
                    page.wait_for_function("selector => !!document.querySelector(selector)", arg=selector, polling=50)
                    page.evaluate(_PAINTED)
                    figures.append(elapsed())
                button.scroll_into_view_if_needed()
                elapsed = stopwatch()
                with page.expect_download() as download:
                    button.click()
                assert download.value.path().read_bytes().startswith(b"%PDF")
                figures.append(elapsed())
            except BrowserTimeoutError:
                figures += [f"over {_GIVE_UP_SECONDS}", "–", "–", "–"][: 4 - len(figures)]
        figures.append(pdf_by_command(path, Path(folder)))
    size = f"{len(day.sites)} orders, {len(plan.loads):,} loads"
    print(f"{size:26}" + "".join(f"{figure:>16}" for figure in figures), flush=True)


def pdf_by_command(path: Path, folder: Path) -> str:
    """The whole command, with the quickest solver."""
    elapsed = stopwatch()
    command = [sys.executable, "-m", "rmcdp", "solve", str(path), "--solver", "booked", "--out", "papers.pdf"]
    subprocess.run(command, cwd=folder, check=True, capture_output=True)
    return elapsed()


def made_up_days(folder: Path) -> list[Path]:
    """The most orders that rmcdp takes: with one load each, and with the most loads."""
    from scaling import made_up_day

    largest = made_up_day(1)
    single_loads = largest | {"sites": [site | {"demand": 8} for site in largest["sites"]]}
    days = {folder / "single-loads.json": single_loads, folder / "largest.json": largest}
    for path, day in days.items():
        path.write_text(json.dumps(day), encoding="utf-8")
    return list(days)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("days", nargs="*", type=Path, help="day files to measure in place of the made-up days")
    parser.add_argument("--beside", type=Path, help="another checkout of rmcdp, to measure in the same run")
    parser.add_argument("--measure", type=Path, help=argparse.SUPPRESS)
    options = parser.parse_args()
    if options.measure:
        measure(options.measure)
        return
    with tempfile.TemporaryDirectory() as folder:
        days = options.days or made_up_days(Path(folder))
        for checkout in filter(None, (HERE, options.beside)):
            print(f"{checkout.name:26}" + "".join(f"{heading:>16}" for heading in COLUMNS), flush=True)
            environment = os.environ | {"PYTHONPATH": str(checkout.resolve())}
            for day in days:
                subprocess.run([sys.executable, __file__, "--measure", day.resolve()], env=environment, check=True)


if __name__ == "__main__":
    main()
