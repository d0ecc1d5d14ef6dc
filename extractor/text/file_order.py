"""The order in which files are read, in a folder or in an archive. The later file becomes the later version."""

import re
from pathlib import PurePosixPath

_NUMBER = re.compile("[0-9]+")


def file_order(path: str) -> list[tuple[str, str]]:
    """A key to sort by, a folder at a time: v2 comes before v10, and 协议.pdf before 协议(修订).pdf."""
    return [
        (_NUMBER.sub(lambda number: number[0].zfill(20), PurePosixPath(name).stem), name)
        for name in PurePosixPath(path).parts
    ]
