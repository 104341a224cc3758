"""A load file, as people save it."""

import datetime
import io

import openpyxl
import pytest

import mfncli
from mfncli import InputError, Network
from mfncli.formats.loading import load_hours

SHARES, AMOUNTS = [0.25, 0.5, 0.725, 1.0], [3.0, 7.25, 950.0, 1200.5]
PLANT = {"capacity": 10, "availability": 0.75, "units": 2}


def read(save, content, decimal=None):
    loads, warnings = load_hours(save("load.csv", content), decimal)
    return loads.amounts, loads.are_shares, " ".join(warnings)


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize(
    "text",
    [
        "0.25\n0.5\n0.725\n1",
        "load\n0.25\n0.5\n0.725\n1\n\n\n",
        "\ufeffShare of peak\r\n0,25\r\n0,5\r\n0,725\r\n1\r\n",
        '"load"\n"0,25"\n"0,5"\n"0,725"\n"1,0"\n',
        "Hourly load, 2024\n\nload\n0.25\n0.5\n# summer\n0.725\n1\n",
        "# load\n2.5e-01\n5.0e-01\n7.25e-01\n1.0e+00\n",
        "25%\n50 %\n72,5%\n100%\n",
        "Load (%)\n25\n50\n72.5\n100\n",
        "load\n%\n25\n50\n72.5\n100\n",
        "load\n\n0.25\n\n0.5\n\n0.725\n\n1\n\n",
        "load\n0.25\n0.5\nload\n0.725\n1\n",
        "hour,load\n1,0.25\n2,0.5\n\n3,0.725\n4,1\n",
        ",0\n0,0.25\n1,0.5\n2,0.725\n3,1.0\n",
        '"x"\n"1",0.25\n"2",0.5\n"3",0.725\n"4",1\n',
        "Stunde;Load\n1;0,25\n2;0,5\n3;0,725\n4;1\n",
        "```\nload\n0.25\n0.5\n0.725\n1\n```\n",
        "load;\n0,25;\n0,5;\n0,725;\n1;\n",
        "| load |\n|---|\n| 0.25 |\n| 0.5 |\n| 0.725 |\n| 1 |\n",
    ],
)
def test_shares(save, text):
    assert read(save, text) == (SHARES, True, "")


@pytest.mark.parametrize(
    "content",
    [
        "3\n7.25\n950\n1200.5\n",
        "Load, MW\n3,0\n7,25\n950,0\n1200,5\n",
        "load\n3\n7,25\n950\n1.200,5\n",
        "load\nMW\n3\n7.25\n950\n1,200.5\n",
        "load\n3\n7,25\n950\n1 200,5\n",
        "Time,Load (MW),Price\n1 Jan 00:00,3,9\n1 Jan 01:00,7.25,9\nx,950,9\ny,1200.5,9\n",
        "hour\tMW\n1\t3\n2\t7.25\n3\t950\n4\t1200.5\n",
        "hour,load\nh,MW\n1,3\n2,7.25\n3,950\n4,1200.5\n",
        "Year,2024\nhour,load\n1,3\n2,7.25\n3,950\n4,1200.5\n",
        "hour load\n1 3\n2 7.25\n3 950\n4 1200.5\n",
        workbook(a=[[None, each] for each in AMOUNTS]),
        workbook(nodes=[["node", "demand"], [1, 5]], Load=[["MW"], *zip(AMOUNTS)]),
        workbook(
            a=[
                ["when", "load"],
                *([datetime.datetime(2024, 1, 1, i), each] for i, each in enumerate(AMOUNTS)),
            ]
        ),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_amounts(save, content):
    assert read(save, content) == (AMOUNTS, False, "")


@pytest.mark.parametrize("header", ["hour,load", "hour,MW", "hour load"])
def test_hours_of_the_day_are_no_whole_parts(save, header):
    rows = [f"{i % 24 + 1}{header[4]}530" for i in range(72)]
    assert read(save, "\n".join([header, *rows]))[0] == [530] * 72


def test_the_decimal_mark_settles_a_doubt(save):
    assert read(save, "load\n950\n1,200\n", "point")[0] == [950, 1200]
    assert read(save, "load\n950\n1.200\n", "comma")[0] == [950, 1200]
    assert read(save, "1,5\n2,5\n3,5\n", "comma")[0] == [1.5, 2.5, 3.5]


def test_percentages_above_100_are_still_shares(save):
    assert read(save, "0\n50%\n110%\n") == ([0, 0.5, 1.1], True, "")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no load in it"),
        ("hour,load\nTotal,0\n", "no load in it"),
        ("load\n", "no load in it"),
        ("load\n5\n\n6\n7\n", "line 3: the hour has no load"),
        ('load\n""\n6\n7\n', "line 2: the hour has no load"),
        ("NA\n6\n7\n", "line 1: the hour has no load, only 'NA'"),
        ("load\n5\n--\n7\n", "line 3: the hour has no load"),
        ("hour,load\n1,\n2,6\n", "line 2, column B: the hour has no load"),
        ("hour,load\n1,\n2,\n", "line 2, column B: the hour has no load"),
        ("load\n#DIV/0!\n6\n7\n", "line 2: the load must be a number"),
        ("load\n5\n#N/A\n7\n", "line 3: the load must be a number"),
        ("load\nabout 5\n6\n7\n", "line 2: the load must be a number"),
        ("5 MW\n6\n7\n", "line 1: the load must be a number"),
        ("load\n-5\n6\n", "line 2: the load is negative"),
        ("50%\n0.6\n", "line 2: some loads are percentages"),
        ("load\n950\n1,200\n", "line 3: load '1,200' is ambiguous"),
        ("load\n950\n1.200\n", "line 3: load '1.200' is ambiguous"),
        ("1,530\n2,610\n3,590\n", "an hour and its load, or one number"),
        ("1,0.5\n2,0.6\n", "there are 2 columns"),
        ("5,6,7,8\n", "there are 4 columns"),
        ("load,demand\n5,6\n7,8\n", "line 1: there are 2 columns"),
        ("hour,load\n1,0,5\n2,0,6\n", "decimal comma needs quotes"),
        (workbook(a=[["load"], [5], ["#REF!"]]), "cell A3: the cell holds the error"),
        (workbook(a=[["load"], [5], [None], [6], [7]]), "row 3: the hour has no load"),
        (workbook(a=[[5]], b=[[6]]), "title the one to read 'load'"),
    ],
    ids=lambda content: content if isinstance(content, str) else "xlsx",
)
def test_refusals(save, content, message):
    with pytest.raises(InputError, match=message) as caught:
        read(save, content)
    assert caught.value.file == "load.csv"


@pytest.mark.parametrize(
    ("text", "hours", "warning"),
    [
        ("0.5\n0.9\n1.05\n", 3, "all are read as amounts"),
        ("Load (MW)\n0.5\n0.9\n", 2, "read as shares"),
        ("2\n3\n4\n5\n14\n", 5, "the sum of the others"),
        ("0\n" + "5\n" * 8760, 8761, "is the first a header"),
        ("hour\n1\n2\n3\n4\n", 4, "count up one by one"),
        ("hour,price\n1,5\n2,7\n", 2, "'price' is read as the load"),
        ("load\n5\n#6\n7\n", 2, "line 3 is skipped"),
        ("hour,load\n1,5\n2,5\nMean,5\nPeak,5\n", 2, "line 5 is skipped"),
        ("time,load\n00:00,5\n00:15,6\n", 2, "less than an hour apart"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_warnings(save, text, hours, warning):
    amounts, _, warnings = read(save, text)
    assert len(amounts) == hours
    assert warning in warnings


@pytest.mark.parametrize("text", ["20\n10\n5\n", "1\n0,5\n0,25\n", "100%\n50%\n25%\n"])
def test_a_year_of_three_hours(save, text):
    # Pr(0, 10, 20 MW) = 1/16, 6/16, 9/16.
    town = Network([], nodes={"town": {"demand": 20, "supply": PLANT}})
    found = mfncli.adequacy(town, save("load.csv", text))
    assert (found.hours, found.lole) == (3, pytest.approx(7 / 16 + 1 / 16 + 1 / 16))
    assert found.eens == pytest.approx((20 + 6 * 10 + 10 + 5) / 16)
