"""Plain values that remember where in a file they stood.

Readers build these and validation treats them as any str, list or dict, so one validation serves
files and Python callers alike, and its errors name the line.
"""

from __future__ import annotations

from typing import Any, NamedTuple


class Place(NamedTuple):
    file: str | None
    where: int | str | None  # a line number, or words such as "cell B7"


class Text(str):
    __slots__ = ("place",)
    place: Place


class Null(Text):
    """YAML's ``null``, ``~`` or nothing: no value, unless it stands where a name must."""

    __slots__ = ()


class Items(list[Any]):
    __slots__ = ("place",)
    place: Place


class Fields(dict[Any, Any]):
    __slots__ = ("place",)
    place: Place


def text_at(value: str, place: Place) -> Text:
    text = Text(value)
    text.place = place
    return text


def fields_at(place: Place | None, values: Any = ()) -> Fields:
    fields = Fields(values)
    fields.place = place or Place(None, None)
    return fields


def place_of(value: object) -> Place | None:
    if isinstance(value, Place):
        return value
    return getattr(value, "place", None) if isinstance(value, (Text, Items, Fields)) else None
