"""The double-click launchers, with stand-ins for the programs that they call and for rmcdp itself."""

import re
import runpy
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from packaging.requirements import Requirement

ROOT = Path(__file__).parents[1]
RMCDP = """import sys
print("started {version}", *sys.argv[1:], flush=True)
if "--stay" in sys.argv:
    input()
    print("still", open(__file__).read().split('"')[1])
sys.exit("the cause" if "--crash" in sys.argv else 0)
"""
UV = """echo "$* $UV_PYTHON_PREFERENCE certificates=$UV_SYSTEM_CERTS" >>"$CALLS"
for last; do :; done
[ "$1" != venv ] || { mkdir -p "$last/bin"; ln -sf "$PYTHON" "$last/bin/python"; }"""
FRESH_MAC = {"xcode-select": "exit 2", "python3": 'echo dialog >>"$CALLS"'}

on_posix = pytest.mark.skipif(sys.platform == "win32", reason="the launcher is a shell script")


def uv_failing(when, words):
    return f'case "$1 $UV_PYTHON_PREFERENCE" in {when}) echo "{words}"; exit 2;; esac\n{UV}'


class Computer:
    """It has only the programs that a test gives it, and a download of rmcdp."""

    def __init__(self, place):
        self.download, self.tools, self._calls = place / "Łukasz's rmcdp (1)", place / "tools", place / "calls"
        self.program = place / "Łukasz Álvarez" / ".local/share/rmcdp-program"
        shutil.copytree(ROOT / "launcher", self.download / "launcher")
        for name in ("rmcdp", "pages", "sample_instances", ".streamlit"):
            (self.download / name).mkdir()
        for name in ("app.py", "pyproject.toml"):
            (self.download / name).touch()
        self.launcher = shutil.copy(ROOT / "Start rmcdp.command", self.download)
        self.unpack("v1")
        self.tools.mkdir()
        for name in ("sh", "dirname", "mkdir", "cp", "cat", "grep", "ln", "rm", "touch"):
            (self.tools / name).symlink_to(shutil.which(name))
        self.install(fetched=UV)
        self.environment = {
            "PATH": self.tools,
            "HOME": place / "Łukasz Álvarez",
            "FETCHED": self.tools / "fetched",
            "CALLS": self._calls,
            "PYTHON": sys.executable,
        }

    def unpack(self, version):
        (self.download / "rmcdp/__main__.py").write_text(RMCDP.format(version=version))
        (self.download / "launcher/pinned.txt").write_text(f"library=={version}")

    def install(self, **programs):
        for name, script in programs.items():
            (self.tools / name).write_text(f"#!/bin/sh\n{script}\n")
            (self.tools / name).chmod(0o755)

    def begin(self, *arguments):
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        return subprocess.Popen([self.launcher, *arguments], env=self.environment, text=True, **pipes)

    def launch(self, *arguments):
        process = self.begin(*arguments)
        said = process.communicate("\n")[0]
        return process.returncode, said

    def calls(self):
        return self._calls.read_text() if self._calls.exists() else ""

    def versions(self):
        return sorted(path.name.partition("-")[0] for path in self.program.glob("*-*") if path.is_dir())


@pytest.fixture
def computer(tmp_path):
    return Computer(tmp_path)


@on_posix
def test_it_sets_up_the_pinned_versions_on_its_own_python_and_only_reads_the_download(computer):
    computer.install(uv=UV)
    before = set(computer.download.rglob("*"))
    status, said = computer.launch("--port", "9000")
    assert (status, said.splitlines()[-1]) == (0, "started v1 --port 9000")
    assert re.search(r"^venv .*starter only-managed certificates=1$", computer.calls(), re.MULTILINE)
    assert re.search(r"^pip sync --only-binary :all: .*pinned.txt .*certificates=1$", computer.calls(), re.MULTILINE)
    assert set(computer.download.rglob("*")) == before


@on_posix
def test_a_later_start_needs_neither_uv_nor_the_internet(computer):
    computer.install(uv=UV)
    computer.launch()
    (computer.tools / "uv").unlink()
    assert computer.launch() == (0, "started v1\n")


@on_posix
@pytest.mark.parametrize(
    "programs",
    [
        {"curl": """echo 'mkdir -p "$UV_UNMANAGED_INSTALL"; cp "$FETCHED" "$UV_UNMANAGED_INSTALL/uv"'"""},
        {"curl": "exit 6", "python3": 'mkdir -p "$7/bin"; cp "$FETCHED" "$7/bin/uv"'},
    ],
    ids=["by its installer", "by pip"],
)
def test_a_missing_uv_is_fetched_when_it_is_needed(computer, programs):
    computer.install(**programs)
    first, second = computer.launch(), computer.launch()
    shutil.rmtree(computer.program / "uv")
    computer.unpack("v2")
    starts = [(status, "started" in said, "Fetching uv" in said) for status, said in (first, second, computer.launch())]
    assert starts == [(0, True, True), (0, True, False), (0, True, True)]


@on_posix
def test_an_update_leaves_the_running_version_alone_until_it_has_ended(computer):
    computer.install(uv=UV)
    with computer.begin("--stay") as running:
        assert any("started v1" in line for line in running.stdout)
        computer.unpack("v2")
        assert "started v2" in computer.launch()[1]
        assert computer.versions() == ["code", "code", "libraries", "libraries"]
        assert running.communicate("\n")[0] == "still started v1\n"
    assert computer.launch() == (0, "started v2\n")
    assert computer.versions() == ["code", "libraries"]


@on_posix
def test_a_failed_update_offers_the_earlier_version_and_is_tried_again(computer):
    computer.install(uv=UV)
    computer.launch()
    computer.install(uv=uv_failing("pip*", "dns error"))
    computer.unpack("v2")
    status, said = computer.launch()
    assert status == 0 and said.index("cannot be reached") < said.index("you had before") < said.index("started v1")
    with computer.begin() as unanswered:
        assert "started" not in unanswered.communicate("")[0] and unanswered.returncode == 1
    computer.install(uv=UV)
    assert computer.launch()[1].endswith("started v2\n")


@on_posix
def test_two_starts_at_once_fetch_the_libraries_once(computer):
    computer.install(uv=UV)
    computer.launch()
    computer.unpack("v2")
    both = [computer.begin(), computer.begin()]
    assert ["started v2" in process.communicate()[0] for process in both] == [True, True]
    assert computer.calls().count("pip sync") == 2


@on_posix
def test_the_computers_python_is_used_only_if_none_can_be_fetched(computer):
    computer.install(uv=uv_failing("*only-managed", "403 Forbidden"))
    status, said = computer.launch()
    assert status == 0 and "uses the one on this computer" in said


@on_posix
@pytest.mark.parametrize(
    ("programs", "works"),
    [
        ({"uv": f'[ $1 != venv ] || command -v install_name_tool >>"$CALLS"\n{UV}'}, True),
        ({"curl": "exit 6"}, False),
        ({"uv": uv_failing("*only-managed", "dns error")}, False),
    ],
)
def test_a_fresh_mac_is_not_asked_for_developer_tools(computer, programs, works):
    computer.install(**FRESH_MAC, **programs, install_name_tool="")
    assert (computer.launch()[0] == 0) == works
    assert not re.search(r"dialog|only-system|tools/install_name_tool", computer.calls())
    assert ("stand-ins/install_name_tool" in computer.calls()) == works


@on_posix
@pytest.mark.parametrize(("version", "is_named"), [("12.7.6", True), ("13.0", False)])
def test_an_old_macos_is_named(computer, version, is_named):
    computer.install(uv=UV, sw_vers=f"echo {version}")
    assert ("needs macOS 13" in computer.launch()[1]) == is_named


@on_posix
@pytest.mark.parametrize(
    ("step", "words", "named"),
    [
        ("venv*", "cause: invalid peer certificate: UnknownIssuer", "Python could not be fetched. This computer does"),
        ("pip*", "cause: tunnel error: proxy authorization required", "set up. The office proxy asks for a log-in"),
        ("pip*", "No solution found. An index returned a 403 Forbidden error", "A firewall or proxy refuses"),
        ("pip*", "HTTP status client error (429 Too Many Requests)", "server is busy"),
        ("pip*", "cause: tcp connect error", "Check the internet connection"),
        ("pip*", "No space left on device (os error 28)", "The disk is full"),
        ("pip*", "No solution found when resolving dependencies", "no longer offered"),
        ("pip*", "something new", "The lines above say why"),
    ],
)
def test_the_cause_of_a_failure_is_named_and_stays_on_screen(computer, step, words, named):
    computer.install(uv=uv_failing(step, words))
    status, said = computer.launch()
    assert status == 1
    assert said.index(words) < said.index(named) < said.index("Press Enter")
    assert ("internet connection" in said) == ("connect error" in words)


@on_posix
def test_a_failure_to_fetch_uv_and_a_crash_stay_on_screen(computer):
    computer.install(curl="echo 'curl: (6) Could not resolve host' >&2")
    assert "uv could not be fetched. The download server cannot be reached" in computer.launch()[1]
    computer.install(uv=UV)
    status, said = computer.launch("--crash")
    assert status == 1 and said.index("the cause") < said.index("has stopped") < said.index("Press Enter")


@pytest.mark.parametrize(
    ("version", "platform", "home", "named"),
    [
        ((3, 13), "win-amd64", r"C:\Users\Łukasz Álvarez\Python", ""),
        ((3, 11), "macosx-11.0-arm64", "/opt/python", ""),
        ((3, 14), "win-amd64", r"C:\Python", "3.11 to 3.13"),
        ((3, 13), "win32", r"C:\Python", "32-bit or ARM"),
        ((3, 13), "win-arm64", r"C:\Python", "32-bit or ARM"),
        ((3, 13), "win-amd64", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.13", "Store"),
    ],
)
def test_a_python_that_does_not_suit_is_refused(version, platform, home, named):
    objection = runpy.run_path(ROOT / "launcher/check_python.py")["objection"](version, platform, home)
    assert named in objection and bool(objection) == bool(named)


def test_the_windows_launcher_is_fit_for_cmd():
    content = (ROOT / "Start rmcdp.bat").read_bytes()
    # cmd reads a batch file in the local code page, and can miss a label after a bare line feed.
    assert content.isascii()
    assert content.count(b"\n") == content.count(b"\r\n")
    assert set(re.findall(rb"(?:goto |call :)(\w+)", content)) == set(re.findall(rb"(?m)^:(\w+)", content)) != set()
    for sign, advice in (line.split("|") for line in lines_of("launcher/causes.txt")):
        assert re.fullmatch(r"[\w :)\]-]+", sign, re.ASCII) and re.fullmatch(r"[\w .,:/-]+", advice, re.ASCII)


def test_both_launchers_fetch_the_same_uv():
    versions = [re.findall(r"uv_version=([\d.]+)", path.read_text()) for path in ROOT.glob("Start rmcdp.*")]
    assert versions[0] == versions[1] != []


def lines_of(name):
    return [line.partition("#")[0].strip() for line in (ROOT / name).read_text().splitlines() if line[:1] != "#"]


def test_the_pinned_list_is_plain_and_has_every_dependency():
    lines = lines_of("launcher/pinned.txt")
    assert [line for line in lines if not re.fullmatch(r"[a-z0-9-]+==[\w.]+( ; [\w '=!<>.()]+)?", line)] == []
    pins = [Requirement(line.partition(";")[0]) for line in lines]
    for needed in map(Requirement, lines_of("requirements.txt")):
        versions = [str(pin.specifier).removeprefix("==") for pin in pins if pin.name == needed.name]
        assert any(version in needed.specifier for version in versions), f"Run .ci/pins --write for {needed}"
