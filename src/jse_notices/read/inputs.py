"""Turns the paths that a user gives into documents, in path order."""

import os
import stat
import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from io import BytesIO
from pathlib import Path
from typing import IO

from jse_notices.errors import InputError
from jse_notices.model import limits
from jse_notices.model.findings import error
from jse_notices.model.text import Document
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.containers.zips import ZipReader
from jse_notices.read.file_types import ZIP_MAGIC, has_notice_suffix, too_large

STANDARD_INPUT = "-"
PathLike = str | os.PathLike[str]
_FolderIdentity = tuple[int, int] | str


@dataclass
class Listing:
    """The files to read. `skipped` counts a folder's files of other types."""

    files: list[str] = field(default_factory=list)
    skipped: int = 0


def list_files(paths: PathLike | Iterable[PathLike]) -> Listing:
    """List each file once. The given paths keep their order, and a folder's files are sorted by path."""
    listing = Listing()
    seen_folders: set[_FolderIdentity] = set()
    for path in require_existing(path_list(paths)):
        if path != STANDARD_INPUT and Path(path).is_dir():
            _walk(path, listing, seen_folders)
        else:
            listing.files.append(path)
    first_spellings: dict[str, str] = {}
    for file in listing.files:
        first_spellings.setdefault(os.path.normcase(absolute(file)), file)
    listing.files = list(first_spellings.values())
    return listing


def require_existing(paths: Sequence[str]) -> Sequence[str]:
    for path in paths:
        if path != STANDARD_INPUT and not os.path.lexists(path):
            raise InputError(f"{printable(path)}: no such file or folder. Check the path.")
    return paths


def path_list(paths: PathLike | Iterable[PathLike]) -> list[str]:
    return [os.fspath(path) for path in ([paths] if isinstance(paths, str | os.PathLike) else paths)]


def absolute(path: str) -> str:
    return os.path.abspath(path)  # noqa: PTH100 - resolving links would cost a system call for each part


def file_bytes(path: PathLike) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as cause:
        raise InputError(f"{path}: cannot be read ({cause.strerror}). Check the path.") from cause


def _walk(top: str, listing: Listing, seen_folders: set[_FolderIdentity]) -> None:
    pending = [(top, True)]
    while pending:
        path, is_folder = pending.pop()
        if not is_folder:
            if has_notice_suffix(path):
                listing.files.append(path)
            else:
                listing.skipped += 1
            continue
        try:
            # A link back up the tree would otherwise be followed for ever.
            if (identity := _identity(path)) in seen_folders:
                continue
            seen_folders.add(identity)
            with os.scandir(path) as entries:
                pending += sorted(((entry.path, _is_folder(entry)) for entry in entries), reverse=True)
        except OSError:
            listing.files.append(path)  # Reading it gives the record that says why.


def _identity(folder: str) -> _FolderIdentity:
    status = Path(folder).stat()
    # Some network drives give every folder the number 0.
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(folder)


def _is_folder(entry: os.DirEntry[str]) -> bool:
    try:
        return entry.is_dir()
    except OSError:
        return False


def printable(path: str) -> str:
    """Escape the bytes of a file name that are not valid UTF-8, since JSON cannot hold them."""
    return os.fsencode(path).decode("utf-8", "backslashreplace")


def documents_in(path: str, listing: Listing) -> Iterator[Document]:
    """Yield the file as a document, or a ZIP's members. Members of other types are counted in `listing`."""
    name = printable(path)
    try:
        if path == STANDARD_INPUT:
            yield from documents_in_bytes(sys.stdin.buffer.read(limits.DOCUMENT_BYTES + 1), name, listing)
            return
        status = Path(path).stat()
        mode = status.st_mode
        # A pipe in a folder would block for ever. One from a shell's <(...) has no suffix.
        if not (stat.S_ISREG(mode) or stat.S_ISDIR(mode)) and has_notice_suffix(path):
            yield Document(name, problem=error("file_unreadable", "This is a pipe or a device. Give a saved file."))
            return
        with Path(path).open("rb") as file:
            if file.seekable() and file.peek(4).startswith(ZIP_MAGIC):
                yield from _documents_in_zip(file, name, listing)
            else:
                # Python allocates as much as a read asks for, so ask for no more than a regular file holds.
                size = min(status.st_size if stat.S_ISREG(mode) else limits.DOCUMENT_BYTES, limits.DOCUMENT_BYTES)
                yield from documents_in_bytes(file.read(size + 1), name, listing)
    except OSError as cause:
        message = f"The file cannot be read: {cause.strerror}. Check that it exists and that you may read it."
        yield Document(name, problem=error("file_unreadable", message))


def documents_in_bytes(data: bytes, name: str, listing: Listing) -> Iterator[Document]:
    if len(data) > limits.DOCUMENT_BYTES:
        yield Document(name, problem=too_large())
    elif data.startswith(ZIP_MAGIC):
        yield from _documents_in_zip(BytesIO(data), name, listing)
    else:
        yield Document(name, data)


def _documents_in_zip(file: IO[bytes], name: str, listing: Listing) -> Iterator[Document]:
    for member in ZipReader(UnpackBudget(limits.ZIP_EXPANDED_BYTES), has_notice_suffix).documents(file, name):
        if member is None:
            listing.skipped += 1
        else:
            yield member


def all_documents(listing: Listing) -> Iterator[Document]:
    for path in listing.files:
        yield from documents_in(path, listing)
