import dataclasses
import itertools
import sys
from pathlib import Path

import pytest

import mfncli
from cases import FIFTHS, complete, grid

MAGIC = {"png": b"\x89PNG", "svg": b"<?xml", "pdf": b"%PDF"}


@pytest.mark.parametrize(
    ("arguments", "extension"),
    [
        (["solve"], "png"),
        (["solve", "--method=sample", "--samples=100"], "svg"),
        (["solve", "-d9"], "svg"),
        (["importance", "-d2"], "pdf"),
        (["importance", "-d9"], "png"),
    ],
)
def test_commands_draw(run, bridge, arguments, extension):
    run(*arguments, bridge, "--plot", f"out.{extension}")
    assert Path(f"out.{extension}").read_bytes().startswith(MAGIC[extension])


def test_the_curves_are_the_result():
    result = mfncli.solve(mfncli.Network(**grid(2, 3, FIFTHS)))
    left, right = mfncli.plot(result).axes
    assert left.lines[-1].get_ydata().tolist() == result.R.tolist()
    assert (right.lines[-1].get_ydata().tolist(), right.get_yscale()) == (result.Q.tolist(), "log")


def test_an_estimate_of_many_levels_shows_its_bounds_in_a_small_file(tmp_path):
    supply = [{"capacity": 2**i, "availability": 0.9} for i in range(15)]
    exact = mfncli.solve(mfncli.Network([], nodes={1: {"demand": 2**15, "supply": supply}}))
    columns = dict(exact._columns)
    for value, prefix in ((exact.R, ""), (exact.Q, "Q_")):
        columns |= {f"{prefix}ci_low": 0.9 * value, f"{prefix}ci_high": value**0.9}
        columns |= {f"{prefix}lower": 0.5 * value, f"{prefix}upper": value**0.5}
    result = dataclasses.replace(exact, status="estimated", confidence=0.99, _columns=columns)
    left, right, *_ = mfncli.plot(result, tmp_path / "out.svg").axes
    assert len(result.d) == 2**15
    assert {text.get_text() for text in left.get_legend().texts} == {
        "99% interval",
        "certain bounds",
    }
    assert [line.get_ydata()[-1] for line in right.lines] == [
        each[-1] for each in (result.Q_lower, result.Q_upper, result.Q)
    ]
    assert (tmp_path / "out.svg").stat().st_size < 500_000


def test_bounds_and_suites(save):
    networks = [{**complete(9, FIFTHS), "time_limit": 0.01}, complete(3, FIFTHS)]
    results = mfncli.run_suite(
        mfncli.load_suite(save("s.json", {"networks": networks})), method=["bat", "sweep"]
    )
    assert [text.get_text() for text in mfncli.plot(results, "s.png").legends[0].texts] == [
        "bat",
        "sweep",
        "not exact",
    ]
    assert (
        mfncli.plot(results.rows[0].result, "r.png").axes[0].get_legend().texts[0].get_text()
        == "certain bounds"
    )


def test_labels_stay_text_and_do_not_collide(tmp_path):
    description = grid(4, 5, [0.1, 0.9])
    edges = [
        {"from": u, "to": v, "name": rf"$\bad{u}^$", "directed": u == 1}
        for u, v in description["edges"]
    ]
    nodes = {
        node: {"x": node // 4, "y": node % 4, "label": f"town {node}"} for node in range(1, 19)
    }
    network = mfncli.Network(**{**description, "edges": edges}, nodes=nodes, name="$x^$")
    figure = mfncli.plot(mfncli.importance(network, 1), tmp_path / "out.png")
    figure.draw_without_rendering()
    boxes = [text.get_window_extent() for text in figure.axes[0].texts if text.get_text()]
    assert len(boxes) > 20
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_missing_extra_is_one_line(run, bridge, monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib", None)
    done = run("solve", bridge, "--plot=out.png", code=2)
    assert (done.stdout, done.stderr.count("\n")) == ("", 1)
    assert "[plot]" in done.stderr


def test_an_unknown_kind_of_picture(run, bridge):
    assert ".png, .svg or .pdf" in run("solve", bridge, "--plot=out.gif", code=2).stderr


def test_a_notebook_gets_a_table():
    html = mfncli.solve(mfncli.Network([(1, 2)], states=[0.25, 0.75], name="<b>$x$"))._repr_html_()
    assert "<td>0.75</td>" in html
    assert "&lt;b&gt;<span>$</span>x" in html


def shaded(axes, d, value):
    return any(path.contains_point((d, value)) for path in axes.collections[0].get_paths())


@pytest.mark.parametrize("how", [{}, {"method": "sample", "samples": 20_000}], ids=str)
@pytest.mark.parametrize("levels", [{"step": 2}, {"demand": [0, 2]}], ids=str)
def test_listed_levels_are_points_with_a_band_between_them(levels, how):
    # R_0 = 1, R_1 = 0.75 and R_2 = 0.25, of which R_1 isn't asked for.
    result = mfncli.solve(mfncli.Network([(1, 2), (1, 2)], states=[0.5, 0.5]), **levels, **how)
    figure = mfncli.plot(result)
    left, right = figure.axes
    assert figure.get_suptitle().endswith(f"({result.status} at the points)")
    assert {line.get_linestyle() for line in (*left.lines, *right.lines)} == {"None"}
    assert [shaded(left, 1, R) for R in (0.2, 0.3, 0.75, 0.99)] == [False, True, True, True]
    assert [shaded(right, 1, Q) for Q in (0.01, 0.25, 0.7, 0.8)] == [True, True, True, False]
