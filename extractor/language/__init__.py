"""Knows the Chinese of contracts, and no kind of fact: tags the words of a sentence, then reads its grammar."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spacy.language import Language


def pipeline() -> "Language":
    """The spaCy pipeline that tags parties, modals, actions and figures."""
    # Imported late, so that the light modules here can be used without loading spaCy.
    from extractor.language.tagging.pipeline import pipeline

    return pipeline()
