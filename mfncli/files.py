"""Writing a file whole or not at all."""

from __future__ import annotations

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from mfncli.errors import InputError
from mfncli.located import Place

_Path = str | os.PathLike[str]


def _cannot_write(path: _Path, cause: str) -> InputError:
    return InputError(f"can't write it: {cause}", Place(os.fspath(path), None))


def check_writable(path: _Path) -> None:
    """Refuse a path before a long run, not after it."""
    target = Path(os.path.realpath(path))
    if target.is_dir():
        raise _cannot_write(path, "it is a folder")
    if not target.parent.is_dir():
        raise _cannot_write(path, "its folder doesn't exist")
    if _is_stream(path):
        return
    if not os.access(target.parent, os.W_OK) or (
        target.exists() and not os.access(target, os.W_OK)
    ):
        raise _cannot_write(path, "permission denied")


def same_file(a: _Path, b: _Path) -> bool:
    try:
        return os.path.samefile(a, b)
    except OSError:
        return os.path.realpath(a) == os.path.realpath(b)


def _is_stream(path: _Path) -> bool:
    """Whether this is a device or a pipe, which must be written to and never replaced."""
    return os.path.exists(path) and not os.path.isfile(path) and not os.path.isdir(path)


@contextmanager
def atomic_write(path: _Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete and on the disk."""
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name[:100]}.{os.urandom(4).hex()}.tmp")
    try:
        if _is_stream(path):
            with open(path, "wb") as stream:
                yield stream
            return
        with open(draft, "xb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            draft.chmod(stat.S_IMODE(target.stat().st_mode))
        draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise _cannot_write(path, (error.strerror or str(error)).lower()) from None
    finally:
        with suppress(OSError):
            draft.unlink()
