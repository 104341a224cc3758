import csv
import io
import json
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import FIFTHS, complete
from mfncli.rendering import figures

AWKWARD = [
    "=SUM(A1)",
    "a|b",
    "50%_x",
    "[red]",
    "\x1b[31m",
    "a\nb",
    r"\input{x}",
    "*b*",
    "Malmö",
    '"#~^&$<',
]


@pytest.fixture
def awkward():
    edges = [{"from": "s", "to": name, "name": name} for name in AWKWARD]
    network = mfncli.Network(edges, source="s", sink=AWKWARD, states=[0, 1], name="[x] & 50%_y")
    return mfncli.flow(network, [1] * len(edges))


def test_json_keeps_names_as_they_are(awkward):
    assert json.loads(mfncli.render(awkward, "json"))["minimum_cut"] == AWKWARD


def test_csv_holds_no_formula(awkward):
    rows = list(csv.DictReader(io.StringIO(mfncli.render(awkward, "csv"))))
    assert [row["name"] for row in rows[:4]] == ["'=SUM(A1)", "a|b", "50%_x", "[red]"]


def test_markdown_holds_no_markup(awkward):
    text = mfncli.render(awkward, "markdown")
    for cell in (r"| a\|b |", r"| 50%\_x |", r"| \[red\] |", r"| \*b\* |", r"| a\\nb |"):
        assert cell in text


def test_the_terminal_gets_no_control_characters(awkward):
    text = mfncli.render(awkward)
    assert all(line.isprintable() for line in text.split("\n"))
    assert "[red]" in text


def test_latex_holds_no_commands(awkward):
    text = mfncli.render(awkward, "latex")
    assert r"50\%\_x" in text
    assert r"\textbackslash{}input\{x\}" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles(awkward, run, save, bridge):
    network = mfncli.Network(**complete(9, FIFTHS))
    parts = [
        mfncli.render(awkward, "latex"),
        mfncli.render(mfncli.info(awkward.network), "latex"),
        mfncli.render(mfncli.solve(network, method="bat", time_limit=0.01), "latex"),
        run("solve", bridge, "--format=latex").stdout,
        run("trace", bridge, "--format=latex", "--limit=9").stdout,
        run("suite", "-", "--format=latex", input=mfncli.example("twelve")).stdout,
    ]
    save(
        "all.tex",
        "\n".join([r"\documentclass{article}\begin{document}", *parts, r"\end{document}"]),
    )
    done = subprocess.run(["pdflatex", "-interaction=nonstopmode", "all.tex"], capture_output=True)
    assert done.returncode == 0, done.stdout.decode(errors="replace")[-2000:]


@given(st.floats(0, 1), st.floats(0, 1))
def test_printed_bounds_still_hold(a, b):
    low, high = sorted((a, b))
    printed_low, printed_high = map(float, figures.bounds(low, high))
    assert printed_low <= low <= high <= printed_high <= 1
