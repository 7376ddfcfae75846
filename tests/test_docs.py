"""The docs' examples run as they are written, and their links lead somewhere."""

import importlib
import json
import pkgutil
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
import typer

from rmcdp import check, cli, solve
from rmcdp.dayfile.validate import parse_day

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def blocks(language):
    for page in PAGES:
        for found, text in re.findall(r"^```(\w*)\n(.*?)^```$", page.read_text("utf-8"), re.DOTALL | re.MULTILINE):
            if found == language:
                yield page.name, text


DAYS = [(page, json.loads(text)) for page, text in blocks("json") if '"format"' in text]
PROGRAMS = list(blocks("python"))
COMMANDS = {
    page.name: [
        words[1:]
        for name, text in blocks("sh")
        for line in text.splitlines()
        if name == page.name and (words := shlex.split(line.removeprefix("uv run "), comments=True))[:1] == ["rmcdp"]
        if len(words) > 1
    ]
    for page in PAGES
}


def test_there_are_examples_of_each_kind():
    assert len(DAYS) >= 2 and len(PROGRAMS) >= 2 and sum(map(len, COMMANDS.values())) >= 6


@pytest.mark.parametrize(("page", "data"), DAYS)
def test_a_day_file_can_be_planned(page, data):
    day = parse_day(data)
    assert check(day, solve(day, "booked")) == []


@pytest.mark.parametrize(("page", "program"), PROGRAMS)
def test_a_program_prints_what_its_comments_say(page, program):
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, cwd=ROOT, check=True)
    assert printed.stdout.splitlines() == re.findall(r"^print\(.*\)  # (.*)$", program, re.MULTILINE)


@pytest.mark.parametrize("page", [page for page, commands in COMMANDS.items() if commands])
def test_the_commands_of_a_page_succeed_in_turn(page, tmp_path):
    shutil.copytree(ROOT / "sample_instances", tmp_path / "sample_instances")
    shutil.copytree(ROOT / "docs" / "examples", tmp_path / "docs" / "examples")
    for words in COMMANDS[page]:
        target = tmp_path / words[-1] if words[-2:-1] == [">"] else None
        command = [sys.executable, "-m", "rmcdp", *(words[:-2] if target else words)]
        result = subprocess.run(command, capture_output=True, cwd=tmp_path)
        assert result.returncode == 0, (words, result.stderr.decode())
        if target:
            target.write_bytes(result.stdout)


def test_every_command_and_flag_is_documented():
    for module in pkgutil.iter_modules(cli.__path__):
        importlib.import_module(f"{cli.__name__}.{module.name}")
    dashboard = typer.main.get_command(cli.app)
    commands = [dashboard, *dashboard.commands.values()]
    flags = {name for command in commands for option in command.params for name in option.opts if name[0] == "-"}
    page = ROOT / "docs" / "reference" / "command-line.md"
    assert {words[0] for words in COMMANDS[page.name]} == set(dashboard.commands)
    assert flags <= set(re.findall(r"--[a-z-]+", page.read_text("utf-8")))


def anchors(page):
    headings = re.findall(r"^#+ (.*)$", page.read_text("utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_and_pictures_exist(page):
    for link in re.findall(r"\]\((?!https?:)([^)]+)\)", page.read_text("utf-8")):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        assert target.exists() and (not anchor or anchor in anchors(target)), link


def test_every_page_can_be_reached_from_the_readme():
    reached, unread = set(), [PAGES[0].resolve()]
    while unread:
        if (page := unread.pop()) not in reached:
            reached.add(page)
            names = re.findall(r"\]\((?!https?:)([^)#]+\.md)", page.read_text("utf-8"))
            unread += [(page.parent / name).resolve() for name in names]
    assert reached == {page.resolve() for page in PAGES}
