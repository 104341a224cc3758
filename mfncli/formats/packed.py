"""Compressed files: gzip, bzip2, xz, and a zip archive of one file."""

from __future__ import annotations

import importlib
import io
import re
from pathlib import Path

from mfncli.errors import InputError
from mfncli.model import limits

_MODULES = {rb"\x1f\x8b": "gzip", rb"BZh[1-9]1AY&SY": "bz2", rb"\xfd7zXZ\0": "lzma"}
_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")


def unpacked(path: Path | None, data: bytes) -> tuple[Path | None, bytes]:
    """The content, and the name that it would have on its own."""
    module = next((name for start, name in _MODULES.items() if re.match(start, data)), None)
    is_archive = path is not None and path.suffix.lower() == ".zip"
    # A browser may unpack a download and leave its name.
    if path is not None and path.suffix.lower() in _SUFFIXES:
        path = path.with_suffix("")
    if module is None and not is_archive:
        return path, data
    try:
        if module:
            with importlib.import_module(module).open(io.BytesIO(data)) as file:
                content = file.read(limits.FILE_BYTES + 1)
        else:
            assert path is not None
            path, content = _only_member(path, data)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each module has errors of its own
        raise InputError(f"it can't be unpacked ({str(error)[:100]})") from None
    if len(content) > limits.FILE_BYTES:
        raise InputError(f"it unpacks to more than the limit of {limits.FILE_BYTES >> 20} MiB")
    if content[257:262] == b"ustar":
        raise InputError("this is a tar archive; unpack it, and name one of its files")
    return path, content


def _only_member(path: Path, data: bytes) -> tuple[Path, bytes]:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [name for name in archive.namelist() if not re.search(r"/$|^__MACOSX/", name)]
        if "[Content_Types].xml" in names or "mimetype" in names:  # a workbook
            return path, data
        if len(names) != 1:
            raise InputError(f"the archive has {len(names)} files; unpack it, and name one")
        with archive.open(names[0]) as file:
            return path.with_name(Path(names[0]).name), file.read(limits.FILE_BYTES + 1)
