"""The command `pairs`: what it reads, and each format that it writes."""

import csv
import dataclasses
import io
import json
import math
from pathlib import Path
from xml.etree import ElementTree

import pytest

import mfncli
from cases import FIFTHS, grid, near
from mfncli.rendering import as_html

RING = {"states": [0.1, 0.9], "edges": [["a", "b"], ["b", "c"], ["c", "d"], ["d", "a"]]}
BESIDE, OPPOSITE = 1 - 0.1 * (1 - 0.9**3), 1 - 0.19**2
NAMES = ["=1+1", "<b>x</b>", r"$\oops{", "a|b&c_d"]


@pytest.fixture
def ring(save):
    return save("ring.json", RING)


def ends(done):
    return [pair["source"] + pair["sink"] for pair in json.loads(done.stdout)["pairs"]]


def test_json_of_a_file_with_no_source_or_sink(run, ring):
    done = run("pairs", ring, "-d", 1, "--format", "json")
    found = json.loads(done.stdout)
    assert ends(done) == ["ab", "ac", "ad", "bc", "bd", "cd"]
    assert (found["d"], found["status"], found["stopped_by"], done.stderr) == (1, "exact", None, "")
    for pair, expected in zip(found["pairs"], (BESIDE, OPPOSITE), strict=False):
        assert pair["status"] == "exact"
        assert pair["R"] == pair["lower"] == pair["upper"] == near(expected)
    in_python = mfncli.pairs(mfncli.load(ring, terminals="all"), 1).to_dict()
    assert {**found, "seconds": 0} == {**in_python, "seconds": 0}


def test_which_nodes_are_paired(run, save):
    some = save("some.json", {**RING, "terminals": ["c", "a"]})
    asked = ("-d", 1, "--format", "json")
    assert ends(run("pairs", some, *asked)) == ["ca"]
    assert ends(run("pairs", some, *asked, "--directed")) == ["ca", "ac"]
    assert ends(run("pairs", some, *asked, "--terminal", "b", "--terminal", "d")) == ["bd"]
    assert len(ends(run("pairs", some, *asked, "--all-terminals"))) == 6


@pytest.mark.parametrize(
    ("keys", "warning"),
    [
        ({"source": "a", "sink": "c"}, "source and sink are ignored"),
        ({"nodes": {"a": {"supply": 1}, "c": {"demand": 1}}}, "supplies and demands are ignored"),
        ({"edges": [["a", "b"], ["c", "d"]]}, "'c' can't be reached from 'a'\n"),
    ],
)
def test_warnings(run, save, keys, warning):
    done = run("pairs", save("n.json", {**RING, **keys}), "-d", 1, "--format", "json")
    assert warning in done.stderr
    assert len(ends(done)) == 6


def test_a_graph_file_shows_labels_and_scripts_get_ids(run):
    nodes = "".join(f'node [ id {i} label "{name}" ]\n' for i, name in enumerate(["X", "X", "Y"]))
    gml = f"graph [\n{nodes}edge [ source 0 target 1 ]\nedge [ source 1 target 2 ]\n]"
    asked = ("pairs", "-", "--input-format", "gml", "--states", "0.1,0.9", "-d", 1)
    assert "Least reliable: X (0) and Y" in run(*asked, input=gml).stdout
    assert ends(run(*asked, "--format", "json", input=gml)) == ["01", "02", "12"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("", "Missing option"),
        ("-d 1 -d 2", "one demand"),
        ("-d max", "its own d_max"),
        ("-d x", "--demand"),
        ("-d 1 --source a", "No such option"),
        ("-d 1 --terminal a", "two different terminals"),
        ("-d 1 --threads 0", "--threads"),
        ("-d 1 --plot map.bmp", "png"),
    ],
)
def test_refusals(run, ring, arguments, message):
    done = run("pairs", ring, *arguments.split(), code=2)
    assert message in done.stderr
    assert not done.stdout


def test_names_stay_text(run, save):
    net = save("n.json", {"states": [0.1, 0.9], "edges": [NAMES[:2], NAMES[1:3], NAMES[2:]]})

    def shown(format):
        return run("pairs", net, "-d", 1, "--format", format).stdout

    first = next(csv.DictReader(io.StringIO(shown("csv"))))
    assert (first["d"], first["source"], first["R"]) == ("1", "'=1+1", "0.9")
    assert r"\$\textbackslash{}oops\{ & a\textbar{}b\&c\_d & $0.9$" in shown("latex")
    assert r"a\|b" in shown("markdown")
    assert "<b>" not in as_html(mfncli.pairs(mfncli.load(net, terminals="all"), 1))
    run("pairs", net, "-d", 1, "--plot", "map.svg")
    assert ElementTree.parse("map.svg").getroot().tag.endswith("svg")


def test_small_probabilities_keep_their_digits(run, ring):
    text = run("pairs", ring, "-d", 1, "--states", "1e-12,0.999999999999").stdout
    assert text.splitlines()[5].split() == ["a", "c", "1", "4e-24"]


def test_a_table_that_is_split_names_both_ends_in_each_part(run, save):
    net = save("n.json", {"states": [0.123456789, 0.876543211], "edges": [["a" * 30, "b" * 30]]})
    lines = run("pairs", net, "-d", 1).stdout.splitlines()
    headers = [line.split() for line in lines if line.startswith("source")]
    assert headers == [["source", "sink", "R_1"], ["source", "sink", "Q_1"]]


def test_a_run_that_is_cut_short_says_so(run, save):
    asked = ("pairs", save("grid.json", grid(3, 3, FIFTHS)), "-d", 2, "--time-limit", "1e-9")
    text = run(*asked, code=3).stdout
    assert "bounded  Q: [0, 1]" in text
    assert "Not exact: of 36 pairs, 36 bounded" in text
    first = json.loads(run(*asked, "--format", "json", code=3).stdout)["pairs"][0]
    assert [first[key] for key in ("status", "R", "lower", "upper")] == ["bounded", None, 0, 1]


@pytest.fixture
def mixed():
    """One pair of each status."""
    found = mfncli.pairs(mfncli.Network([(1, 2), (2, 3)], states=[0.25, 0.75]), 1)
    bounded = [math.nan, math.nan, 1e-20, 3e-20, 1, 1, *[math.nan] * 4]
    estimated = [0.7512, 0.2488, 0, 1, 0, 1, 0.74, 0.76, 0.24, 0.26]
    numbers = [*found._numbers[:10], *bounded, *estimated]
    facts = {"status": "bounded", "stopped_by": "time", "samples": 9000, "confidence": 0.99}
    return dataclasses.replace(found, _numbers=numbers, **facts)


def test_each_status_in_a_table(mixed):
    text = " ".join(mfncli.render(mixed).split())
    assert "1 2 0.75 0.25 exact - 1" in text
    assert "1 3 - - bounded R: [1e-20, 3e-20]" in text
    assert "2 3 0.75 0.25 estimated Q: [0.24, 0.26]" in text
    assert "99% interval, from 9,000 samples" in text


def test_a_heat_map_marks_what_is_not_exact(mixed):
    figure = mfncli.plot(mixed)
    assert figure.get_suptitle().endswith("(bounded)")
    assert [text.get_text() for text in figure.legends[0].texts] == ["bounds only"]
    assert figure.axes[1].get_ylabel().endswith("estimated in part")


@pytest.mark.parametrize(("nodes", "demand"), [(2, 0), (2, 1), (3, 9), (70, 1)])
def test_heat_maps(run, save, nodes, demand):
    net = save("path.json", {"states": [0.1, 0.9], "edges": [[i, i + 1] for i in range(nodes - 1)]})
    run("pairs", net, "-d", demand, "--plot", "map.png")
    assert Path("map.png").read_bytes().startswith(b"\x89PNG")
