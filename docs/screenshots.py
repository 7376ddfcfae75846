"""Follow the guide in Chromium, from an empty data folder, and save its pictures.

    uv run docs/screenshots.py [FOLDER] [--rmcdp COMMAND] [--only WALK]

`--rmcdp` names an installed `rmcdp` to use in place of this checkout's. The figures that the guide quotes are printed.
"""

import argparse
import sys
import tempfile
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))

from docs.walks import one_plant, three_plants
from docs.walks.reader import Reader
from tests.browser.driver import chromium, serve

WALKS = {"one-plant": one_plant.walk, "three-plants": three_plants.walk}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=Path(__file__).with_name("pictures"))
    parser.add_argument("--rmcdp")
    parser.add_argument("--only", choices=WALKS)
    arguments = parser.parse_args()
    arguments.folder.mkdir(parents=True, exist_ok=True)
    command = [arguments.rmcdp, "--no-browser", "--port", "{port}"] if arguments.rmcdp else None
    for name in [arguments.only] if arguments.only else WALKS:
        with tempfile.TemporaryDirectory() as data, serve(data, command) as server, chromium() as browser:
            reader = Reader(server, browser, arguments.folder)
            try:
                WALKS[name](reader)
            except Exception:
                failed = Path(tempfile.gettempdir()) / f"{name}-failed.png"
                reader.page.screenshot(path=failed)
                print(f"The last screen is in {failed}")
                raise
            assert "Traceback" not in server.log(), server.log()
            assert not reader.outside_requests, reader.outside_requests


if __name__ == "__main__":
    main()
