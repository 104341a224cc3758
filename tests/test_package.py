"""How the package's parts are joined."""

import inspect
import json
import pkgutil

import pytest

import mfncli
from mfncli.analyses.request import OPTIONS


def test_no_module_shares_a_public_name():
    modules = {module.name for module in pkgutil.iter_modules(mfncli.__path__)}
    assert "analyses" in modules
    assert modules.isdisjoint(mfncli.__all__)


@pytest.mark.parametrize("name", OPTIONS)
def test_an_option_reaches_python_the_command_line_and_suites(run, name):
    assert name in inspect.signature(mfncli.solve).parameters
    for command in ("solve", "suite"):
        assert f"--{name.replace('_', '-')} " in run(command, "--help").stdout
    assert name in json.loads(run("schema", "suite").stdout)["definitions"]["entry"]["properties"]


def test_every_public_name_is_there():
    assert set(mfncli.__all__) <= set(dir(mfncli))
    assert all(getattr(mfncli, name) for name in mfncli.__all__)


def test_the_help_lists_each_command_as_it_describes_itself(run):
    listed = run("--help").stdout.partition("Commands:\n")[2].splitlines()
    assert len(listed) >= 12
    for name, summary in (line.split(maxsplit=1) for line in listed):
        assert f"\n  {summary}\n" in run(name, "--help").stdout
