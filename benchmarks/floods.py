"""Time, memory and length of the answer for files that are under 10 MB but far past any real day.

    uv run python benchmarks/floods.py

It needs Linux or macOS.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1]))

from tests.floods import DAYS, PLAIN_DAY, PLANS


def measure(name: str, *arguments: str | Path) -> None:
    with tempfile.TemporaryFile() as output:
        process = subprocess.Popen([sys.executable, "-m", "rmcdp", *arguments], stdout=output, stderr=output)
        _, status, used = os.wait4(process.pid, 0)
        output.seek(0)
        said = output.read().decode()
    megabytes = used.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)
    figures = f"exit {os.waitstatus_to_exitcode(status)} {used.ru_utime + used.ru_stime:5.2f} s CPU {megabytes:5.0f} MB"
    print(f"{name:34} {figures} {said.count(chr(10)):3} lines {len(said):5} characters  {said[:60]!r}", flush=True)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        day, flood = Path(folder, "day.json"), Path(folder, "flood.json")
        day.write_text(json.dumps(PLAIN_DAY))
        for name, make in (DAYS | PLANS).items():
            flood.write_text(json.dumps(make(), separators=(",", ":")))
            if name in DAYS:
                measure(name, "solve", flood, "--solver", "booked")
            else:
                measure(name, "check", day, flood)
                measure(f"{name}, --from", "solve", day, "--solver", "booked", "--json", "--from", flood)


if __name__ == "__main__":
    main()
