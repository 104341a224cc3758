import json
from pathlib import Path

import jsonschema
import pytest
import yaml
from hypothesis import given
from hypothesis import strategies as st

import mfncli
from cases import descriptions, near
from mfncli import Network
from samples import GML

names = st.one_of(
    st.sampled_from(
        [
            "NO",
            "010",
            "1e3",
            "null",
            "~",
            "<<",
            "a: b",
            "#",
            "y",
            "1_0",
            "\\ud83d\\ude00",
            "\U000e0001",
        ]
    ),
    st.text(min_size=1, max_size=6).filter(str.strip),
)


def parts(network):
    return network.name, network.edges, set(network.nodes), network.sources, network.sinks


@given(descriptions(), st.sampled_from(["net.yaml", "net.json"]))
def test_a_round_trip(tmp_path, description, name):
    network = Network(**description)
    mfncli.save(network, tmp_path / name)
    again = mfncli.load(tmp_path / name)
    assert (parts(again), again.components) == (parts(network), network.components)
    jsonschema.validate(json.loads(mfncli.dumps(network, "json")), mfncli.schema("network"))


@given(names, st.sampled_from(["net.yaml", "net.json"]))
def test_any_name_survives(tmp_path, name, file):
    edges = [{"from": "source", "to": name, "name": name}, (name, "the sink")]
    network = Network(
        edges,
        source="source",
        sink="the sink",
        states=[1e-7, 1 - 1e-7],
        name=name,
        nodes={name: {"label": name}},
    )
    mfncli.save(network, tmp_path / file)
    assert parts(mfncli.load(tmp_path / file)) == parts(network)
    other_reader = json.loads if file.endswith("json") else yaml.safe_load
    assert str(other_reader((tmp_path / file).read_text("utf-8"))["name"]) == network.name


@given(descriptions())
def test_a_round_trip_through_networkx(description):
    network = Network(**description)
    again = mfncli.solve(Network.from_networkx(network.to_networkx()))
    assert again.R.tolist() == [near(value) for value in mfncli.solve(network).R]


def test_convert(run, save):
    run("convert", save("net.gml", GML), "--source=1", "--sink=3", "-o", "out.yaml")
    assert parts(mfncli.load("out.yaml")) == parts(mfncli.load("net.gml", source=1, sink=3))
    assert "not gml" in run("convert", "out.yaml", "-o", "other.gml", code=2).stderr


def test_states_too_unlikely_for_a_float_survive(tmp_path):
    network = Network([{"from": 1, "to": 2, "capacity": 1, "availability": 0.5, "units": 2000}])
    mfncli.save(network, tmp_path / "net.yaml")
    assert mfncli.load(tmp_path / "net.yaml").d_max == 2000


def as_json(text):
    return json.loads(json.dumps(yaml.safe_load(text)))


@pytest.mark.parametrize("kind", ["network", "suite"])
def test_the_published_schema_is_the_readers(request, run, kind):
    jsonschema.Draft7Validator.check_schema(mfncli.schema(kind))
    published = Path(request.config.rootpath, "docs", "schemas", f"{kind}.schema.json")
    assert published.read_text() == run("schema", kind).stdout


@pytest.mark.parametrize("name", mfncli.example_names())
def test_the_examples_fit_the_schema(name):
    content = as_json(mfncli.example(name))
    jsonschema.validate(content, mfncli.schema("suite" if "networks" in content else "network"))


@pytest.mark.parametrize(
    "edge",
    [
        [1],
        [1, 2, 3],
        {"from": 1},
        *(
            {"from": 1, "to": 2, **bad}
            for bad in (
                {"capacity": -1},
                {"capacity": "x"},
                {"capacty": 1},
                {"units": 0},
                {"capacity": 1, "availability": 2},
                {"states": 3},
            )
        ),
    ],
)
def test_the_schema_and_the_reader_refuse_alike(save, edge):
    content = {"edges": [edge], "states": [0, 1]}
    assert not jsonschema.Draft7Validator(mfncli.schema("network")).is_valid(content)
    with pytest.raises(mfncli.InputError):
        mfncli.load(save("net.json", content))
