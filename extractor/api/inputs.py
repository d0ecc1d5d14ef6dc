"""From the paths that a user gives to the documents in them."""

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from extractor.errors import DocumentError
from extractor.store.names import readable
from extractor.text.file_order import file_order

# Left in folders by systems and by Office, and by us.
_LITTER_STARTS = (".", "~$", "__MACOSX")
_LITTER_NAMES = ("thumbs.db", "desktop.ini")


def list_files(paths: Iterable[str | os.PathLike[str]], library: Path) -> list[Path | DocumentError]:
    """Folders are opened to any depth, in the order of their names. A file that is named outright is always tried."""
    own = {Path(f"{library.resolve()}{ending}") for ending in ("", "-wal", "-shm")}
    listed: list[Path | DocumentError] = []
    for path in map(Path, paths):
        if not os.path.isdir(path):  # noqa: PTH112 - Path.is_dir raises where a folder on the way is closed to us
            listed.append(path)
            continue
        inside = [each for each in _walk(path, set()) if isinstance(each, DocumentError) or not _is_one_of(each, own)]
        listed += inside or [DocumentError(readable(str(path)), "is a folder with no files in it", "文件夹中没有文件")]
    return listed


def _is_one_of(file: Path, files: set[Path]) -> bool:
    return any(file.name == each.name for each in files) and file.resolve() in files


def _walk(folder: Path, seen: set[Path]) -> Iterator[Path | DocumentError]:
    if (real := folder.resolve()) in seen:
        return
    seen.add(real)
    try:
        entries = [(entry.name, entry.is_dir()) for entry in os.scandir(folder)]
    except OSError as error:
        yield DocumentError(readable(str(folder)), f"cannot be opened: {error.strerror}", "无法打开该文件夹")
        return
    for name, is_folder in sorted(entries, key=lambda entry: file_order(entry[0])):
        if not name.startswith(_LITTER_STARTS) and name.lower() not in _LITTER_NAMES:
            yield from _walk(folder / name, seen) if is_folder else [folder / name]


def documents_in(file: Path) -> Iterator[tuple[str, bytes] | DocumentError]:
    from extractor.read import load_file

    try:
        data = load_file(file)
    except DocumentError as error:
        yield error
    else:
        yield from documents_of(readable(str(file)), data)


def documents_of(name: str, data: bytes) -> Iterator[tuple[str, bytes] | DocumentError]:
    """The file itself, or the members of an archive."""
    from extractor.read.archive import is_archive, unpack

    try:
        yield from unpack(data, name) if is_archive(data) else [(name, data)]
    except DocumentError as error:
        yield error
