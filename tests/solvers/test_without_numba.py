"""A computer on which Numba cannot load."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from rmcdp import check, read_day, solve
from rmcdp.dayfile.bundled import ROOT, SAMPLES
from rmcdp.solvers.jit import windows_runtime
from rmcdp.solvers.jit.availability import explain

NO_DLL = "DLL load failed while importing _typeconv: The specified module could not be found."
DAY = SAMPLES / "three-plants.json"
EVERY_PAGE = """
from rmcdp.dayfile.bundled import ROOT
from tests.dashboard import open_page

for script in sorted((ROOT / "pages").glob("*.py")):
    page = open_page(script.stem)
    assert not page.exception, (script.stem, page.exception)
page = open_page("plan")
assert "planned by Priority" in " ".join(text.value for text in page.markdown)
assert "search cannot run" in page.warning[0].value
assert not page.button("hide-search-notice").click().run().warning
"""
REPLAN = """
import sys
from rmcdp import read_day, solve
from rmcdp.dayfile.formats import upgrade
from rmcdp.dayfile.validate import edited
from rmcdp.dispatch.events.journal import Journal
from rmcdp.dispatch.replanning.replan import push_along

before = upgrade(read_day(sys.argv[1]))
plan = solve(before, iterations=20)
after = edited(before, sites=before.to_json()["sites"][1:])
told = Journal.resume(None, before, plan).told(after, 5)
calm = push_along(before, plan, after, told)
print(calm.found, calm.solver)
"""


@pytest.fixture
def python(tmp_path):
    (tmp_path / "numba.py").write_text(f"raise ImportError({NO_DLL!r})")

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(tmp_path), str(ROOT)])}
        done = subprocess.run([sys.executable, *arguments], env=environment, capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        return done

    return run


def test_a_command_plans_by_priority_and_says_so_once(python):
    done = python("-m", "rmcdp", "solve", DAY, "--iterations", "20", "--json")
    plan, expected = json.loads(done.stdout), solve(read_day(DAY), "priority", iterations=20)
    assert (plan["solver"], plan["cost"], check(read_day(DAY), expected)) == ("priority", expected.cost, [])
    assert done.stderr.count(NO_DLL.rstrip(".")) == 1


def test_every_page_works_and_the_cure_is_shown(python):
    python("-c", EVERY_PAGE)


def test_a_day_is_planned_again(python):
    assert python("-c", REPLAN, DAY).stdout.split() == ["True", "priority"]


@pytest.mark.parametrize(
    ("words", "on_windows", "cure"),
    [
        (NO_DLL, True, "Visual C++ Redistributable"),
        ("DLL load failed: An Application Control policy has blocked this file.", True, "security setting"),
        ("Numba needs NumPy 2.3 or less.", True, "install its libraries again"),
        ("No module named 'numba'", False, "install its libraries again"),
    ],
)
def test_the_cure_fits_the_cause(words, on_windows, cure):
    assert cure in explain(ImportError(words), on_windows=on_windows)


@pytest.mark.parametrize("system_has_it", [True, False])
def test_a_missing_runtime_is_taken_from_llvmlite(tmp_path, monkeypatch, system_has_it):
    for name in ("stand_in/__init__.py", "stand_in.libs/msvcp140-8f14.dll"):
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).write_text("runtime")
    monkeypatch.syspath_prepend(tmp_path)
    monkeypatch.setattr(windows_runtime, "_PACKAGES_WITH_A_COPY", ("not_installed", "stand_in"))
    monkeypatch.setattr("platformdirs.user_cache_path", lambda *_, **__: tmp_path / "cache")
    loaded = []

    def load(name):
        if name == "msvcp140.dll" and not system_has_it:
            raise FileNotFoundError(name)
        loaded.append(Path(name))

    windows_runtime.supply(load)
    assert [path.name for path in loaded] == ["msvcp140.dll"]
    assert [path.read_text() for path in loaded if path.is_absolute()] == ([] if system_has_it else ["runtime"])
