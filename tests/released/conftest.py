"""What the releases promised. 62bc826 wrote format_1/ and cbefeb7 wrote format_2/: never regenerate them."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture
def release():
    """Tests of another release are parametrized with its folder's name."""
    return "format_1"


@pytest.fixture
def files(release, tmp_path, monkeypatch):
    """The working folder, with days and plans as users stored them."""
    shutil.copytree(Path(__file__).with_name(release) / "files", tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
