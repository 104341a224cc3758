"""Limits and commodities with many digits, and with sizes that are far apart."""

import pytest

from cases import near
from mfncli import InputError, Network, solve

ENDS = {"source": "s", "sink": "t"}


def edge(tail, head, capacity, **measures):
    return {"from": tail, "to": head, "states": {0: 0.1, capacity: 0.9}, **measures}


def goods(*triples):
    return [dict(zip(("source", "sink", "demand"), each, strict=True)) for each in triples]


@pytest.mark.parametrize("whole_units", [False, True])
@pytest.mark.parametrize(("first", "second"), [(1, 1 / 3), (100, 1.2345678912)])
def test_one_commoditys_digits_ask_no_more_of_another(first, second, whole_units):
    wanted = goods(("a", "b", first), ("c", "d", second))
    network = Network([edge("a", "b", first), edge("c", "d", 5)], commodities=wanted)
    assert solve(network, whole_units=whole_units).R[0] == near(0.81)


@pytest.mark.parametrize(
    ("edges", "keys", "options", "demand"),
    [
        ([edge("s", "t", 1 / 3)], {"commodities": goods(("s", "t", 1 / 3))}, {}, 1 / 3),
        (
            [edge("s", "t", 5, lead_time=1)],
            {"source": "s", "nodes": {"t": {"demand": 10 / 3}}},
            {"deadline": 3},
            10 / 3,
        ),
        ([edge(*ends, 1 / 3) for ends in ("st", "sa", "at")], ENDS, {"max_hops": 1}, 1 / 3),
        ([edge("s", "t", 3, lead_time=1)], ENDS, {"deadline": 4 / 3}, 1),
        ([edge("s", "t", 1e12, cost=1000)], ENDS, {"budget": 1}, 1e-3),
        ([edge("s", "t", 2, lead_time=5e-16)], ENDS, {"deadline": 1e-15}, 1e-15),
        ([edge("s", "t", 2, lead_time=0)], ENDS, {"deadline": 1e-45}, 2e-45),
        (
            [edge("s", "t", 1e11, cost=1e-3, lead_time=1)],
            ENDS,
            {"deadline": 1e5, "budget": 0.007, "whole_units": True},
            7,
        ),
    ],
)
def test_a_demand_that_is_just_met_stays_met(edges, keys, options, demand):
    found = solve(Network(edges, **keys), demand=[demand, demand * (1 + 1e-9)], **options)
    assert (found.R.tolist(), found.d_max) == ([near(0.9), 0], near(demand, 10))


def test_a_trickle_beside_huge_capacities():
    edges = [edge("s", "a", 1e9, lead_time=0), edge("a", "t", 0.5, lead_time=999_999)]
    found = solve(Network(edges, **ENDS), deadline=1e6, demand=0.5)
    assert (found.d_max, found.R[0]) == (0.5, near(0.81))


def test_a_whole_unit_is_one_however_large_the_flow_might_be():
    edges = [edge("s", "t", 1e11, cost=1, lead_time=1)]
    limits = {"deadline": 1e6, "budget": 1_519_062_252_812.78, "whole_units": True}
    assert solve(Network(edges, **ENDS), demand="max", **limits).d_max == 1_519_062_252_812


@pytest.mark.parametrize("capacity", [1.5, 15.5, 0.5])
@pytest.mark.parametrize("others", [0, 12, 120])
@pytest.mark.parametrize("weight", [1, 0.01, 0.001])
def test_one_commodity_in_whole_units_uses_no_part_of_a_unit(capacity, others, weight):
    edges = [edge("s", "t", capacity * weight)] * 2 + [edge("t", i, 9) for i in range(others)]
    wanted = [{**ENDS, "demand": 3, "weight": weight}]
    assert solve(Network(edges, commodities=wanted), whole_units=True).d_max == 2 * int(capacity)


def test_a_commodity_with_no_limit_leaves_the_others_theirs():
    edges = [edge("a", "b", float("inf")), edge("c", "d", 2)]
    network = Network(edges, commodities=goods(("a", "b", 999_999), ("c", "d", 1)))
    assert solve(network).d_max == 2_000_000


def test_a_capacity_that_no_maximum_flow_fills_may_still_matter():
    fast = [edge("s", "t", 1e5, lead_time=0.9999)]
    network = Network(fast, source="s", nodes={"t": {"demand": 33.3333333}})
    with pytest.raises(InputError, match=r"the capacity 100000.* for a deadline"):
        solve(network, deadline=1, demand=30)
    network = Network([edge("s", "a", 1 / 3), edge("a", "t", 5000)], **ENDS)
    with pytest.raises(InputError, match=r"the capacity 5000 .* for a criterion"):
        solve(network, criterion=sum)


def test_a_demand_below_a_criterions_digits_is_refused():
    network = Network([edge("s", "t", 1)] * 2, **ENDS)
    with pytest.raises(InputError, match="the demand 1 is too small"):
        solve(network, criterion=lambda x: 1e13 * x[0] + x[1], demand=1)


def test_sizes_too_far_apart_are_refused():
    edges = [edge("s", "t", float("inf"), lead_time=0)]
    network = Network(edges, source="s", nodes={"t": {"demand": 1}})
    with pytest.raises(InputError, match="too far apart in size"):
        solve(network, deadline=1e-45)


@pytest.mark.parametrize("tiny", [1e-7, 1.4e-5])
def test_a_rounded_capacity_does_not_stretch_a_budget(tiny):
    edges = [edge("s", "t", capacity, cost=1, lead_time=1) for capacity in (1e6, tiny)]
    found = solve(Network(edges, **ENDS), deadline=86400, budget=0.3, demand=0.3001)
    assert (found.d_max, found.R[0]) == (0.3, 0)


def test_an_eased_demand_keeps_its_own_probability():
    edges = [edge("s", "t", 2, cost=1), edge("s", "t", 3, cost=2), edge("s", "x", 1 / 3, cost=1)]
    found = solve(Network(edges, **ENDS), budget=4, reliability=0.2, demand=[2, 3])
    assert found.r.tolist() == [near(0.18), near(0.81)]


def test_a_float_a_hair_above_the_flow_is_met():
    network = Network([edge("s", "t", 0.002, cost=6600)], **ENDS)
    assert solve(network, budget=13, demand=0.00196969696969697).R[0] == near(0.9)


@pytest.mark.usefixtures("slow_d_max")
def test_without_d_max_the_demand_sets_the_digits():
    network = Network([edge("s", "t", 1e12, cost=1)], **ENDS)
    assert solve(network, budget=0.011, demand=[0.011, 0.019]).R.tolist() == [near(0.9), 0]


@pytest.mark.usefixtures("slow_d_max")
def test_a_flow_that_is_cut_off_has_no_expected_value():
    edges = [{"from": "s", "to": "t", "states": {5: 0.5, 10: 0.5}, "cost": 1}]
    found = solve(Network(edges, **ENDS), budget=8, demand=2)
    assert (found.R[0], found.levels[0]["r"], found.expected_flow) == (1, None, None)
