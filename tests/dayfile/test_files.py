import json
from types import SimpleNamespace

import pytest

from rmcdp import InputError
from rmcdp.dayfile.bundled import SAMPLES
from rmcdp.dayfile.files import day_from_bytes, day_to_text, read_day
from tests.days import day_data, make_day, site

TEXT = json.dumps(day_data(site("Béton Müller")), ensure_ascii=False, indent=1)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_day_opens_as_windows_programs_save_it(tmp_path, encoding, line_end):
    path = tmp_path / "my day.json"
    path.write_bytes(TEXT.replace("\n", line_end).encode(encoding))
    assert read_day(path) == make_day(site("Béton Müller"))


@pytest.mark.parametrize(
    ("system", "local", "page", "name"),
    [
        ("linux", "UTF-8", "cp1252", "Crème – Århus, 8 m³ für 90 €"),
        ("win32", "cp1252", "cp1252", "Château d’Œx"),
        ("win32", "cp65001", "cp1252", "Señor Müller"),
        ("win32", "cp1250", "cp1250", "Żwirki, Łódź"),
    ],
)
def test_notepads_ansi_opens_with_a_notice(monkeypatch, caplog, system, local, page, name):
    monkeypatch.setattr("rmcdp.dayfile.files.sys", SimpleNamespace(platform=system))
    monkeypatch.setattr("locale.getencoding", lambda: local)
    assert day_from_bytes(TEXT.replace("Béton Müller", name).encode(page), "day.json").sites[0].name == name
    assert f"read as {page}" in caplog.text


@pytest.mark.parametrize("path", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_a_sample_written_out_reads_back_the_same(path):
    day = read_day(path)
    assert day_from_bytes(day_to_text(day).encode(), "copy.json") == day


@pytest.mark.parametrize(
    ("content", "words"),
    [
        pytest.param(b" \n", "day.json is empty", id="empty"),
        pytest.param(b'{\n"format": 1,,', "day.json is not valid JSON at line 2, column 13", id="comma"),
        pytest.param(TEXT.encode().replace(b"ll", b"\xff"), "day.json is not UTF-8 or UTF-16", id="damaged"),
        pytest.param(TEXT.encode("cp850"), "day.json is not UTF-8 or UTF-16", id="MS-DOS"),
        pytest.param(b'{"format": 1, "format": 1}', '"format" is given twice', id="repeat"),
        pytest.param(b'{"format": 1,\n}', "comma", id="last comma"),
        pytest.param(b"// Monday\n{}", "line 1, column 1: JSON takes no comments", id="comment"),
        pytest.param(b"[" * 200_000, "nested too deeply", id="deep"),
        pytest.param(b"9" * 10_000, "endless number", id="long number"),
        pytest.param(b"[]", "not a day file", id="list"),
    ],
)
def test_what_cannot_be_read_is_refused_in_words(content, words):
    with pytest.raises(InputError, match=words):
        day_from_bytes(content, "day.json")


def test_the_size_limit_is_10_mb(tmp_path):
    path = tmp_path / "big.json"
    path.write_bytes(TEXT.encode().ljust(10_000_000))
    assert len(read_day(path).sites) == 1
    path.write_bytes(TEXT.encode().ljust(10_000_001))
    with pytest.raises(InputError, match=r"big\.json is larger than the limit of 10 MB"):
        read_day(path)


@pytest.mark.parametrize("name", ["missing.json", "."])
def test_a_path_that_is_no_file_is_refused_in_words(tmp_path, name):
    with pytest.raises(InputError, match="cannot be opened"):
        read_day(tmp_path / name)
