import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import FIFTHS, complete, descriptions, near
from mfncli import InputError, Network, solve
from oracle import Oracle, exact, reliability

# F takes each of 0 to 1023.
MANY = Network([{"from": 1, "to": 2, "capacity": 2**i, "availability": 0.9} for i in range(10)])


@given(descriptions(), st.sampled_from(["auto", "bat", "sweep", "dmp"]), st.data())
def test_listed_levels_and_the_firm_flow_agree_with_brute_force(description, method, data):
    oracle, network = Oracle(description), Network(**description)
    distribution, top = oracle.distribution(), oracle.d_max()
    wanted = data.draw(st.sampled_from(["0.05", "0.5", "0.9", "0.9999999", "1"]))
    result = solve(network, method=method, demand=["max", 0.15, "50%"], reliability=wanted)
    demands = sorted({top, exact(0.15), top / 2})
    assert result.d.tolist() == list(map(float, demands))
    assert result.R.tolist() == [near(reliability(distribution, d)) for d in demands]
    firm = max(d for d in distribution if reliability(distribution, d) >= exact(float(wanted)))
    assert result.firm_flow == float(firm)


def test_steps_end_at_d_max(run, bridge):
    result = json.loads(run("solve", bridge, "--step=1.5", "-d", 1, "--format=json").stdout)
    assert [level["d"] for level in result["levels"]] == [0, 1, 1.5, 3, 4]
    assert "firm_flow" not in result
    assert "more levels than the limit" in run("solve", bridge, "--step=1e-9", code=2).stderr


def test_a_result_for_some_demands_answers_no_other():
    result = solve(MANY, demand=[1023, 512])
    assert (result.demand, result.reliability(512)) == (None, near(0.9))
    with pytest.raises(InputError, match="demands 512, 1023 alone"):
        result.level(600)


def test_an_inexact_firm_flow_goes_by_the_low_end():
    network = Network(**complete(4, FIFTHS))
    edge = solve(network).R[5]
    assert solve(network, reliability=edge).firm_flow == 5
    assert solve(network, method="sample", samples=2000, reliability=edge).firm_flow == 4


def test_tables_for_people_show_some_levels():
    result = solve(MANY, reliability=0.99)

    def count(format, **options):
        return len(mfncli.render(result, format, **options).splitlines())

    assert 30 < count("table") < 45 > count("markdown")
    assert result._repr_html_().count("<tr>") < 40
    assert min(count("table", all_levels=True), *map(count, ["csv", "json", "latex"])) > 1024
    shown = [line.split()[0] for line in mfncli.render(result).splitlines() if line]
    assert {"0", "1023", str(int(result.firm_flow))} <= set(shown)
    assert "of the 1,024 levels are shown; --all-levels" in mfncli.render(result)


def test_a_suite_takes_them_too(run, save):
    entry = {"edges": [[1, 2]], "states": FIFTHS, "demand": [1, "max"], "reliability": 0.5}
    text = run("suite", save("suite.json", {"networks": [entry]}), "--format=csv").stdout
    header, row = (line.split(",")[-3:] for line in text.splitlines())
    assert (header, list(map(float, row))) == (["R_1", "R_4", "firm_flow"], [near(0.8), 0.2, 2])


def test_importance_takes_one_demand(run, bridge):
    assert json.loads(run("importance", bridge, "-d", "75%", "--format=json").stdout)["d"] == 3
    assert "one demand" in run("importance", bridge, "-d1", "-d2", code=2).stderr


@pytest.mark.parametrize(
    ("given", "advice"), [("net.yaml", "mfncli.load"), ({"edges": []}, "Network"), (3, "Network")]
)
@pytest.mark.parametrize("function", [solve, mfncli.info, mfncli.dumps, mfncli.count_vectors])
def test_anything_but_a_network_is_told_what_to_call(function, given, advice):
    with pytest.raises(InputError, match=f"a Network is needed.*{advice}"):
        function(given)


@pytest.mark.parametrize("method", ["auto", "sweep", "rounding", "boxes"])
def test_a_level_that_is_always_met_beside_the_only_open_one(method):
    network = mfncli.Network([(1, 2), (1, 3), (2, 3), (2, 4), (3, 4)], states={4: 0.5, 10: 0.5})
    assert mfncli.solve(network, demand=[8, 20], method=method).R.tolist() == [1, 0.0625]
