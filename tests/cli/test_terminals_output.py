"""Each command, on a network with terminals."""

import json

import pytest

RING = {"states": [0.1, 0.9], "edges": [["a", "b"], ["b", "c"], ["c", "d"], ["d", "a"]]}
CONNECTED = 0.9**4 + 4 * 0.1 * 0.9**3


@pytest.fixture
def ring(save):
    return save("ring.json", {**RING, "terminals": "all"})


@pytest.fixture
def data(run):
    return lambda *arguments: json.loads(run(*arguments, "--format", "json").stdout)


def test_flags(data, save, ring):
    def reliability(*arguments):
        return data("solve", *arguments, "-d", 1)["levels"][0]["R"]

    table = save("ring.csv", "from,to\na,b\nb,c\nc,d\nd,a\n")
    assert reliability(table, "--all-terminals", "--states", "0.1,0.9") == pytest.approx(CONNECTED)
    opposite = pytest.approx(1 - 0.19**2)
    assert reliability(ring, "--terminal", "a", "--terminal", "c") == opposite
    assert reliability(ring, "--source", "a", "--sink", "c") == opposite


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("solve --terminal a", "--terminal: two different terminals"),
        ("solve --terminal a --terminal x", "--terminal: the terminal 'x' is not a node"),
        ("solve --terminal a --terminal b --all-terminals", "not both"),
        ("solve --all-terminals --source a", "--source: terminals stand in"),
        (
            "solve --method bat",
            "a network with terminals has the methods auto, sweep, sample, boxes, rounding",
        ),
        ("solve --method dmp", "auto, sweep, sample, boxes, rounding"),
        ("trace --format csv", "needs a source and a sink"),
        ("vectors -d 1", "between a source and a sink"),
        ("vectors --count", "between a source and a sink"),
        ("adequacy", "has terminals"),
    ],
)
def test_refusals(run, ring, arguments, message):
    done = run(*arguments.split(), ring, code=2)
    assert message in " ".join(done.stderr.split())
    assert not done.stdout


def test_info_and_flow_show_the_weakest_pair(run, data, save):
    arcs = [{"from": t, "to": h, "capacity": c} for t, h, c in ("ab5", "ba2", "bc9", "cb9")]
    net = save("n.json", {"edges": arcs, "directed": True, "terminals": ["a", "c"]})
    info, flow = data("info", net), data("flow", net, "--vector", "5,2,9,9")
    for found in (info, flow):
        assert (found["weakest_pair"], found["minimum_cut"]) == (["c", "a"], ["a2"])
    assert (info["terminals"], info["source"], info["d_max"]) == (["a", "c"], [], 2)
    assert (info["x_fc"], info["vectors"], info["vectors_from_x_fc"]) == (None, 1, None)
    assert [each["flow"] for each in flow["components"]] == [0, 2, 0, 2]
    text = run("info", net).stdout
    assert "c to a" in text
    assert "X_FC" not in text
    assert ",c,a" in run("flow", net, "--vector", "5,2,9,9", "--format", "csv").stdout


def test_a_suite_may_mix_both_kinds(run, save):
    entries = [
        {"id": "many", "terminals": "all", "expect": {"1": CONNECTED}},
        {"id": "two", "source": "a", "sink": "c", "method": "bat"},
    ]
    suite = save("suite.json", {"defaults": RING, "networks": entries})
    assert "X_FC" in run("suite", suite).stdout
    assert "network many" in run("suite", suite, "--method", "bat", code=2).stderr


def test_a_checkpoint_is_for_its_own_terminals(run, data, ring):
    arguments = ("solve", ring, "--checkpoint", "run.ckpt")
    assert data(*arguments)["levels"] == data(*arguments)["levels"]
    run(*arguments, "--terminal", "a", "--terminal", "b", code=2)


def test_a_plot_marks_the_terminals(run, ring, tmp_path):
    run("importance", ring, "-d", 1, "--plot", "map.svg")
    picture = (tmp_path / "map.svg").read_text()
    assert 'id="terminal"' in picture
    assert 'id="source"' not in picture


@pytest.mark.parametrize("own", ["", "terminals: all\n"])
def test_pairs_set_aside_the_demands_of_a_table_of_nodes(run, tmp_path, own):
    (tmp_path / "line.yaml").write_text(f"{own}states: [0.1, 0.9]\nedges: [[a, b], [b, c]]\n")
    (tmp_path / "nodes.csv").write_text("node,demand,label\nc,5,Harbour\n")
    done = run("pairs", tmp_path / "line.yaml", "-d", "1", "--nodes", tmp_path / "nodes.csv")
    assert "demands are ignored" in done.stderr
    assert "Least reliable: Harbour and a\n" in done.stdout
