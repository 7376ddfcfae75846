import os
import signal
import subprocess
import sys
import time

import pytest

from rmcdp.dayfile.bundled import SAMPLES


@pytest.mark.skipif(sys.platform == "win32", reason="Ctrl+C cannot be sent to one process there")
@pytest.mark.parametrize("command", [["solve"], ["compare"], ["sweep", "--trucks", "5:6"]], ids=lambda words: words[0])
def test_ctrl_c_ends_the_first_compilation(command, tmp_path):
    arguments = [sys.executable, "-m", "rmcdp", *command, SAMPLES / "busy-day.json"]
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=subprocess.PIPE, env=environment) as process:
        assert b"Compiling" in process.stderr.readline()
        time.sleep(0.5)
        process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, out) == (-signal.SIGINT, b"")
    assert b"Traceback" not in err
