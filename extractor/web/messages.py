"""What the pages say, in the reader's language. The words are in data/messages/."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from extractor.vocabulary import Entry, Language
from extractor.vocabulary.entries import load_list

DATA = Path(__file__).parent / "data"
LANGUAGE_COOKIE = "tuoguan_lang"
_LANGUAGES: dict[str, Language] = {"zh": "zh", "en": "en"}


@cache
def messages() -> Mapping[str, Entry]:
    return {key: entry for file in sorted((DATA / "messages").glob("*.toml")) for key, entry in load_list(file).items()}


def message(key: str, language: Language, /, **values: object) -> str:
    """An English message may be `singular|plural`, chosen by the value `count`."""
    entry = messages()[key]
    forms = (entry.zh if language == "zh" else entry.en).split("|")
    return forms[0 if values.get("count") == 1 else -1].format(**values)


def chosen_language(request: Any) -> Language | None:
    """The one that this request switches to."""
    return _LANGUAGES.get(request.args.get("lang"))


def language_of(request: Any) -> Language:
    remembered = _LANGUAGES.get(request.cookies.get(LANGUAGE_COOKIE))
    return chosen_language(request) or remembered or _browser_language(request.headers.get("accept-language", ""))


def _browser_language(header: str) -> Language:
    weights: dict[Language, float] = {}
    for item in header.lower().split(","):
        tag, _, weight = item.replace(" ", "").partition(";q=")
        if language := _LANGUAGES.get(tag.split("-")[0]):
            with suppress(ValueError):
                weights[language] = max(weights.get(language, 0), float(weight or 1))
    if not weights:
        return "zh" if header.strip() in ("", "*") else "en"
    return max(weights, key=weights.__getitem__)
