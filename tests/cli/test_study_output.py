"""The command `study`, in each format, and its picture."""

import csv
import json

import pytest

import mfncli

TABLE = 'id,weight,a1\n"=A1|$x_1$",3,0.5\n<b>\x1b[31m,1,\n'


@pytest.fixture
def study(run, save, bridge):
    table = save("s.csv", TABLE)
    return lambda *options, **more: run("study", bridge, "--scenarios", table, *options, **more)


def test_json_is_shaped_as_solve_prints_it(run, study, bridge):
    found = json.loads(study("--format", "json").stdout)
    alone = json.loads(run("solve", bridge, "--format", "json").stdout)
    assert list(found) == ["name", "status", "stopped_by", "seconds", "results", "mixture"]
    assert list(found["mixture"]) == list(alone)
    assert list(found["results"][1]) == ["id", "weight", *alone]
    first, second, mixture = (
        [level["R"] for level in result["levels"]]
        for result in (*found["results"], found["mixture"])
    )
    assert second == pytest.approx([level["R"] for level in alone["levels"]], rel=1e-12)
    assert mixture == pytest.approx([(3 * a + b) / 4 for a, b in zip(first, second, strict=True)])


def test_a_range_has_its_points_and_no_mixture(run, bridge):
    found = json.loads(run("study", bridge, "--vary", "a3=0:1:3", "--format", "json").stdout)
    points = [(each["id"], each["availability"]) for each in found["results"]]
    assert (points, found["mixture"]) == ([("0", 0), ("0.5", 0.5), ("1", 1)], None)


def test_csv(study):
    text = study("-d", 1, "-d", "max", "--reliability", 0.9, "--format", "csv").stdout
    rows = list(csv.DictReader(text.splitlines()))
    assert [row["id"] for row in rows[::2]] == ["'=A1|$x_1$", "<b>\\x1b[31m", "mixture"]
    assert [(row["d"], row["status"]) for row in rows[:2]] == [("1", "exact"), ("4", "exact")]
    assert rows[2]["firm_flow"] == "2"


@pytest.mark.parametrize(
    ("format", "raw"), [("table", "\x1b"), ("markdown", "A1|$"), ("latex", "$x_1$")]
)
def test_ids_stay_text(study, format, raw):
    text = study("--format", format).stdout
    assert "mixture" in text
    assert raw not in text


def test_a_long_table_has_a_row_for_each_scenario(run, bridge):
    arguments = "study", bridge, "--vary", "all=0.9:1:21"
    short, whole = run(*arguments).stdout, run(*arguments, "--all-levels").stdout
    assert "Q_4" in short
    assert "--all-levels" in short
    assert whole.count("\n0.95 ") == 5


@pytest.mark.parametrize("count", [2, 12])
def test_an_estimate_never_passes_for_exact(run, bridge, count):
    sampled = "--method", "sample", "--samples", 1000
    text = run("study", bridge, "--vary", f"all=0.5:0.9:{count}", *sampled).stdout
    assert f"Not exact: of {count} scenarios, {count} estimated" in text
    assert "99% interval" in text


def test_a_study_that_is_cut_short(study):
    text = study("--time-limit", "1e-9", code=3).stdout
    assert "bounded" in text
    assert "Cut short by the time limit" in text


def test_refusals(run, study, bridge):
    assert "reads or writes that file" in study("-o", "s.csv", code=2).stderr
    twice = run("study", bridge, "--vary", "a1=0:1:2", "--vary", "a2=0:1:2", code=2)
    assert "give --vary once" in twice.stderr
    assert "--vary: " in run("study", bridge, "--vary", "a1=0:2:2", code=2).stderr


def test_decimal_is_for_the_table_too(run, save, bridge):
    run("study", bridge, "--scenarios", save("t.csv", "a1\n0,1\n"), "--decimal", "comma")


def test_plots(study, bridge, tmp_path):
    study("--plot", "s.svg", "--method", "sample", "--samples", 100)
    assert (tmp_path / "s.svg").stat().st_size
    found = mfncli.study(mfncli.load(bridge), vary="a1=0.5:1:6", demand=[1, 3])
    left, right = mfncli.plot(found).axes
    assert (left.get_xlabel(), right.get_yscale()) == ("availability of a1", "log")
    assert list(left.lines[1].get_ydata()) == [result.reliability(3) for result in found.results]
