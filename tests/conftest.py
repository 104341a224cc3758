import json
import os
import signal

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

import mfncli
from mfncli.cli.main import cli
from mfncli.engine import _core
from mfncli.engine.blueprint import Blueprint

# A shell starts background jobs with Ctrl-C ignored, and the tests of it need it back.
signal.signal(signal.SIGINT, signal.default_int_handler)

COMMON = {"deadline": None, "database": None, "suppress_health_check": list(HealthCheck)}
settings.register_profile("quick", max_examples=50, derandomize=True, **COMMON)
settings.register_profile("deep", max_examples=3000, derandomize=False, **COMMON)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))


@pytest.fixture
def save(tmp_path, monkeypatch):
    """Write a file into an empty working folder, and return its name."""
    monkeypatch.chdir(tmp_path)

    def write(name, content):
        if not isinstance(content, str | bytes):
            content = json.dumps(content)
        path = tmp_path / name
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    return write


@pytest.fixture
def bridge(save):
    return save("bridge.yaml", mfncli.example("bridge"))


@pytest.fixture
def run(monkeypatch):
    """Run a command in this process, and check its exit code."""
    monkeypatch.setenv("COLUMNS", "80")

    def invoke(*arguments, code=0, input=None):
        done = CliRunner().invoke(cli, list(map(str, arguments)), input, catch_exceptions=False)
        assert done.exit_code == code, done.output
        return done

    return invoke


@pytest.fixture
def slow_d_max(monkeypatch):
    """Under limits, the search for d_max runs out of time."""
    build = Blueprint.build

    def run_out_of_time(blueprint, *arguments, **keys):
        if blueprint.rule and blueprint.top_level is None:
            raise _core.Stopped(_core.Obstacle.NONE)
        return build(blueprint, *arguments, **keys)

    monkeypatch.setattr(Blueprint, "build", run_out_of_time)
