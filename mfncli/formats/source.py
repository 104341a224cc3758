"""A file's bytes, and its text in whatever encoding it was saved."""

from __future__ import annotations

import codecs
import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from mfncli.errors import InputError, blaming
from mfncli.formats.packed import unpacked
from mfncli.located import Place
from mfncli.model import limits

STANDARD_INPUT = "-"
ZIP = b"PK\x03\x04"
OLD_EXCEL = b"\xd0\xcf\x11\xe0"

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)


@dataclass(frozen=True)
class Source:
    name: str  # for messages
    path: Path | None
    data: bytes

    def place(self, where: int | str | None = None) -> Place:
        return Place(self.name, where)

    def text(self) -> str:
        """The text, with every line ending as a line feed."""
        encoding = self.marked_encoding()
        try:
            text = self.data.decode(encoding or "utf-8")
        except UnicodeDecodeError as error:
            text = self._windows_text(encoding, error)
        text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
        if "\0" in text:
            raise InputError("this is not a text file", self.place())
        return text

    def marked_encoding(self) -> str | None:
        """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
        for mark, encoding in _MARKS:
            if self.data.startswith(mark):
                return encoding
        start = self.data[:400]
        for offset, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
            if start[offset::2].count(0) > len(start) / 4:
                return encoding
        return None

    def _windows_text(self, marked: str | None, error: UnicodeDecodeError) -> str:
        line = self.place(self.data.count(b"\n", 0, error.start) + 1)
        if marked:
            raise InputError(f"the file starts as {marked.upper()}, but this isn't", line)
        # With both encodings in one file, one name could be read as two.
        if not self.data.decode("utf-8", "ignore").isascii():
            raise InputError("the file is part UTF-8 and part not; save it again as UTF-8", line)
        try:
            return self.data.decode("cp1252")
        except UnicodeDecodeError:
            raise InputError(
                "the file is neither UTF-8, UTF-16 nor Windows-1252; save it as UTF-8", line
            ) from None


def read_source(path: str | os.PathLike[str]) -> Source:
    piped = path == STANDARD_INPUT
    name = "standard input" if piped else os.fspath(path)
    try:
        if piped:
            data = sys.stdin.buffer.read(limits.FILE_BYTES + 1)
        else:
            with open(path, "rb") as file:
                size = os.fstat(file.fileno()).st_size  # 0 for a pipe
                data = None if size > limits.FILE_BYTES else file.read(size + 1)
                if data is not None and len(data) > size:
                    data += file.read(limits.FILE_BYTES - size)
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or str(error)
        raise InputError(f"can't read it: {cause.lower()}", Place(name, None)) from None
    if data is None or len(data) > limits.FILE_BYTES:
        raise InputError(
            f"the file is larger than the limit of {limits.FILE_BYTES >> 20} MiB", Place(name, None)
        )
    with blaming(Place(name, None)):
        return Source(name, *unpacked(None if piped else Path(path), data))


def lines_of(text: str) -> Iterator[str]:
    """One at a time, and split at line feeds alone."""
    return (line[0] for line in re.finditer(r"[^\n]*\n|[^\n]+", text))
