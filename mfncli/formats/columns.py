"""Which of a file's columns or attributes gives which field."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence

from mfncli.errors import InputError, closest, quoted, suggestion
from mfncli.model import values
from mfncli.model.attributes import EDGE_FIELDS, field_name, is_field

ENDS = ("from", "to")
_OTHER_NAMES_FOR_ENDS = (("source", "target"), ("tail", "head"))


def check_columns(given: object) -> dict[str, str]:
    """A mapping from field to header. An empty header means that the field isn't to be read."""
    columns = {}
    for key, header in values.mapping(given, "columns").items():
        field = field_name(str(key))
        if not is_field(field, (*ENDS, *EDGE_FIELDS)):
            hint = suggestion(field, (*ENDS, *EDGE_FIELDS))
            hint = hint or f"; the fields are {', '.join((*ENDS, *EDGE_FIELDS))}, p0, p1, ..."
            raise InputError(f"there is no field {quoted(key)}{hint}", key)
        columns[field] = header if isinstance(header, str) else str(header or "")
    return columns


def end_names(columns: Mapping[str, str]) -> list[tuple[str, str]]:
    """The pairs of headers that can name the ends of the edges, as `field_name` writes them."""
    pairs = [ENDS] if any(end in columns for end in ENDS) else [ENDS, *_OTHER_NAMES_FOR_ENDS]
    return [
        (field_name(columns.get("from", a)), field_name(columns.get("to", b))) for a, b in pairs
    ]


def match_fields(
    headers: Sequence[str], columns: Mapping[str, str], at: object, *, with_ends: bool
) -> dict[str, int]:
    """The position among `headers` of each field that one of them gives."""
    names = [field_name(header) for header in headers]
    chosen = {field: field_name(header) for field, header in columns.items()}
    if with_ends:
        chosen["from"], chosen["to"] = next(
            pair for pair in end_names(columns) if set(pair) <= set(names)
        )
    elif any(end in columns for end in ENDS):
        raise InputError("the ends of a graph's edges are given by the file, not by --column", at)
    taken = set(chosen.values())
    for name in names:
        if is_field(name, EDGE_FIELDS) and name not in taken:
            chosen.setdefault(name, name)

    places: dict[str, list[int]] = {}
    for position, name in enumerate(names):
        places.setdefault(name, []).append(position)
    positions = {}
    for field, name in chosen.items():
        if not name:
            continue
        found = places.get(name, [])
        found = [i for i in found if headers[i].strip() == columns.get(field)] or found
        if not found:
            hint = suggestion(columns[field], headers) or f"; there are {listed(headers)}"
            raise InputError(f"there is no {quoted(columns[field])} for {field}{hint}", at)
        if len(found) > 1:
            raise InputError(f"{quoted(headers[found[0]])} is there twice; rename one", at)
        positions[field] = found[0]
    return dict(sorted(positions.items(), key=lambda item: item[1]))


def listed(headers: Iterable[str]) -> str:
    names = [quoted(header.strip()) for header in headers if header.strip()]
    return ", ".join(names[:20]) + ", ..." * (len(names) > 20) or "none"


def unused(headers: Sequence[str], positions: Mapping[str, int]) -> list[str]:
    used = set(positions.values())
    return [header.strip() for i, header in enumerate(headers) if i not in used and header.strip()]


def look_alikes(ignored: Sequence[str], settled: Collection[str]) -> list[str]:
    """Warnings of ignored headers that may have been meant as fields which nothing else gives."""
    missing = [field for field in EDGE_FIELDS if field not in settled and field != "name"]
    warnings = []
    for header in ignored[:200]:
        name = field_name(header)
        field = next((field for field in missing if name.startswith(field[:6])), None)
        field = field or closest(name, missing, cutoff=0.8)
        if field and field != "states":
            warnings.append(
                f'{quoted(header)} is ignored; to read it, pass --column "{field}={header}"'
            )
    return warnings
