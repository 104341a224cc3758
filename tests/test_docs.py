"""The examples in the README, the manual and the docstrings run, and print what they say."""

import doctest
import importlib
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import mfncli
from mfncli.model import limits

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```$", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
TIME = re.compile(r'\b\d+\.\d{4}\b|\b\d+\.\d\d\b(?= s\b| in all|  )|(?<="seconds": )[\d.e-]+')


def shell(command, folder):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    environment = {**os.environ, "PATH": path, "COLUMNS": "80"}
    return subprocess.check_output(
        command, shell=True, cwd=folder, env=environment, text=True, stderr=subprocess.STDOUT
    )


def words(output):
    """Times vary, and with them the widths of columns."""
    return re.sub("--+", "--", TIME.sub("TIME", output)).split()


@pytest.mark.parametrize(
    "page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda page: page.name
)
def test_commands(page, tmp_path):
    if "(rts79)" in page.read_text():
        shutil.copytree(ROOT / "docs" / "rts79", tmp_path, dirs_exist_ok=True)
    for language, text in BLOCK.findall(page.read_text()):
        if named := re.match(r"# (\w+\.(?:yaml|csv))\n", text):
            (tmp_path / named[1]).write_text(text)
        for command, expected in COMMAND.findall(text) if language == "console" else ():
            assert words(shell(command, tmp_path)) == words(expected)


def test_python_examples():
    modules = {getattr(mfncli, name).__module__ for name in mfncli.__all__ if name[0] != "_"}
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in sorted(modules)]
    outcomes.append(doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False))
    assert sum(outcome.attempted for outcome in outcomes) > 15
    assert not any(outcome.failed for outcome in outcomes)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", BLOCK.sub("", page.read_text()), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_links_lead_somewhere():
    links = [
        (page.parent / target if target else page, anchor)
        for page in PAGES
        for target, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text())
    ]
    assert len(links) > 20
    assert [target for target, _ in links if not target.exists()] == []
    assert [link for link in links if link[1] and link[1] not in anchors(link[0])] == []


def test_the_manual_names_the_public_interface_and_the_limits():
    manual = (ROOT / "docs" / "python.md").read_text()
    assert [name for name in mfncli.__all__ if f"`{name}" not in manual] == ["__version__"]
    stated = (ROOT / "docs" / "limits.md").read_text()
    for limit in (
        limits.EDGES,
        limits.NODES,
        limits.STATES,
        limits.ALL_STATES,
        limits.ALIAS_VALUES,
        limits.UNITS,
        limits.NESTING,
    ):
        assert f"| {limit:,}" in stated


def test_shell_completion(tmp_path):
    asked = "_MFNCLI_COMPLETE=bash_complete COMP_WORDS='mfncli example br' COMP_CWORD=2 mfncli"
    assert shell(asked, tmp_path) == "plain,bridge\n"
