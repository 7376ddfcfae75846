"""What release 1.0 (62bc826) promised. It wrote files/, data/ and commands.json: never regenerate them."""

import shutil
from pathlib import Path

import pytest


@pytest.fixture
def files(tmp_path, monkeypatch):
    """The working folder, with days and plans as users stored them."""
    shutil.copytree(Path(__file__).with_name("files"), tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    return tmp_path
