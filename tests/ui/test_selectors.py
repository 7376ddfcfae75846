"""Our styles and scripts select Streamlit's own page elements, whose names it may change in any release."""

import re
from pathlib import Path

import streamlit

import rmcdp

_INTERNAL = re.compile(r'(?<=data-testid=")st\w+|(?<=\.)gdg-[\w-]+|(?<=\.)st-key-|(?<=dataset\.)test\w+|notRunning')


def text_of(folder, *endings):
    return " ".join(path.read_text("utf-8") for path in folder.rglob("*") if path.suffix in endings)


def as_streamlit_writes(name):
    """`dataset.testScriptState` is the attribute data-test-script-state."""
    return "data-" + re.sub("[A-Z]", lambda found: f"-{found[0].lower()}", name) if name.startswith("test") else name


def test_streamlit_still_has_every_element_that_we_select():
    used = set(_INTERNAL.findall(text_of(Path(rmcdp.__file__).parent / "ui", ".py", ".css", ".js")))
    front_end = text_of(Path(streamlit.__file__).parent / "static", ".js", ".css")
    assert len(used) >= 10
    assert [name for name in used if not re.search(rf"{as_streamlit_writes(name)}(?![A-Za-z])", front_end)] == []
