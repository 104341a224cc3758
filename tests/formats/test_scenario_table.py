"""Scenario tables as people write them."""

import openpyxl
import pytest

import mfncli

EDGES = [
    {"from": 1, "to": 2, "name": "main", "states": [0.1, 0.3, 0.6]},
    {"from": 1, "to": 2, "name": "spare", "capacity": 1, "availability": 0.5},
]
NETWORK = mfncli.Network(EDGES)
EXPECTED = {"base": 0.95, "worn": 0.6, "new": 0.995}  # R_1


def read(save, text, network=NETWORK, **options):
    return mfncli.study(network, scenarios=save("s.csv", text), demand=1, **options)


def values(found):
    return pytest.approx([result.reliability(1) for result in found.results], rel=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        'id,main,spare\nbase,,\nworn,0.5,0.2\nnew,"0.01,0.09,0.9",\n',
        "\ufeffID;Main;SPARE\r\nbase;NA;-\r\nworn;0,5;20 %\r\nnew;0,99;\r\n",
        "Outages\n\n# by hand\nid\ta1\ta2\nbase\nworn\t50%\t[0.8, 0.2]\nnew\t0:0.01,7:0.99\t\n",
        "|id|main|spare|\n|--|---|---|\n|base| | |\n|worn|.5|2e-1|\n|new|0.01 0.99| |\n",
        ",main,spare\nbase,,\nworn,0.5,0.2\nnew,0.99,\n",
        ",id,main,spare,\n0,base,,,\n1,worn,0.5,0.2,\n2,new,0.99,,\n",
        "# id main spare\nbase NA NA\nworn 0.5 0.2\nnew 0.99 NA\n",
    ],
)
def test_spellings(save, text):
    found = read(save, text)
    assert (list(found.ids), found.warnings) == (list(EXPECTED), ())
    assert list(EXPECTED.values()) == values(found)


def test_a_workbook(tmp_path):
    book = openpyxl.Workbook()
    for row in [["id", "main", "spare"], ["base"], ["worn", 0.5, 0.2], ["new", "0.01,0.99"]]:
        book.active.append(row)
    book.save(path := tmp_path / "s.xlsx")
    assert list(EXPECTED.values()) == values(mfncli.study(NETWORK, scenarios=path))
    book.active["C3"] = "#DIV/0!"
    book.save(path)
    with pytest.raises(mfncli.InputError, match="cell C3"):
        mfncli.study(NETWORK, scenarios=path)


def test_columns_from_python():
    columns = {"id": list(EXPECTED), "main": [None, 0.5, 0.99], "spare": [float("nan"), 0.2, None]}
    assert list(EXPECTED.values()) == values(mfncli.study(NETWORK, scenarios=columns))


@pytest.mark.parametrize(
    ("text", "options", "expected"),
    [
        ('spare\n"0,1"\n0.5\n', {}, 1),
        ("id;spare\na;0,1\n", {}, 0.91),
        ("spare\n0,1\n0,25\n", {}, 0.91),
        ("spare\n0,1\n", {"decimal": "comma"}, 0.91),
        ("spare\n0,1\n", {"decimal": "point"}, 1),
        ('spare\n"1,3,6"\n', {"normalize": True}, 0.99),
    ],
)
def test_a_comma_may_part_states_or_decimals(save, text, options, expected):
    assert read(save, text, **options).results[0].reliability(1) == pytest.approx(expected)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("id,main\na,0.5\nb,1.5\n", "s.csv, line 3, column B: main: availability 1.5 is above 1"),
        ("id,main\na,high\nb,0.5\nc,0.5\n", "line 2, column B: main: availability must be a"),
        ('id,main\na,"0.5,0.6"\n', "line 2, column B: main: the probabilities add up to 1.1"),
        ('id,main\na,"1:0.5,1.0:0.5"\n', "line 2, column B: main: the capacity 1.0 is repeated"),
        ('id,main\na,"0,1"\n', "line 2, column B: main: '0,1' is ambiguous"),
        ("id,main\na,0.5,0.5\n", "line 2: .* need quotes"),
        ("id,mian\na,0.5\n", "line 1: column B: .* 'mian'; did you mean 'main'"),
        ("name,mian\nmain,0.5\n", "line 1: column A: there is no component or risk 'name'"),
        ("id,main,notes\na,0.5,\n", "column C: there is no component or risk 'notes'"),
        ("id,main,a1\na,0.5,0.5\n", "column B and column C both give edge a1"),
        ("main,,spare\n0.5,0.5,0.5\n", "column B has values, but no header"),
        ("id,main\na,0.5\na,0.6\n", "line 3, column A: another scenario has the id 'a'"),
        ("weight,main\n1,0.5\n,0.6\n", "line 3, column A: the scenario has no weight"),
        ("weight,main\n1,0.5\n-1,0.6\n", "line 3, column A: the weight is negative"),
        ('weight,main\n"1,000",0.5\n', "line 2, column A: weight '1,000' is ambiguous"),
        ("weight,main\n0,0.5\n", "every weight is 0"),
        ("id,weight\nmixture,1\n", "kept for the weighted mean"),
        ("id,main\n,%\na,0.5\n", "row of units"),
        ("id,main\n", "no scenario"),
        ("\n", "empty"),
    ],
)
def test_faults_are_named(save, text, message):
    with pytest.raises(mfncli.InputError, match=message):
        read(save, text)


def test_a_name_that_fits_two(save):
    network = mfncli.Network([{**EDGES[0], "name": "2"}], nodes={2: {"capacity": 1}})
    with pytest.raises(mfncli.InputError, match="'2' fits both edge a1 and node 2"):
        read(save, "2\n0.5\n", network)
    assert values(read(save, "a1,node 2\n0.5,0.5\n", network)) == [0.25]


@pytest.mark.parametrize(
    ("text", "count", "warning"),
    [
        ("id,weight\na,0.5\nb,0.5\nTotal,1\n", 2, "line 4 is skipped, as a row of totals"),
        ("id,main\n#1,0.5\n#b,0.5\naverage,0.5\n", 2, "line 3 is skipped, as commented out"),
        ("```\nid,main\na,0.5\n```\nAs asked.\n", 1, "ends at the Markdown fence in line 4"),
        ("id,main\na,0.5\nSource: the depot\n", 2, "line 3 is read as a scenario"),
        ("main,spare\n,\n0.5,0.5\n", 1, "the blank above line 3 isn't counted"),
    ],
)
def test_no_row_is_dropped_in_silence(save, text, count, warning):
    found = read(save, text)
    assert len(found.ids) == count
    assert [warning in each for each in found.warnings] == [True]
