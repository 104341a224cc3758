import json

import pytest

import mfncli
from mfncli import InputError
from mfncli.model import limits

CLEAN = """\
source: Malmö
sink: NO
states: [0.25, 0.75]
edges:
  - [Malmö, 010]
  - [010, 1e3]
  - {from: 1e3, to: 101, capacity: 2.5, availability: 0.5}
  - [101, NO]
"""


def understood(path):
    network = mfncli.load(path)
    return network.edges, network.sources, network.sinks


def test_names_are_text(save):
    network = mfncli.load(save("net.yaml", CLEAN + '  - [null, "101"]\n'))
    assert [node.name for node in network.nodes] == ["Malmö", "010", "1e3", "101", "NO", "null"]
    assert network.name == "net"


@pytest.mark.parametrize(
    "content",
    [
        *(
            CLEAN.encode(codec)
            for codec in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
        ),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace("\n", " \n\t\n"),
        "---\n" + CLEAN + "...\n",
        CLEAN.replace("[Malmö", "[Malmo\u0308"),
        CLEAN.replace("[101,", "[101.0,"),
        CLEAN.replace("2.5", '"2,5"'),
        CLEAN.replace("0.25, 0.75", "25%, 75e-2"),
        CLEAN.replace("source", "Source").replace("capacity", "CAPACITY"),
        CLEAN.replace("capacity: 2.5", "<<: {capacity: 2.5, availability: 1}"),
        CLEAN.replace("[010, 1e3]", "{from: 010, to: 1e3, states: *s}").replace(
            "[0.25", "&s [0.25"
        ),
        CLEAN + "nodes:\n",
    ],
)
def test_a_file_as_people_save_it(save, content):
    assert understood(save("a.yaml", content)) == understood(save("b.yaml", CLEAN))


def test_json_with_tabs_and_escapes(save):
    description = {"source": "\U0001f3ed", "sink": "a/b", "edges": [["\U0001f3ed", "a/b"]]}
    text = json.dumps({**description, "states": [1e-3, 0.999]}, indent="\t").replace("/", "\\/")
    network = mfncli.load(save("net.json", text))
    assert (network.sources, network.sinks) == (("\U0001f3ed",), ("a/b",))


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("0.75", "0.7", "line 3: the probabilities add up to 0.95"),
        ("states", "sates", "line 3: unknown key 'sates'; did you mean 'states'"),
        ("edges:", "sink: 3\nedges:", r"line 4: the key 'sink' is repeated \(first on line 2\)"),
        ("sink: NO", "sink: N0", "line 2: the sink 'N0' is not a node"),
        ("sink: NO", "sink: Malmö", "line 2: .* both source and sink"),
        ("2.5", "-2.5", r"line 7: edge a3 \(1e3 to 101\): capacity is negative"),
        ("2.5", ".nan", "line 7: .*NaN"),
        ("2.5", "2,5", "line 7: .*write decimals with a point"),
        ("2.5", "!include x", "line 7: the YAML tag"),
        ("2.5", "\x07", "line 7: the control character"),
        ("[101, NO]", "{from: Malmö, to: NO, capacity: .inf}", "line 8: the flow is unbounded"),
        ("[101, NO]", "&a [*a, NO]", "line 8: the alias"),
        ("[010, 1e3]", "[010, 1e3", "line 7: not valid YAML"),
        ("  - [010", "\t- [010", "line 6: .*spaces, not tabs"),
        ("edges:", "---\nedges:", "line 5: a second YAML document"),
        ("2.5", "[" * 100_000, "line 7: .*nest"),
    ],
    ids=lambda value: value[:20],
)
def test_errors_name_the_file_the_line_and_the_cause(save, old, new, message):
    with pytest.raises(InputError, match=f"^net.yaml, {message}"):
        mfncli.load(save("net.yaml", CLEAN.replace(old, new)))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "empty"),
        ("# nothing\n", "empty"),
        ("just words", "must be a mapping"),
        ("networks: []", "mfncli suite"),
        (b"\x89PNG\0\0\0\x01" + bytes(range(1, 120)), "not a text file"),
        (CLEAN.encode().replace(b"[Malm\xc3\xb6", b"[Malm\xf6"), "part UTF-8"),
    ],
)
def test_files_that_are_no_network(save, content, message):
    with pytest.raises(InputError, match=message):
        mfncli.load(save("net.yaml", content))


def test_aliases_do_not_expand_without_limit(save):
    lines = ["a0: &a0 [x, x]"] + [f"a{i}: &a{i} [*a{i - 1}, *a{i - 1}]" for i in range(1, 60)]
    with pytest.raises(InputError, match="aliases stand for more"):
        mfncli.load(save("net.yaml", "\n".join(lines)))


@pytest.mark.parametrize(("limit", "value"), [("EDGES", 3), ("FILE_BYTES", 50), ("STATES", 1)])
def test_limits(save, monkeypatch, limit, value):
    monkeypatch.setattr(limits, limit, value)
    with pytest.raises(InputError, match="limit"):
        mfncli.load(save("net.yaml", CLEAN))
