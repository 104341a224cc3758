"""A damaged file gives a network or an InputError that names it, and nothing else."""

import os
import random
from pathlib import Path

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
    **{
        name: Path(__file__).with_name("exports").joinpath(name).read_text()
        for name in (
            *("aligned.txt", "arcs1.csv", "feeder.csv", "flow.edgelist", "frame1.txt"),
            *("Parish_net.tntp", "plain.txt", "plant.csv", "square1.csv", "square3.txt"),
            *("heating.graphml", "mesh.json", "modes.gexf", "pipes.gml"),
        )
    },
    "suite.yaml": "defaults: {states: [0.5, 0.5], method: bat, memory_limit: 1G}\nnetworks:\n"
    "- {id: a, edges: [[1, 2]], expect: {1: 0.5}, time_limit: 3}\n- {file: n.csv, columns: "
    "{to: b}, decimal: comma}\n",
}
TERMINALS = {
    **dict.fromkeys(["feeder.csv", "flow.edgelist", "plain.txt", "mesh.json"], (0, 4)),
    **{"aligned.txt": ("farm", "shop"), "arcs1.csv": "st", "square1.csv": "ST"},
    **{"frame1.txt": ("Lane", "Dairy"), "plant.csv": ("Inlet", "Mix"), "pipes.gml": (1, 4)},
    **{"heating.graphml": ("Boiler", "Room"), "modes.gexf": ("Origin", "Market")},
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


def load(name):
    source, sink = TERMINALS.get(name, (None, None))
    more = {"plain.txt": {"states": [0, 1]}, "plant.csv": {"columns": {"capacity": "Weight"}}}
    return mfncli.load(
        name, source=source, sink=sink, availability=0.5, directed=True, **more.get(name, {})
    )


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
            mfncli.load_suite(name) if "suite" in name else load(name)
            outcomes.add("read")
        except mfncli.InputError as error:
            outcomes.add("refused" if error.file else str(error))
    assert outcomes == {"read", "refused"}
