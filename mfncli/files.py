"""Writing a file whole or not at all."""

from __future__ import annotations

import errno
import os
import re
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from mfncli.errors import InputError
from mfncli.located import Place

_Path = str | os.PathLike[str]

_MOST_LINKS = 40
_ANY_WRITER = stat.S_IWUSR | stat.S_IWGRP | stat.S_IWOTH


def _cannot_write(path: _Path, cause: str) -> InputError:
    return InputError(f"can't write it: {cause}", Place(os.fspath(path), None))


@contextmanager
def _worded(path: _Path) -> Iterator[None]:
    try:
        yield
    except (BrokenPipeError, InputError):
        raise
    except OSError as error:
        raise _cannot_write(path, (error.strerror or str(error)).lower()) from None


def _status(path: _Path) -> os.stat_result | None:
    try:
        return os.stat(path)
    except FileNotFoundError:
        return None
    except ValueError:
        raise _cannot_write(path, "no file can have that name") from None


def _descriptor(path: _Path) -> int | None:
    """The open file that a name such as /dev/stdout stands for."""
    own = re.compile(rf"(?:/dev|/proc/{os.getpid()}(?:/task/[0-9]+)?)/fd/([0-9]{{1,9}})")
    name = os.path.abspath(path)
    for _ in range(_MOST_LINKS):
        folder, last = os.path.split(name)
        if found := own.fullmatch(os.path.join(os.path.realpath(folder), last)):
            return int(found[1])
        if not os.path.islink(name):
            break
        name = os.path.join(folder, os.readlink(name))
    return None


def check_writable(path: _Path) -> None:
    """Refuse a path before a long run, not after it."""
    with _worded(path):
        status = _status(path)
        if not os.fspath(path):
            raise _cannot_write(path, "the name is empty")
        if os.path.basename(path) in ("", ".", "..") or (status and stat.S_ISDIR(status.st_mode)):
            raise _cannot_write(path, "it is a folder" if status else "it names a folder")
        if (descriptor := _descriptor(path)) is not None:
            os.fstat(descriptor)
            return
        if status and not stat.S_ISREG(status.st_mode):
            return
        folder = os.path.dirname(os.path.realpath(path))
        if _status(folder) is None:
            raise _cannot_write(path, "its folder doesn't exist")
        # The superuser may write any file, but one that nobody may write was meant to be kept.
        if status and not (status.st_mode & _ANY_WRITER and os.access(path, os.W_OK)):
            raise _cannot_write(path, "permission denied: it is read-only")
        if not os.access(folder, os.W_OK | os.X_OK):
            raise PermissionError(errno.EACCES, "permission denied")


def same_file(a: _Path, b: _Path) -> bool:
    try:
        return os.path.samefile(a, b)
    except OSError:
        return os.path.realpath(a) == os.path.realpath(b)
    except ValueError:
        return False


@contextmanager
def atomic_write(path: _Path, *, always_replace: bool = False) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only once it is complete and on the disk.

    Where replacing the old file would part it from its hard links or its owner, the complete
    draft is copied into it instead, unless `always_replace` says that a kill must never spoil it.
    """
    check_writable(path)
    with _worded(path):
        old, descriptor = _status(path), _descriptor(path)
        if descriptor is not None or (old and not stat.S_ISREG(old.st_mode)):
            # Opening /dev/stdout anew would empty the log that it leads to.
            with open(path if descriptor is None else os.dup(descriptor), "wb") as stream:
                yield stream
            return
        target = Path(os.path.realpath(path))
        draft = target.with_name(f".{target.name[:24]}.{os.urandom(4).hex()}.tmp")
        try:
            with open(draft, "xb") as file:
                can_replace = old is None or _make_alike(draft, target, old)
                yield file
                file.flush()
                os.fsync(file.fileno())
        except BaseException:
            with suppress(OSError):
                draft.unlink()
            raise
        if can_replace or always_replace:
            _replace(draft, target)
        else:
            _copy_into(draft, target, path)


def _make_alike(draft: Path, target: Path, old: os.stat_result) -> bool:
    """Whether the draft, with the old file's owner and permissions, can stand in for it."""
    is_owned_alike = True
    try:
        if (old.st_uid, old.st_gid) != ((new := draft.stat()).st_uid, new.st_gid):
            os.chown(draft, old.st_uid, old.st_gid)
    except OSError:
        is_owned_alike = False
    with suppress(OSError):  # some file systems have no permissions
        shutil.copystat(target, draft)
        os.utime(draft)
    return is_owned_alike and old.st_nlink == 1


def _replace(draft: Path, target: Path) -> None:
    try:
        draft.replace(target)
    except OSError as error:
        if error.errno == errno.EBUSY:  # a file that is mounted on its own, as in a container
            return _copy_into(draft, target, target)
        draft.unlink()
        raise


def _copy_into(draft: Path, target: Path, path: _Path) -> None:
    try:
        with open(draft, "rb") as new, open(target, "r+b") as file:
            shutil.copyfileobj(new, file)
            file.truncate()
            file.flush()
            os.fsync(file.fileno())
    except OSError as error:
        cause = f"{(error.strerror or str(error)).lower()}; the whole of it is in {draft.name}"
        raise _cannot_write(path, cause) from None
    draft.unlink()
