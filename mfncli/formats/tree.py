"""A YAML or JSON file as plain values."""

from __future__ import annotations

import json
import re
from contextlib import suppress
from typing import Any

from mfncli.formats.json_tree import read_json
from mfncli.formats.source import Source


def read_tree(source: Source, with_places: bool = True) -> Any:
    """Those of YAML always know their places."""
    text = source.text()
    if re.match(r"\s*[\[{]", text):
        # Each has forms that the other's parser refuses, such as YAML's comments in a JSON file.
        with suppress(json.JSONDecodeError):
            return read_json(source, text, with_places)
    from mfncli.formats.yaml_tree import read_yaml  # PyYAML is slow to load

    return read_yaml(source, text)
