"""From an empty kernel cache to the first searched plan, and the same with the cache filled.

uv run python benchmarks/first_start.py [DAY ...]
"""

import os
import subprocess
import sys
import tempfile
import time

from rmcdp.dayfile.bundled import SAMPLES


def timed(day: str, cache: str) -> str:
    command = [sys.executable, "-m", "rmcdp", "solve", day, "--time-limit", "0.2", "--json"]
    before, began = sum(os.times()[2:4]), time.perf_counter()
    subprocess.run(command, env=os.environ | {"NUMBA_CACHE_DIR": cache}, capture_output=True, check=True)
    return f"{time.perf_counter() - began:4.1f} s ({sum(os.times()[2:4]) - before:4.1f} s CPU)"


def main() -> None:
    for day in sys.argv[1:] or [str(SAMPLES / f"{name}.json") for name in ("ordinary-morning", "three-plants")]:
        with tempfile.TemporaryDirectory() as cache:
            print(f"{day}: first {timed(day, cache)}, then {timed(day, cache)}", flush=True)


if __name__ == "__main__":
    main()
