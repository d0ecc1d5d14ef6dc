"""Writes a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from extractor.errors import InputError


@contextmanager
def atomic_path(target: str | os.PathLike[str]) -> Iterator[Path]:
    """Gives a path beside `target` to write to, which takes its place only if the block ends well."""
    target = Path(target)
    draft = target.parent / f".{secrets.token_hex(6)}.part{target.suffix}"
    try:
        draft.touch(exist_ok=False)
        if target.is_file():
            draft.chmod(target.stat().st_mode)
        yield draft
        with draft.open("rb+") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write_atomically(target: str | os.PathLike[str], content: bytes | str) -> None:
    """Text is written as UTF-8, with its line ends as they are."""
    with atomic_path(target) as draft:
        draft.write_bytes(content.encode() if isinstance(content, str) else content)
