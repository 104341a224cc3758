import pytest

import mfncli
from cases import FIFTHS, complete
from mfncli import InputError


def results(path, **options):
    return mfncli.run_suite(mfncli.load_suite(path), **options)


def test_an_entry_overrides_its_file_and_the_file_overrides_the_defaults(save):
    save("study/own.yaml", {"edges": [[1, 2]], "states": [0.25, 0.75]})
    save("study/bare.yaml", {"edges": [[1, 2]]})
    networks = [{"file": "bare.yaml"}, {"file": "own.yaml"}, {"file": "own.yaml", "states": [0, 1]}]
    path = save("study/suite.yaml", {"defaults": {"states": [0.5, 0.5]}, "networks": networks})
    assert [(row.id, row.result.R[1]) for row in results(path).rows] == [
        (1, 0.5),
        (2, 0.75),
        (3, 1),
    ]


def test_expectations(save):
    network = {"edges": [[1, 2]], "states": [0.5, 0.5], "expect": {1: 0.5, 2: 0.25}}
    outcome = results(save("suite.yaml", {"networks": [network]}))
    assert not outcome.passed
    assert outcome.rows[0].failures == ("R_2 is 0.0, expected 0.25",)


def test_running_out_of_time_does_not_stop_the_suite(save):
    slow = {**complete(9, FIFTHS), "method": "bat", "time_limit": 0.05, "expect": {1: 0.9999}}
    outcome = results(save("suite.yaml", {"networks": [slow, complete(3, FIFTHS)]}))
    assert [row.result.status for row in outcome.rows] == ["bounded", "exact"]
    assert outcome.passed


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ("{id: x, edges: [[1, 2]], method: bta}", "line 4: network x: unknown method.*'bat'"),
        ("{id: 1, edges: [[1, 2]]}", "line 4: the id '1' is repeated"),
        ("{file: gone.yaml}", "line 4: network 2: there is no file"),
        ("{id: x}", "either a file or edges"),
        ("{edges: [[1, 2]], time_limit: soon}", "line 4.*time limit must be a number"),
    ],
)
def test_refusals(save, entry, message):
    text = f"defaults: {{states: [0, 1]}}\nnetworks:\n- {{edges: [[1, 2]]}}\n- {entry}\n"
    with pytest.raises(InputError, match=message):
        mfncli.load_suite(save("suite.yaml", text))
