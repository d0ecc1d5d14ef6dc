"""The wording that structure is told by: a folded view of a line, and the vocabulary's layout cues."""

import re
from functools import cache

from extractor.text.normalise import normalise
from extractor.vocabulary import entries


class _InPlaceFolding(dict[int, str]):
    def __missing__(self, code: int) -> str:
        character = chr(code)
        # Unicode's own Roman numerals stay, since ⅰ is surely one and i may be the ninth letter.
        self[code] = character if "Ⅰ" <= character <= "ⅻ" else normalise(character) or " "
        return self[code]


_FOLDING = _InPlaceFolding()


def fold(text: str) -> str:
    """The normalised text with its spaces kept: offsets are the original's, and `1. 2个` is not `1.2个`."""
    return text.translate(_FOLDING)


@cache
def cue(name: str, template: str = "{}") -> re.Pattern[str]:
    """An entry of layout.toml as one pattern over normalised text, set into `template`."""
    entry = entries("layout")[name]
    alternatives = "|".join([*map(re.escape, entry.words), *entry.patterns])
    return re.compile(template.format(f"(?:{alternatives})"))


def ends_with(name: str, text: str) -> bool:
    return cue(name, "{}$").search(text[-6:]) is not None
