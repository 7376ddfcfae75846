"""Seeded damage to good files. A reader may refuse one, but only with `InputError`."""

import io
import json
import os
import random
import zipfile
from collections import Counter
from pathlib import Path

import pytest

from rmcdp import InputError, check, solve
from rmcdp.dayfile.files import day_from_bytes, day_to_text, read_day
from tests.cli.command import rmcdp
from tests.yards import busy_yard

RELEASED = Path(__file__).with_name("released") / "format_1" / "files"
DAYS = {"format 1": read_day(RELEASED / "under-way.json"), "format 2": busy_yard(1)}
SHEETS = [
    RELEASED / "orders.csv",
    RELEASED / "week.xlsx",
    *sorted(Path(__file__).parent.glob("sheets/*/orders.[ox]??")),
]
ODD_VALUES = [None, True, 0, -1, 1, 2, 0.5, 1e-300, 1e9, 10**30, float("nan"), "", " ", "\ud800", "\0", "é", "00:00"]
ODD_VALUES += ["47:59", "96:00", "٠٨:٠٠", "unlimited", [], [[]], [1], ["x"], {}, {"": {}}, {"name": 1}]
ODD_BYTES = [b"\0", b"\xff", b'"', b",", b";", b"\t", b"\n", b"\r", b"-", b":", b"e999", b"9" * 30, b"\xef\xbb\xbf"]
ROUNDS = int(os.environ.get("RMCDP_FUZZ_ROUNDS", 100))


def places(value):
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
        yield value, key
        if isinstance(inner, dict | list):
            yield from places(inner)


def with_odd_values(content, chance):
    data = json.loads(content)
    for _ in range(chance.randint(1, 2)):
        (holder, key), (other, other_key) = chance.choices(list(places(data)), k=2)
        value = json.loads(json.dumps(chance.choice([chance.choice(ODD_VALUES), other[other_key]])))
        if chance.random() < 0.2:
            del holder[key]
        else:
            holder[other_key if isinstance(holder, dict) and chance.random() < 0.2 else key] = value
    return json.dumps(data).encode()


def with_odd_bytes(content, chance):
    for _ in range(chance.randint(1, 3)):
        at, piece = chance.randrange(len(content) + 1), chance.choice([*ODD_BYTES, b"", chance.randbytes(1)])
        content = content[:at] + piece + content[at + chance.choice([0, len(piece), len(piece), 5]) :]
    return content


def with_odd_parts(content, chance):
    """A workbook is an archive, whose checksums would catch damage from outside."""
    if not zipfile.is_zipfile(io.BytesIO(content)):
        return with_odd_bytes(content, chance)
    damaged = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as source, zipfile.ZipFile(damaged, "w") as target:
        for name in source.namelist():
            part = source.read(name)
            target.writestr(name, with_odd_bytes(part, chance) if chance.random() < 0.3 else part)
    return damaged.getvalue()


def outcomes(read, content, *damages):
    found = Counter()
    for seed in range(ROUNDS):
        try:
            read(damages[seed % len(damages)](content, random.Random(seed)))
            found["read"] += 1
        except InputError as error:
            assert str(error).encode(), seed
            found["refused"] += 1
    return found


@pytest.mark.parametrize("name", DAYS)
def test_the_day_reader(name):
    def read(content):
        day = day_from_bytes(content, "day.json")
        assert day_from_bytes(day_to_text(day).encode(), "day.json") == day

    assert len(outcomes(read, day_to_text(DAYS[name]).encode(), with_odd_values, with_odd_values, with_odd_bytes)) == 2


@pytest.mark.parametrize("name", DAYS)
def test_the_plan_reader(name):
    day = DAYS[name]
    plan = json.dumps(solve(day, "booked").to_json())
    assert len(outcomes(lambda content: check(day, json.loads(content)), plan, with_odd_values)) == 2


@pytest.mark.parametrize("path", SHEETS, ids=lambda path: path.name)
def test_the_sheet_reader(path, tmp_path):
    def read(content):
        (tmp_path / path.name).write_bytes(content)
        flags = ["--column", "C=distance", "--unload", 15] if path.suffix == ".csv" else []
        status, out, err = rmcdp("import", tmp_path / path.name, "--plant", RELEASED / "morning.json", *flags)
        if status:
            raise InputError(err)
        day_from_bytes(out.encode(), "imported.json")

    assert outcomes(read, path.read_bytes(), with_odd_bytes, with_odd_parts)["refused"] > 0
