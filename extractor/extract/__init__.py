"""Reads facts from a clause tree: tags the parts of each sentence, then composes them."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

from extractor.model import Agreement, Document


def extract_agreement(document: Document) -> Agreement:
    # Imported late, so that the rules' light modules can be used without loading spaCy.
    from extractor.extract.agreement import read_facts
    from extractor.extract.supplements import read_new_wording

    with collector_paused():
        return read_new_wording(document) if document.kind == "supplement" else read_facts(document)


@contextmanager
def collector_paused() -> Iterator[None]:
    """What a reading makes lives until its end, so looking for cycles meanwhile only costs a tenth more time."""
    was_running = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_running:
            gc.enable()
