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
