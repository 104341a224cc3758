import dataclasses
import itertools

import networkx as nx
import numpy as np
import pytest
from matplotlib.container import ErrorbarContainer
from scipy.spatial.distance import pdist

import mfncli
from mfncli.plotting import layout


def unit(capacity, availability, **more):
    return {"capacity": capacity, "availability": availability, **more}


def marks(figure, kind):
    (found,) = [each for each in figure.axes[0].collections if each.get_gid() == kind]
    return found


def legend(figure):
    return [text.get_text() for text in figure.axes[0].get_legend().texts]


@pytest.fixture
def valley():
    return mfncli.Network(
        [{"from": "dam", "to": to, **unit(100, 0.99)} for to in ("town", "mill")],
        nodes={
            "dam": {"supply": [unit(80, 0.9, name=r"$\big^$"), unit(20, 0.8)], **unit(200, 0.999)},
            "town": {"demand": 60},
            "mill": {"demand": 15},
        },
    )


def test_supplies_and_demands_have_their_sizes_and_colours(valley, tmp_path):
    figure = mfncli.plot(mfncli.importance(valley, 75), tmp_path / "out.png")
    assert legend(figure) == ["supply: 20 to 80, by area", "demand: 15 to 60, by area"]
    town, mill = marks(figure, "demand").get_sizes()
    assert town == pytest.approx(4 * mill)
    supplies = marks(figure, "supply")
    idle, vital = supplies.get_sizes()
    assert vital == pytest.approx(4 * idle)
    grey, red = supplies.get_facecolors()
    assert grey[0] == grey[1] == grey[2]
    bars = {
        label.get_text(): bar
        for label, bar in zip(figure.axes[1].get_yticklabels(), figure.axes[1].patches, strict=True)
    }
    assert tuple(red) == bars[r"\$\big^\$: supply at dam"].get_facecolor()


def test_a_source_beside_demands_and_a_sink_that_picks_among_them():
    nodes = {2: {"demand": 1}, 3: {"demand": 5}}
    network = mfncli.Network([(1, 2), (1, 3)], states=[0.1, 0.9], nodes=nodes, source=1, sink=2)
    figure = mfncli.plot(mfncli.importance(network, 1))
    assert legend(figure) == ["source", "demand: 1"]
    assert len(marks(figure, "demand").get_offsets()) == 1


@pytest.mark.parametrize("count", [1, 25])
def test_one_node_keeps_its_supplies_apart(count, tmp_path):
    supply = [unit(i + 1, 0.9) for i in range(count)]
    network = mfncli.Network([], nodes={"town": {"demand": count, "supply": supply}})
    figure = mfncli.plot(mfncli.importance(network, count), tmp_path / "out.png")
    spots = [*marks(figure, "supply").get_offsets(), *marks(figure, "demand").get_offsets()]
    assert len(spots) == count + 1
    assert pdist(figure.axes[0].transData.transform(np.array(spots))).min() > 20


def test_a_supply_with_no_limit(tmp_path):
    nodes = {1: {"supply": [unit(float("inf"), 0.5), unit(1, 0.5)]}, 2: {"demand": 1}}
    network = mfncli.Network([(1, 2)], states=[0.1, 0.9], nodes=nodes)
    figure = mfncli.plot(mfncli.importance(network, 1), tmp_path / "out.png")
    assert legend(figure)[0] == "supply: 1 to no limit, by area"
    assert np.isfinite(marks(figure, "supply").get_sizes()).all()


@pytest.mark.parametrize(("availability", "scale"), [(0.7, "linear"), (1 - 1e-7, "log")])
def test_bars_show_beside_four_that_dwarf_them(availability, scale):
    edges = [(1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (5, 6), (6, 7), (6, 7), (6, 7)]
    network = mfncli.Network(edges, states=[1 - availability, availability])
    figure = mfncli.plot(mfncli.importance(network, 1))
    figure.draw_without_rendering()
    axes = figure.axes[1]
    ends = [axes.transData.transform((bar.get_width(), 0))[0] for bar in axes.patches]
    assert (axes.get_xscale(), len(ends)) == (scale, 9)
    assert axes.bbox.x0 + 5 < min(ends) < max(ends) < axes.bbox.x1
    assert not any(isinstance(each, ErrorbarContainer) for each in axes.containers)


def test_an_estimate_shows_its_intervals(valley):
    found = mfncli.importance(valley, 15, method="sample", samples=2000)
    axes = mfncli.plot(found).axes[1]
    (errors,) = [each for each in axes.containers if isinstance(each, ErrorbarContainer)]
    drawn = np.array(errors.lines[2][0].get_segments())[:, :, 0]
    ranked = [found.components[i] for i in found.ranking() if found.components[i].birnbaum]
    assert drawn == pytest.approx(np.array([(c.birnbaum_low, c.birnbaum_high) for c in ranked]))
    assert "99% intervals" in axes.get_title("left")


def test_a_thousand_demands_leave_room_for_the_rest():
    edges = [{"from": i // 2, "to": i, **unit(1000, 0.9999)} for i in range(2, 1002)]
    nodes = {1: {"supply": 1000}} | {i: {"demand": 1} for i in range(2, 1002)}
    figure = mfncli.plot(mfncli.importance(mfncli.Network(edges, nodes=nodes), 900))
    axes = figure.axes[0]
    areas = marks(figure, "demand").get_sizes()
    assert len(areas) == 1000
    assert areas.sum() * (figure.dpi / 72) ** 2 < 0.05 * axes.bbox.width * axes.bbox.height
    labels = [text for text in axes.texts if text.get_text()]
    assert "a1" in [label.get_text() for label in labels]
    boxes = [each.get_window_extent() for each in (*labels, axes.get_legend())]
    assert not any(a.overlaps(b) for a, b in itertools.combinations(boxes, 2))


def test_a_large_grid_unfolds_though_every_node_is_wired_to_the_sink():
    mesh = nx.grid_2d_graph(25, 20)
    edges = [(str(u), str(v)) for u, v in mesh.edges] + [(str(u), "t") for u in mesh]
    at = layout.arrange(mfncli.Network(edges, states=[0.1, 0.9], source="(0, 0)", sink="t")).nodes
    drawn = np.array([at[str(node)] for node in mesh])
    assert np.corrcoef(pdist(drawn), pdist(list(mesh)))[0, 1] > 0.98
    assert at["t"][0] > drawn[:, 0].max()


def test_the_ends_of_commodities_are_marked():
    goods = [{"source": 1, "sink": 2, "demand": 1}, {"source": 2, "sink": 3, "demand": 1}]
    edges = [(1, 2), (2, 3), (3, 4)]
    found = mfncli.importance(mfncli.Network(edges, states=[0.1, 0.9]), 1)
    network = mfncli.Network(edges, states=[0.1, 0.9], commodities=goods)
    figure = mfncli.plot(dataclasses.replace(found, network=network))
    assert legend(figure) == ["source", "sink", "source and sink"]
    assert "2 (k1, k2)" in [text.get_text() for text in figure.axes[0].texts]


def test_labels_stay_inside_the_picture(tmp_path):
    ends = ["Port Hub", "Port Yard", "Hub Yard", "Hub Köln", "Yard Köln"]
    goods = [
        {"name": "steel", "source": "Port", "sink": "Köln", "demand": 1},
        {"name": "grain", "source": "Hub", "sink": "Yard", "demand": 1},
    ]
    network = mfncli.Network([each.split() for each in ends], states=[0.1, 0.9], commodities=goods)
    figure = mfncli.plot(mfncli.importance(network, None), tmp_path / "out.png")
    figure.set_dpi(150)
    figure.draw_without_rendering()
    starts = {text.get_text(): text.get_window_extent().x0 for text in figure.axes[0].texts}
    assert {"Port (steel)", "Köln (steel)"} <= starts.keys()
    assert min(starts.values()) > 0
