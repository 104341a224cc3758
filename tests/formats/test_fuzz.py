"""A damaged file gives a network or an InputError that names it, and nothing else."""

import os
import random

import pytest

import mfncli
from samples import DIMACS, GML, GRAPHML

SAMPLES = {
    "net.yaml": mfncli.example("waterworks"),
    "net.json": mfncli.dumps(
        mfncli.Network([(1, 2), {"from": 2, "to": 3, "capacity": 2}], states=[0.5, 0.5]), "json"
    ),
    "net.csv": 'Title\nfrom;to;name;p0;p1;units;directed\n1;2;"x";0,5;50%;2;no\n2;3;y;0;1;;1\n',
    "net.graphml": GRAPHML,
    "net.gml": GML,
    "net.max": DIMACS,
    "suite.yaml": "defaults: {states: [0.5, 0.5], method: bat, memory_limit: 1G}\nnetworks:\n"
    "- {id: a, edges: [[1, 2]], expect: {1: 0.5}, time_limit: 3}\n- {file: n.csv, columns: "
    "{to: b}, decimal: comma}\n",
}
SPLINTERS = [
    *"[]{}<>&*:,;\"'#%!|?-.\n\t\0 ",
    *[
        "",
        "1e999",
        "-1",
        ".inf",
        "nan",
        "null",
        "[]",
        "{}",
        "[[1]]",
        "{a: b}",
        "<<: ",
        "&a ",
        "*a",
        "²",
        "٣",
    ],
    *[
        "9" * 5000,
        "1e-99999999999999999999",
        "1,000",
        "\ufeff",
        "&#0;",
        "\\ud800",
        "<data key='d0'/>",
    ],
]


def damaged(text, rng):
    for _ in range(rng.randint(1, 3)):
        at, other = rng.randrange(len(text)), rng.randrange(len(text))
        piece = (
            rng.choice(SPLINTERS)
            if rng.random() < 0.7
            else text[other : other + rng.randint(1, 40)]
        )
        text = text[:at] + piece + text[at + rng.choice([0, 1, 1, 2, 3, 5, 8, 30]) :] or "x"
    return text


@pytest.mark.parametrize("name", SAMPLES)
def test_damaged_files(save, name):
    save("n.csv", "from,b\n1,2\n")
    rng = random.Random(name)
    outcomes = set()
    for _ in range(int(os.environ.get("MFNCLI_TEST_SEEDS", "12")) * 60):
        save(name, damaged(SAMPLES[name], rng))
        try:
            mfncli.load_suite(name) if "suite" in name else mfncli.load(name, availability=0.5)
            outcomes.add("read")
        except mfncli.InputError as error:
            outcomes.add("refused" if error.file else str(error))
    assert outcomes == {"read", "refused"}
