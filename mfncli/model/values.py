"""Single values, as a file or a caller gives them, turned into what they mean."""

from __future__ import annotations

import math
import numbers
import re
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from decimal import Context, Decimal, InvalidOperation
from typing import Any

from mfncli.errors import InputError, quoted, suggestion
from mfncli.located import Fields, Null, fields_at, place_of
from mfncli.model import limits

INFINITY = Decimal("Infinity")
# A caller may have set the decimal module to fewer digits than capacities need.
ARITHMETIC = Context(prec=34)

_SHORT_NUMBER = re.compile(r"[0-9]{1,30}(\.[0-9]{1,30})?")  # most are, and need no more checks
_PLAIN_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")
_COMMA_OR_THOUSANDS = re.compile(r"[+-]?[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(
    r"[+-]?[1-9][0-9]{0,2}([ ,.'\u2019_\xa0\u202f])[0-9]{3}(\1[0-9]{3})*((?!\1)[.,][0-9]*)?"
)
_WHOLE_NUMBER_AS_FLOAT = re.compile(r"(-?(?:0|[1-9][0-9]*))\.0+")
_WITH_EXPONENT = re.compile(r"-?[0-9](\.[0-9]{1,20})?[eE]\+[01][0-9]")  # as C's printf writes it
_LARGEST_FLOATS = re.compile(r"[1-9]([.,][0-9]*)?[eE]\+?30[1-8]")
_INFINITE_WORDS = {".inf", "inf", "infinity", "\N{INFINITY}"}
_ZERO_OR_ONE = re.compile(r"([01])([.,]0+)?(e\+0+)?")
# Spreadsheets write these in their user's language.
_TRUE_WORDS = {"true", "t", "yes", "y", "on", "wahr", "vrai", "verdadero", "vero", "waar"}
_FALSE_WORDS = {"false", "f", "no", "n", "off", "falsch", "faux", "falso", "onwaar"}
_FULL_WIDTH = {0xFEE0 + code: code for code in range(0x21, 0x7F)}
_NAME_KEYS = {"from", "to"}
_LONGEST_NUMBER = 400


def _read_decimal(text: str, what: str, at: object, may_be_thousands: bool = True) -> Decimal:
    if not _PLAIN_NUMBER.fullmatch(text):
        text = text.translate(_FULL_WIDTH)
        word = text.lower().lstrip("+-")
        if word in _INFINITE_WORDS:
            return -INFINITY if text.startswith("-") else INFINITY
        if word in ("nan", ".nan"):
            raise InputError(f"{what} is NaN, not a number", at)
        if may_be_thousands and _COMMA_OR_THOUSANDS.fullmatch(text):
            raise InputError(
                f"{what} {quoted(text)} is ambiguous: write {text.replace(',', '')} or "
                f"{text.replace(',', '.')}, whichever is meant",
                at,
            )
        if may_be_thousands and (grouped := _GROUPED.fullmatch(text)):
            text = text.replace(grouped[1], "")
        text = text.replace(",", ".", 1).replace("\N{MINUS SIGN}", "-")
        if not _PLAIN_NUMBER.fullmatch(text):
            raise InputError(f"{what} must be a number, not {quoted(at)}", at)
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(f"{what} {quoted(text)} is out of range", at) from None


def number(value: object, what: str, *, percent: bool = False, infinite: bool = False) -> Decimal:
    """A non-negative decimal, exactly as written. `percent` is for probabilities."""
    if isinstance(value, str):
        if _SHORT_NUMBER.fullmatch(value):
            return Decimal(value)
    elif isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal):
        raise InputError(f"{what} must be a number, not {quoted(value)}", value)
    elif isinstance(value, numbers.Rational) and value.denominator != 1:
        value = float(value)
    text = str(value).strip()
    if len(text) > _LONGEST_NUMBER:
        raise InputError(f"{what} is too long for a number", value)
    in_percent = percent and text.endswith("%")
    text = text[:-1].rstrip() if in_percent else text
    result = _read_decimal(text, what, value, may_be_thousands=not percent)
    if result < 0:
        raise InputError(f"{what} is negative: {text}", value)
    if not result:
        return Decimal(0)
    if result.is_infinite():
        if not infinite:
            raise InputError(f"{what} can't be infinite", value)
    elif abs(result.adjusted()) > limits.EXPONENT:
        raise InputError(
            f"{what} {text} is outside 1e-{limits.EXPONENT} to 1e{limits.EXPONENT}", value
        )
    return result.scaleb(-2, ARITHMETIC) if in_percent else result


def capacity(value: object, what: str = "capacity") -> Decimal:
    """A number too large for any real use, such as the largest float, is no limit."""
    if type(value) is str and _SHORT_NUMBER.fullmatch(value):
        return Decimal(value)
    if isinstance(value, str | float) and _LARGEST_FLOATS.fullmatch(str(value).strip()):
        return INFINITY
    return number(value, what, infinite=True)


def coordinate(value: object, what: str) -> float:
    result = float(_read_decimal(str(value).strip()[:_LONGEST_NUMBER], what, value))
    if math.isinf(result):
        raise InputError(f"{what} can't be infinite", value)
    return result


def probability(value: object, what: str) -> Decimal:
    result = number(value, what, percent=True)
    if result > 1:
        hint = f"; for a percentage write {result}%" if result <= 100 else ""
        raise InputError(f"{what} {str(value).strip()} is above 1{hint}", value)
    return result


def whole(value: object, what: str, least: int, most: int) -> int:
    result = number(value, what)
    if not least <= result <= most or result != result.to_integral_value():
        raise InputError(
            f"{what} must be a whole number from {least} to {most:,}, not {value}", value
        )
    return int(result)


def flag(value: object, what: str) -> bool:
    truth = as_flag(value)
    if truth is None:
        raise InputError(f"{what} must be true or false, not {quoted(value)}", value)
    return truth


def as_flag(value: object) -> bool | None:
    word = str(value).strip().lower()
    if number := _ZERO_OR_ONE.fullmatch(word):
        return number[1] == "1"
    return True if word in _TRUE_WORDS else False if word in _FALSE_WORDS else None


def label(value: object, what: str) -> str:
    """A name, as text. Look-alikes are one name: spaces around it and composed accents aside."""
    if type(value) is str and value.isalnum() and value.isascii():
        return value
    if value is None or isinstance(value, (list, dict)):
        raise InputError(f"{what} must be a name, not {quoted(value)}", value)
    text = str(value).strip()
    if not text:
        raise InputError(f"{what} is empty", value)
    if text.isascii():
        return text
    # Under an ASCII locale a command's arguments come as escaped bytes.
    with suppress(UnicodeError):
        text = text.encode(errors="surrogateescape").decode()
    return unicodedata.normalize("NFC", text)


def node_name(value: object, what: str) -> str:
    """As `label`; and 101.0 and 1.01e+02, which is what programs make of 101, are 101."""
    if type(value) is str and value.isalnum() and value.isascii():
        return value
    text = label(value, what)
    if "+" in text and _WITH_EXPONENT.fullmatch(text) and Decimal(text) == int(Decimal(text)):
        return str(int(Decimal(text)))
    as_float = text[-1] == "0" and _WHOLE_NUMBER_AS_FLOAT.fullmatch(text)
    return as_float[1] if as_float else text


def is_sequence(value: object) -> bool:
    return isinstance(value, list | tuple) or (
        isinstance(value, Iterable)
        and not isinstance(value, str | bytes | Mapping)
        and getattr(value, "ndim", 1) > 0
    )


def sequence(value: Any, what: str) -> list[Any]:
    if not is_sequence(value):
        raise InputError(f"{what} must be a list, not {quoted(value)}", value)
    return value if isinstance(value, list) else list(value)


def split_list(text: str) -> list[str]:
    """Items apart by commas, or by semicolons or spaces where commas are decimal marks."""
    inner = text.strip().strip("[](){}").strip()
    return inner.split(";" if ";" in inner else "," if "," in inner else None)


def mapping(value: object, what: str) -> Mapping[Any, Any]:
    if not isinstance(value, dict | Mapping):
        raise InputError(f"{what} must be a mapping (key: value), not {quoted(value)}", value)
    return value


_EMPTY = frozenset([Null, type(None)])


def keyed(
    value: object, what: str, keys: tuple[str, ...], advise: Callable[[str], str] = lambda key: ""
) -> Fields:
    """A mapping with only these keys, in lower case, and without its empty values.

    `advise` may end the message about an unknown key, where spelling would be a poor guide.
    """
    if (
        type(value) is Fields
        and all(map(keys.__contains__, value))
        and _EMPTY.isdisjoint(map(type, value.values()))
    ):
        return value
    fields = fields_at(place_of(value))
    seen = set()
    for given, item in mapping(value, what).items():
        key = given if given in keys else str(given).strip().lower()
        if key not in keys:
            hint = advise(key) or suggestion(key, keys) or f"; the keys are {', '.join(keys)}"
            if key[:1].isdigit() and isinstance(item, Null):
                hint = "; inside { } a comma ends a value, so write decimals with a point"
            raise InputError(f"unknown key {quoted(given)}{hint}", given, value)
        if key in seen:
            raise InputError(f"the key {quoted(key)} is repeated", given, value)
        seen.add(key)
        if item is not None and (not isinstance(item, Null) or (item and key in _NAME_KEYS)):
            fields[key] = item
    return fields
