"""The double-click launchers, with stand-ins for the programs that they call."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
UV = 'echo "uv $*"; echo "in $PWD to $UV_PROJECT_ENVIRONMENT"'
STARTED = "uv run --no-sync python -m rmcdp --port 9000"

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="the launcher is a shell script")


@pytest.fixture
def launch(tmp_path):
    """Runs the launcher on a computer that has only the given programs."""
    folder, tools = tmp_path / "Jürgen's rmcdp (1)", tmp_path / "tools"
    folder.mkdir()
    tools.mkdir()
    (folder / "pyproject.toml").touch()
    launcher = shutil.copy(ROOT / "Start rmcdp.command", folder)
    for name in ("sh", "dirname", "mkdir", "cp"):
        (tools / name).symlink_to(shutil.which(name))

    def run(**programs):
        for name, script in ({"fetched": UV} | programs).items():
            (tools / name).write_text(f"#!/bin/sh\n{script}\n")
            (tools / name).chmod(0o755)
        environment = {"PATH": str(tools), "HOME": str(tmp_path / "home"), "FETCHED": str(tools / "fetched")}
        done = subprocess.run([launcher, "--port", "9000"], env=environment, input="\n", capture_output=True, text=True)
        return done.returncode, done.stdout + done.stderr

    return run


@on_posix
def test_it_sets_up_without_the_developers_tools_and_starts(launch, tmp_path):
    status, said = launch(uv=UV)
    assert status == 0
    assert said.index("uv sync --no-dev") < said.index(STARTED)
    assert f"rmcdp (1) to {tmp_path / 'home'}" in said
    assert "Fetching" not in said


@on_posix
@pytest.mark.parametrize(
    "programs",
    [
        {"curl": """echo 'mkdir -p "$UV_UNMANAGED_INSTALL"; cp "$FETCHED" "$UV_UNMANAGED_INSTALL/uv"'"""},
        {"curl": "exit 6", "python3": 'mkdir -p "$6/bin"; cp "$FETCHED" "$6/bin/uv"'},
    ],
    ids=["by its installer", "by pip"],
)
def test_a_missing_uv_is_fetched_once(launch, programs):
    first, second = launch(**programs), launch(**programs)
    assert [(status, STARTED in said, "Fetching" in said) for status, said in (first, second)] == [
        (0, True, True),
        (0, True, False),
    ]


@on_posix
@pytest.mark.parametrize(
    ("programs", "named"),
    [
        ({"curl": "echo the cause >&2"}, "uv could not be fetched"),
        ({"uv": "echo the cause; exit 2"}, "could not be set up"),
        ({"uv": '[ "$1" = sync ] || { echo the cause; exit 2; }'}, "has stopped"),
    ],
)
def test_a_failure_stays_on_screen(launch, programs, named):
    status, said = launch(**programs)
    assert status == 1
    assert said.index("the cause") < said.index(named) < said.index("Press Enter")


def test_the_windows_launcher_is_fit_for_cmd():
    content = (ROOT / "Start rmcdp.bat").read_bytes()
    # cmd reads a batch file in the local code page, and can miss a label after a bare line feed.
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n")
    assert set(re.findall(rb"goto (\w+)", content)) == set(re.findall(rb"(?m)^:(\w+)", content)) != set()
