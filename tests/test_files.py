"""Where output goes, and what it leaves of the file that was there."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

import mfncli


@pytest.mark.parametrize("name", ["/dev/stdout", "/dev/fd/1"])
def test_standard_output_by_name_adds_to_a_log(bridge, save, name):
    with open(save("log", "before\n"), "a") as log:
        subprocess.run([sys.executable, "-m", "mfncli", "solve", bridge, "-o", name], stdout=log)
    assert Path("log").read_text().startswith("before\nbridge: 4 nodes")


@pytest.mark.parametrize(
    ("name", "cause"),
    [("x" * 300, "too long"), ("new/", "names a folder"), ("bridge.yaml/x", "not a directory")],
)
def test_names_that_cannot_be_written(run, bridge, name, cause):
    assert cause in run("solve", bridge, "-o", name, code=2).stderr
    assert os.listdir() == [bridge]


def test_a_long_name_in_a_wide_script(run, bridge):
    run("solve", bridge, "-o", name := "\N{CJK UNIFIED IDEOGRAPH-7DB2}" * 82 + ".csv")
    assert Path(name).read_text().startswith("d,r,R")


def test_hard_links_owner_and_permissions_are_kept(run, bridge, save):
    owner = (1234, 4321) if os.getuid() == 0 else (os.getuid(), os.getgid())
    for name in (save("linked.csv", "old" * 999), save("alone.csv", "old")):
        os.chown(name, *owner)
        os.chmod(name, 0o640)
    os.link("linked.csv", "twin.csv")
    for name in ("linked.csv", "alone.csv"):
        run("solve", bridge, "-o", name)
        status = os.stat(name)
        assert (status.st_uid, status.st_gid, status.st_mode & 0o777) == (*owner, 0o640)
    assert Path("twin.csv").read_text() == Path("alone.csv").read_text()
    assert not list(Path().glob(".*"))


def test_a_read_only_file_is_left_alone(bridge):
    os.chmod(bridge, 0o444)
    with pytest.raises(mfncli.InputError, match="read-only"):
        mfncli.save(mfncli.load(bridge), bridge)
    assert Path(bridge).read_text() == mfncli.example("bridge")
