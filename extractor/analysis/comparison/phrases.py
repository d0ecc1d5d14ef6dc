"""The comparison's own words, in the reader's language."""

from collections.abc import Iterable

from extractor.vocabulary import Language, label


def phrase(phrase_id: str, language: Language, **blanks: object) -> str:
    return label("comparison_phrases", phrase_id, language).format(**blanks)


def listed(items: Iterable[str], language: Language) -> str:
    return ("；" if language == "zh" else "; ").join(item for item in items if item)


def aspects_text(aspects: Iterable[str], language: Language) -> str:
    return ("、" if language == "zh" else ", ").join(phrase(f"aspect_{each}", language) for each in aspects)
