"""Reads the small text files that users write themselves, such as playbooks and lists of holidays."""

from contextlib import suppress
from pathlib import Path

from extractor.errors import InputError

_LARGEST_FILE = 1_000_000


def read_supporting_file(file: Path, name: str, kind: str) -> str:
    """`name` is what an error calls the file, and `kind` what it should have been: "a playbook"."""
    try:
        with file.open("rb") as opened:
            content = opened.read(_LARGEST_FILE + 1)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror}") from error
    if len(content) > _LARGEST_FILE:
        raise InputError(f"{name}: is larger than 1 MB, too large for {kind}")
    # Notepad on a Chinese Windows saves GBK, or Unicode with a byte-order mark.
    for encoding in ("utf-16",) if content.startswith((b"\xff\xfe", b"\xfe\xff")) else ("utf-8-sig", "gb18030"):
        with suppress(UnicodeDecodeError):
            return content.decode(encoding).replace("\r\n", "\n")
    raise InputError(f"{name}: is not text; save it in UTF-8")
