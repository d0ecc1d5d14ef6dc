"""From a file to its facts, with no library."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, get_args

from extractor.errors import InputError
from extractor.model import Agreement, Document, DocumentKind
from extractor.store.names import readable

if TYPE_CHECKING:
    from extractor.read import Source


def parse(path: str | os.PathLike[str], *, kind: DocumentKind = "agreement") -> Agreement:
    """Reads one custody agreement, or the summary of one in a prospectus. Raises `DocumentError` for a bad file.

    With `kind` it reads a `fund_contract`, or a `prospectus`'s own chapters on investment, valuation, fees and
    distribution.
    """
    return parse_bytes(*_loaded(path), kind=kind)


def documents_in_file(path: str | os.PathLike[str]) -> tuple[Agreement, ...]:
    return documents_in_bytes(*_loaded(path))


def parse_bytes(data: bytes, file_name: str, *, kind: DocumentKind = "agreement") -> Agreement:
    # These load the PDF readers, spaCy and jieba, which a command that only queries must not wait for.
    from extractor.read import read_source
    from extractor.structure import build_document_of_kind

    if kind not in get_args(DocumentKind):
        raise InputError(f"unknown kind of document {kind!r}; choose from {', '.join(get_args(DocumentKind))}")
    source = read_source(data, file_name)
    return _with_facts(build_document_of_kind(source, kind), source)


def documents_in_bytes(data: bytes, file_name: str) -> tuple[Agreement, ...]:
    """Every document that the file holds, the custody agreement or its summary first."""
    from extractor.extract import collector_paused
    from extractor.read import read_source
    from extractor.structure import build_documents

    source = read_source(data, file_name)
    with collector_paused():
        return tuple(_with_facts(document, source) for document in build_documents(source))


def _loaded(path: str | os.PathLike[str]) -> tuple[bytes, str]:
    from extractor.read import load_file

    file = Path(path)
    return load_file(file), readable(file.name)


def _with_facts(document: Document, source: "Source") -> Agreement:
    from extractor.extract import extract_agreement
    from extractor.extract.aliases import with_aliases
    from extractor.structure.markup import with_markup

    return with_aliases(extract_agreement(with_markup(document, source.marked_text())), source)
