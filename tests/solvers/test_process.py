import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path
from unittest.mock import MagicMock

import psutil
import pytest

from rmcdp.solvers import process

PARENT = """
import signal, sys, threading
from rmcdp.solvers.process import output_of, temporary_folder
if sys.platform != "win32":
    signal.signal(signal.SIGHUP, signal.SIG_DFL)  # Tests run under nohup would inherit an ignored SIGHUP.
def work():
    child = "import os, time; open('model', 'w'); print(os.getpid(), flush=True); time.sleep(600)"
    with temporary_folder() as folder, output_of([sys.executable, "-c", child], folder, lambda: False) as lines:
        for line in lines:
            print(line.strip(), folder, flush=True)
threading.Thread(target=work, daemon=True).start()
sys.stdin.read()
"""
ENDINGS = {
    "exit": lambda parent: parent.stdin.close(),
    "terminate": lambda parent: parent.terminate(),
    "kill": lambda parent: parent.kill(),
}
if sys.platform != "win32":
    ENDINGS["closed terminal"] = lambda parent: os.killpg(parent.pid, signal.SIGHUP)


def is_running(pid):
    with suppress(psutil.NoSuchProcess):
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    return False


@pytest.mark.parametrize("ending", ENDINGS)
def test_neither_child_nor_folder_outlives_the_program(ending):
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", PARENT], text=True, start_new_session=True, **pipes) as parent:
        pid, folder = parent.stdout.readline().strip().split(" ", 1)
        family = [child.pid for child in psutil.Process(parent.pid).children(recursive=True)]
        assert int(pid) in family
        assert Path(folder, "model").exists()
        ENDINGS[ending](parent)
        deadline = time.monotonic() + 60
        while any(map(is_running, family)) and time.monotonic() < deadline:
            time.sleep(0.05)
    assert not any(map(is_running, family))
    assert not Path(folder).exists()


def test_leaving_the_blocks_leaves_nothing():
    before = psutil.Process().children()
    command = [sys.executable, "-c", "print('ready', flush=True); import time; time.sleep(600)"]
    with process.temporary_folder() as folder, process.output_of(command, folder, lambda: False) as lines:
        assert next(lines) == "ready\n"
    assert set(psutil.Process().children()) <= set(before)
    assert not folder.exists()


@pytest.mark.parametrize("refused", [False, True])
def test_on_windows_the_child_joins_a_job_that_kills_on_closing(monkeypatch, tmp_path, refused):
    win32job = MagicMock(JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE=0x2000, error=LookupError)
    win32job.QueryInformationJobObject.return_value = {"BasicLimitInformation": {"LimitFlags": 1}}
    win32job.AssignProcessToJobObject.side_effect = LookupError if refused else None
    job = win32job.CreateJobObject.return_value
    monkeypatch.setitem(sys.modules, "win32job", win32job)
    monkeypatch.setattr(process, "_WINDOWS", True)
    monkeypatch.setattr(process, "_handle", lambda child: child.pid)
    with process.output_of([sys.executable, "-c", "import os; print(os.getpid())"], tmp_path, lambda: False) as lines:
        win32job.AssignProcessToJobObject.assert_called_once_with(job, int(next(lines)))
        assert win32job.SetInformationJobObject.call_args.args[2] == {"BasicLimitInformation": {"LimitFlags": 0x2001}}
        job.Close.assert_not_called()
    job.Close.assert_called_once()
