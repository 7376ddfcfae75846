"""Running `rmcdp` inside the test's own process."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from unittest.mock import patch

import pytest

from rmcdp.cli import main
from tests.days import day_data


def rmcdp(*arguments):
    """The exit status, standard output and standard error."""
    out, err = io.StringIO(), io.StringIO()
    command_line = patch("sys.argv", ["rmcdp", *map(str, arguments)])
    with command_line, redirect_stdout(out), redirect_stderr(err), pytest.raises(SystemExit) as ended:
        main()
    return ended.value.code, out.getvalue(), err.getvalue()


def write_day(path, *sites, **settings):
    path.write_text(json.dumps(day_data(*sites, **settings)), encoding="utf-8")
    return path
