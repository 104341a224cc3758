"""One small network, written in every way that must read alike, and ways that must not pass."""

import bz2
import gzip
import io
import json
import lzma
import zipfile

import openpyxl
import pytest

import mfncli
from mfncli import InputError, Network
from mfncli.model import limits

ROWS = [("s", "a", 4, 0.9), ("a", "t", 3, 0.8), ("s", "t", 2, 0.5)]
HEADER = "from,to,capacity,availability\n"
BODY = "".join(",".join(map(str, row)) + "\n" for row in ROWS)
CLEAN = HEADER + BODY
EDGES = [dict(zip(HEADER.strip().split(","), row, strict=True)) for row in ROWS]
EXPECTED = Network(EDGES, source="s", sink="t").edges


def load(save, content, name="net.txt", **options):
    return mfncli.load(save(name, content), **{"source": "s", "sink": "t", **options})


def with_column(header, *cells, text=CLEAN):
    lines = zip(text.splitlines(), (header, *cells), strict=True)
    return "".join(f"{line},{cell}\n" for line, cell in lines)


def markdown(text):
    lines = [f"| {line.replace(',', ' | ')} |\n" for line in text.splitlines()]
    return "".join([lines[0], "|:--|--|--:|--|\n", *lines[1:]])


def zipped(**members):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.replace(",", " "),
        CLEAN.replace(",", "   "),
        "Flows from s to t\n" + CLEAN.replace(",", " "),
        "# " + CLEAN.replace(",", " "),
        "# " + CLEAN.replace(",", "\t"),
        "% " + CLEAN,
        "# from,to\n" + CLEAN,
        CLEAN.replace(",", " ").replace("0.9", "0.9 # the old main"),
        "from to capacity availability\n0 s a 4 0.9\n1 a t 3 0.8\n2 s t 2 0.5\n",
        '"from","to","capacity","availability"\n"1","s","a",4,0.9\n"2","a","t",3,0.8\n'
        '"3","s","t",2,0.5\n',
        CLEAN.replace("from,to", "u,v"),
        with_column("offset", "-1.0", "-1.0", "-1.0"),
        with_column("In service", 1998, 2004, 2011),
        CLEAN + CLEAN.splitlines()[0],
        markdown(CLEAN),
        with_column("note", '"two\nlines, with, some, commas"', "", ""),
        with_column("Type", "Undirected", "Undirected", "Undirected"),
        with_column("status", "in service", "active", "1"),
        json.dumps(EDGES),
        json.dumps(
            {
                "elements": {
                    "nodes": [{"data": {"id": name}} for name in "sat"],
                    "edges": [
                        {"data": {"source": u, "target": v, "capacity": c, "availability": p}}
                        for u, v, c, p in ROWS
                    ],
                }
            }
        ),
        "".join(
            f"{u} {v} {{'capacity': {c}, 'availability': np.float64({p})}}\n" for u, v, c, p in ROWS
        ),
        gzip.compress(CLEAN.encode(), mtime=0),
        bz2.compress(CLEAN.encode()),
        lzma.compress(CLEAN.encode()),
    ],
)
def test_reads_like_a_clean_file(save, content):
    network = load(save, content)
    assert (network.edges, network.warnings) == (EXPECTED, ())


@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (HEADER + ",,MW,\n" + BODY, "line 2 is skipped, as a row of units"),
        (HEADER + "-,-,[MW],[-]\n" + BODY, "units"),
        (HEADER + "node,node,MW,%\ns,a,4,90\na,t,3,80\ns,t,2,50\n", "units"),
        (CLEAN + "Total,,9,\n", "line 5 is skipped, as a row of totals"),
        (CLEAN.replace(",", " ") + "Total 9\n", "totals"),
        ("```csv\n" + CLEAN + "```\nThat is all, I think.\n", "line 6 is skipped, as a Markdown"),
        (CLEAN + "#a,t,9,0.5\n", "line 5 is skipped, as commented out"),
        (CLEAN + "// a,t,9,0.5\n", "commented out"),
        ("s,t,9,0.5\n" + CLEAN, "line 1 looks like an edge, but is above the header"),
        (with_column("Direction", "N", "S", "E"), '--column "directed=Direction"'),
        (with_column("br_status", 1, 0, 1), '--column "in_service=br_status"'),
        (with_column("state", "Open", "Closed", "Open"), "service flag"),
        (with_column("osmosis", "reverse", "", ""), "looks like a direction"),
        (with_column("Type", "Directed", "Undirected", "?"), "looks like a direction"),
        (with_column("two way", "yes", "", "yes"), "don't count as"),
        (with_column("Out of order?", "no", "broken", "no"), "service flag"),
        (with_column("Active?", "Y", "N", "Y"), "service flag"),
        (with_column("RepairHours", 5, 6, 7), '--column "repair_hours=RepairHours"'),
        (CLEAN + "**Total**,,9,\n", "totals"),
        (with_column("MTTR", 5, 6, 7), '--column "repair_hours=MTTR"'),
    ],
)
def test_reads_with_a_warning(save, content, warning):
    network = load(save, content)
    assert network.edges == EXPECTED
    assert [warning in each for each in network.warnings] == [True]


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (BODY, {}, "no header to say what column 3 is"),
        (BODY, {"columns": {"capacity": "MW"}}, "by its number"),
        ("3 3\ns a 4\na t 3\ns t 2\n", {}, "line 1: .*numbers of nodes and edges"),
        ("u,v\nv,t\ns,u\n", {}, "not like a header"),
        (CLEAN.replace(",", " ").replace(" 3 ", " "), {}, "line 3: .*write NA"),
        (CLEAN.replace(",", " ").replace("a t", "a b t"), {}, "line 3: .*needs quotes"),
        (CLEAN.replace("\ns,t", "\n,t"), {}, "line 4: .*has no 'from'"),
        (CLEAN.replace("\ns,t", "\n〃,t"), {}, "line 4, column A: .*ditto"),
        (
            "from,to,capacity,failures_per_year,repair_hours\n,,MW,1/yr,days\ns,t,1,2,3\n",
            {},
            "line 2: repair_hours is in 'days'",
        ),
        (
            with_column("state", "Open", "Closed", "Open"),
            {"columns": {"in_service": "state"}},
            "line 2, column E: .*valve",
        ),
        (",s,t\ns,0,1\nt,0,0\n", {}, "one triangle"),
        (",s,t\ns,0,1\nt,2,0\n", {"directed": False}, "isn't symmetric"),
        ("from,to,capacity,prob\ns,t,0,0.1\ns,t,5,0.8\n", {}, "line 2.*add up to 0.9"),
        ("*Vertices 2\n*Edges\n1 2\n", {}, "Pajek"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], {}, "can't be unpacked"),
        (CLEAN, {"node_names": "label"}, "no use for --node-names"),
    ],
)
def test_what_is_unclear_is_refused(save, content, options, message):
    with pytest.raises(InputError, match=f"^net.txt.*{message}"):
        load(save, content, **options)


def test_a_list_without_a_header_goes_by_column_numbers(save):
    columns = {"capacity": 3, "availability": 4}
    for text in (BODY, BODY.replace(",", " "), "# made by hand\n" + BODY.replace(",", "\t")):
        assert load(save, text, columns=columns).edges == EXPECTED


def test_an_archive_of_one_file(save, monkeypatch):
    assert load(save, zipped(a=CLEAN), "net.csv.zip").edges == EXPECTED
    with pytest.raises(InputError, match="2 files"):
        load(save, zipped(a=CLEAN, b=CLEAN), "net.zip")
    monkeypatch.setattr(limits, "FILE_BYTES", 500)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        load(save, gzip.compress(CLEAN.encode() + b"\n" * 999))


@pytest.mark.parametrize(
    ("header", "cells", "options", "arrows"),
    [
        ("oneway", ("yes", "no", "-1"), {}, ["sa", None, "ts"]),
        ("bidirectional", ("yes", "no", "yes"), {}, [None, "at", None]),
        ("kind", ("one-way", "two-way", "Directed"), {"directed": True}, ["sa", None, "st"]),
        ("Type", ("Directed",) * 3, {"directed": False}, [None] * 3),
        ("oneway", ("yes",) * 3, {"columns": {"directed": ""}}, [None] * 3),
    ],
)
def test_directions(save, header, cells, options, arrows):
    network = load(save, with_column(header, *cells), **options)
    assert [edge.tail + edge.head if edge.directed else None for edge in network.edges] == arrows


def test_a_street_that_is_listed_both_ways_is_not_doubled(save):
    text = "u,v,capacity,oneway\ns,t,5,False\nt,s,5,False\ns,t,1,True\n"
    assert "pass --directed" in load(save, text, availability=1).warnings[0]
    network = load(save, text, availability=1, directed=True)
    assert (network.d_max, network.warnings) == (6, ())


def test_an_edge_that_is_out_of_service_keeps_its_number(save):
    text = with_column("out of service", "no", "yes", "").replace("0.8", "")
    edges = load(save, text).edges
    assert (edges[0], edges[1].states.capacities, edges[2]) == (EXPECTED[0], (0,), EXPECTED[2])


def test_a_row_for_each_state_with_parallel_edges(save):
    text = "from,to,capacity,P\ns,t,0,0.5\ns,t,1,0.5\ns,t,2,25%\ns,t,0,75%\ns,t,4,1\n"
    states = [edge.states for edge in load(save, text).edges]
    assert states == [
        mfncli.Distribution((0, 1), (0.5, 0.5)),
        mfncli.Distribution((0, 2), (0.75, 0.25)),
        mfncli.Distribution((4,), (1,)),
    ]


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (",s,a,t\ns,0,4,2\na,4,0,3\nt,2,3,0\n", {}),
        ("x;s;a;t\ns;;4,0;2\na;;;3\nt;;;\n", {"directed": False}),
        ('"s" "a" "t"\n"s" NA 4 2\n"a" 4 NA 3\n"t" 2 3 NA\n', {}),
        ("s,a,t\n0,4,2\n4,0,3\n2,3,0\n", {}),
        (",s,a,t,Total\ns,0,4,2,6\na,4,0,3,7\nt,2,3,0,5\nTotal,6,7,5,18\n", {}),
        ("from,a,t\ns,4,2\na,,3\n", {"directed": False}),
    ],
)
def test_a_matrix(save, content, options):
    edges = load(save, content, availability=0.5, **options).edges
    assert [(e.tail + e.head, e.directed, e.states.capacities) for e in edges] == [
        ("sa", False, (0, 4)),
        ("st", False, (0, 2)),
        ("at", False, (0, 3)),
    ]


def test_an_adjacency_matrix_takes_the_states_given(save):
    network = load(save, "0 1\n1 0\n", source=1, sink=2, states=[0.5, 0, 0.5])
    assert (network.m, network.d_max) == (1, 2)
    assert "numbered 1 to 2" in network.warnings[0]


def workbook(change):
    book = openpyxl.Workbook()
    for row in [HEADER.strip().split(","), *ROWS]:
        book.active.append(row)
    change(book.active)
    book.save(content := io.BytesIO())
    return content.getvalue()


def test_a_hidden_row_is_warned_of(save):
    content = workbook(lambda sheet: setattr(sheet.row_dimensions[3], "hidden", True))
    network = load(save, content, "net.xlsx")
    assert (network.edges, network.warnings[0][:19]) == (EXPECTED, "row 3: it is hidden")


def test_a_bad_number_in_a_workbook_names_its_cell(save):
    with pytest.raises(InputError, match=r"cell D3: .*99.5 is above 1"):
        load(save, workbook(lambda sheet: sheet.cell(3, 4, 99.5)), "net.xlsx")


def test_an_edge_that_is_merged_over_two_rows_is_one(save):
    def spread(sheet):
        sheet["E5"] = "a second note"
        for letter in "ABCD":
            sheet.merge_cells(f"{letter}4:{letter}5")

    assert load(save, workbook(spread), "net.xlsx").edges == EXPECTED


@pytest.mark.parametrize("rows", ["s,t,5,0.2\ns,t,9,0.7\n", "s,t,0,0.3\ns,t,9,0.9\n"])
def test_parallel_edges_that_may_be_states_are_warned_of(save, rows):
    assert "states of one edge" in load(save, HEADER + rows).warnings[0]


@pytest.mark.parametrize(
    ("text", "source", "ends"),
    [
        ("source,t,3\nsource,target,1\ntarget,t,2\n", "source", 3),
        ("from,to,3\n#1 Well,t,3\na,t,1\nb,t,2\n", "#1 Well", 3),
        ("from,to,3\ns,t,3\ns,t,1\nAll Saints,Depot,2\n", "s", 3),
    ],
)
def test_names_that_look_like_something_else(save, text, source, ends):
    assert load(save, text, source=source, columns={"capacity": 3}, availability=1).m == ends


def test_numpy_with_a_header_of_its_own_separator(save):
    for text in ("# from,to,capacity\n1 2 4\n", "# from to capacity\n1,2,4\n"):
        assert load(save, text, source=1, sink=2, availability=1).d_max == 4


def test_tntp_goes_by_its_header(save):
    text = "<END OF METADATA>\n~\tinit_node\tterm_node\tlength\tcapacity\t;\n1 2 0.5 14 ;\n"
    assert load(save, text, source=1, sink=2, availability=1).d_max == 14


def test_a_stray_cell_far_out_is_refused_at_once(save):
    with pytest.raises(InputError, match="column XFD and row 900000"):
        load(save, workbook(lambda sheet: sheet.cell(900_000, 16384, "x")), "net.xlsx")


def ods(*rows):
    table = "".join(f"<table:table-row>{row}</table:table-row>" for row in rows)
    return zipped(**{"content.xml": f'<x><table:table table:name="T">{table}</table:table></x>'})


def cell(text, more=""):
    return f"<table:table-cell {more}><text:p>{text}</text:p></table:table-cell>"


def test_merged_cells_and_errors_in_ods(save):
    header = "".join(map(cell, ("from", "to", "capacity")))
    first = cell("s", 'table:number-rows-spanned="2"') + cell("t") + cell(1)
    second = "<table:covered-table-cell/>" + cell("t")
    assert load(save, ods(header, first, second + cell(2)), "n.ods", availability=1).d_max == 3
    broken = second + cell("#REF!", 'calcext:value-type="error"')
    with pytest.raises(InputError, match="cell C3: the cell holds the error #REF!"):
        load(save, ods(header, first, broken), "n.ods", availability=1)


GML = 'graph [ node [ id 1 label "%s" ] node [ id 2 %s ] edge [ source 1 target 2 ] ]'


@pytest.mark.parametrize(
    ("content", "attribute", "message"),
    [
        (GML % ("s", 'label "s"'), "label", "the same label"),
        (GML % ("s", ""), "label", "node '2' has no label"),
        (GML % ("s", 'label "t"'), "lable", "did you mean 'label'"),
    ],
)
def test_node_names_must_tell_the_nodes_apart(save, content, attribute, message):
    with pytest.raises(InputError, match=message):
        load(save, content, node_names=attribute, states=[0, 1])


def test_terminals_whose_ids_and_labels_are_swapped_are_warned_of(save):
    network = load(save, GML % (2, 'label "1"'), source=1, sink=2, states=[0, 1])
    assert "--node-names label" in network.warnings[0]


def test_an_error_in_json_names_its_line(save):
    text = json.dumps({"edges": EDGES}, indent=1)
    with pytest.raises(InputError, match=r"net.json, line 12: edge a2 .*negative"):
        load(save, text.replace(": 3", ": -3"), "net.json")
    with pytest.raises(InputError, match="line 13: the key 'capacity' is repeated"):
        load(save, text.replace('"availability": 0.8', '"capacity": 1'), "net.json")


def test_a_column_of_risks_is_not_ignored_in_silence(tmp_path):
    (path := tmp_path / "lines.csv").write_text(
        "from,to,capacity,availability,Risk\n1,2,5,0.9,fire\n"
    )
    assert any(
        "'Risk' is ignored" in each and "--risks" in each for each in mfncli.load(path).warnings
    )
