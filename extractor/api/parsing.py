"""From a file to its facts, with no library."""

import os
from pathlib import Path

from extractor.model import Agreement
from extractor.store.names import readable


def parse(path: str | os.PathLike[str]) -> Agreement:
    """Reads one custody agreement, or the summary of one in a prospectus. Raises `DocumentError` for a bad file."""
    from extractor.read import load_file

    file = Path(path)
    return parse_bytes(load_file(file), readable(file.name))


def parse_bytes(data: bytes, file_name: str) -> Agreement:
    # These load the PDF readers, spaCy and jieba, which a command that only queries must not wait for.
    from extractor.read import read_source
    from extractor.structure import build_document

    document = build_document(read_source(data, file_name))

    from extractor.extract import extract_agreement

    return extract_agreement(document)


def documents_in_bytes(data: bytes, file_name: str) -> tuple[Agreement, ...]:
    """Every document that the file holds, the custody agreement or its summary first."""
    return (parse_bytes(data, file_name),)
