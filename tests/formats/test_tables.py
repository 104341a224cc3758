import datetime
import io
import zipfile

import openpyxl
import pytest

import mfncli
from mfncli import InputError
from mfncli.model import limits

ROWS = [
    ["from", "to", "capacity", "availability", "note"],
    ["Malmö", "010", 2.5, 0.9, "a, b"],
    ["010", 101, 1000, 0.995, ""],
    [101, "NO", 4, 0.5, ""],
    ["1e3", "NO", 4, 1, ""],
]
CLEAN = """\
from,to,capacity,availability,note
Malmö,010,2.5,0.9,"a, b"
010,101,1000,0.995,
101,NO,4,0.5,
1e3,NO,4,1,
"""
SEMICOLONS = CLEAN.replace(",", ";").replace(".", ",")
EXPECTED = mfncli.Network(
    [dict(zip(ROWS[0][:4], row, strict=False)) for row in ROWS[1:]], source="Malmö", sink="NO"
).edges


def load(path, **options):
    return mfncli.load(path, source="Malmö", sink="NO", **options)


@pytest.mark.parametrize(
    "content",
    [
        *(CLEAN.encode(codec) for codec in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\r"),
        CLEAN.rstrip(),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " , "),
        CLEAN.replace("Malmö,", '"Malmö" ,'),
        SEMICOLONS,
        "sep=;\n" + SEMICOLONS,
        SEMICOLONS.replace("0,9;", "90 %;").replace("0,995", "99,500%").replace(";1;", ";1,000;"),
        SEMICOLONS.replace("2,5", "2,500").replace(";4;", ";4,0;").replace("101", "101,0"),
        SEMICOLONS.replace("1000", "1.000,0"),
        SEMICOLONS.replace("1000", "1,000E+03"),
        CLEAN.replace("2.5", "2.500").replace("1000", "1 000").replace("\n101", "\n101.0"),
        CLEAN.replace("from,to,capacity", "FROM,To, Capacity"),
        CLEAN.replace("from,to", "Source,Target"),
        "Grid data, 2026\n,,,\n\n" + CLEAN + "\n,,,,\n# the end\n",
        "".join(f",{line},\n\n" for line in CLEAN.splitlines()),
    ],
)
@pytest.mark.parametrize("name", ["net.CSV", "net.txt"])
def test_a_table_as_people_save_it(save, name, content):
    assert load(save(name, content)).edges == EXPECTED


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            CLEAN.replace("1000", '"1,000"'),
            "line 3, column C: capacity '1,000' is ambiguous.*--decimal",
        ),
        (SEMICOLONS.replace("1000", "1.000"), "line 3, column C: .*ambiguous"),
        (CLEAN.replace("2.5", "2,5"), "line 2: the row has 6 cells.*decimal comma"),
        (CLEAN.replace("0.995", "99.5"), "line 3, column D: .*write 99.5%"),
        (CLEAN.replace("0.995", ""), "line 3: .*no probability.*--availability"),
        (CLEAN.replace("availability", "Availability (%)"), 'line 2: .*--column "availability='),
        (CLEAN.replace("1000", "n/a"), "line 3, column C: .*must be a number"),
        (CLEAN.replace("1000", ""), "line 3, column D: .*needs a capacity"),
        (CLEAN + "Oslo,,1010.5\n", "line 6: .*has no .to."),
        (CLEAN.replace('b"', "b"), "line 2: a quote isn't closed"),
        (CLEAN.replace("note", "Capacity"), "line 1: 'capacity' is there twice"),
        (CLEAN.replace("from", "From Bus"), "no header row.*'From Bus'.*--column"),
        ("", "empty"),
    ],
)
def test_what_is_unclear_is_refused(save, content, message):
    with pytest.raises(InputError, match=f"^net.csv.*{message}"):
        load(save("net.csv", content))


@pytest.mark.parametrize(("decimal", "capacity"), [("point", 1000), ("comma", 1)])
def test_the_decimal_mark_settles_it(save, decimal, capacity):
    path = save("net.csv", "from;to;capacity\nMalmö;NO;1,000\n")
    assert load(path, decimal=decimal, availability=1).d_max == capacity


def test_a_files_own_headers(run, save):
    path = save("net.csv", "A,B,MW,Rate,Hours,capacity,Direction\n1,2,175,2,120,9,x\n")
    names = {
        "from": "A",
        "to": "b",
        "capacity": "MW",
        "failures_per_year": "Rate",
        "repair_hours": "Hours",
    }
    network = mfncli.load(path, columns=names)
    assert network.edges[0].states.capacities == (0, 175)
    assert network.edges[0].states.probabilities[0] == pytest.approx(240 / 9000)
    assert "'Direction' is ignored" in network.warnings[0]
    shown = run(
        "info", path, *(f"--column={field}={header}" for field, header in names.items())
    ).stdout
    assert "column C, 'MW'" in shown
    with pytest.raises(InputError, match="no 'MVV' for capacity"):
        mfncli.load(path, columns={**names, "capacity": "MVV"})


def test_every_field(save):
    text = (
        "name,from,to,directed,units,p0,p2,states\nx,1,2,yes,2,0.5,0.5,\n,2,3,,,,,\n"
        ",1,3,0,,,,0:0.25;7:0.75\n"
    )
    first, second, third = mfncli.load(save("net.csv", text), states=[0, 1], directed=True).edges
    assert (first.name, first.states) == ("x", mfncli.Distribution((0, 2, 4), (0.25, 0.5, 0.25)))
    assert (second.name, second.directed, second.states.capacities) == ("a2", True, (1,))
    assert (third.directed, third.states.capacities) == (False, (0, 7))


def workbook(**sheets):
    book = openpyxl.Workbook()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(content := io.BytesIO())
    return content.getvalue()


@pytest.mark.parametrize("name", ["net.xlsx", "net"])
def test_a_workbook(save, name):
    rows = [["Lines"], [], *([None, *row] for row in ROWS)]
    rows[4][2] = 101.0
    assert load(save(name, workbook(notes=[["x"]], lines=rows))).edges == EXPECTED


def test_choosing_a_sheet(save):
    path = save("net.xlsx", workbook(old=ROWS[:2], new=ROWS))
    with pytest.raises(InputError, match="--sheet"):
        load(path)
    assert load(path, sheet="New").edges == load(path, sheet="3").edges == EXPECTED


@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("=1+1", "no saved value"),
        (datetime.date(2026, 5, 2), "date"),
        ("#REF!", "error #REF!"),
        ("1,000", "ambiguous"),
    ],
)
def test_cells_that_would_be_misread(save, cell, message):
    path = save("net.xlsx", workbook(lines=[["from", "to", "units"], ["Malmö", "NO", cell]]))
    with pytest.raises(InputError, match=f"sheet 'lines', cell C2: .*{message}"):
        load(path, states=[0, 1])


def test_entities_in_a_workbook_are_not_expanded(save):
    changed = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(workbook(lines=ROWS))) as old,
        zipfile.ZipFile(changed, "w") as new,
    ):
        for name in old.namelist():
            data = old.read(name)
            if b">NO<" in data:
                data = b'<!DOCTYPE x [<!ENTITY e "NO">]>' + data.replace(b">NO<", b">&e;<")
            new.writestr(name, data)
    with pytest.raises(InputError, match="Entities"):
        load(save("net.xlsx", changed.getvalue()))


@pytest.mark.parametrize(
    ("name", "limit"), [("net.csv", "EDGES"), ("net.xlsx", "EDGES"), ("net.xlsx", "UNPACKED_BYTES")]
)
def test_limits(save, monkeypatch, name, limit):
    monkeypatch.setattr(limits, limit, 3)
    with pytest.raises(InputError, match="limit"):
        load(save(name, CLEAN if name.endswith("csv") else workbook(lines=ROWS)))
