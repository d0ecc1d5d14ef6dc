"""What each word of the vocabulary can mean, gathered from all its lists."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cache

from extractor.vocabulary import entries

_ROLE_LISTS = {
    "parties": "party",
    "party_pronouns": "party",
    "modalities": "modal",
    "actions": "action",
    "comparators": "comparator",
    "instruments": "instrument",
    "terms": "fee",
}


@dataclass(frozen=True, slots=True)
class Meaning:
    """The ids that a word stands for. A word can have several: 保管 is an action, 存款银行 a party and a cue."""

    party: str | None = None
    modal: str | None = None
    action: str | None = None
    comparator: str | None = None
    instrument: str | None = None
    fee: str | None = None
    cues: frozenset[str] = frozenset()

    @property
    def main_role(self) -> tuple[str, str]:
        """The first role that it has, with its id; empty for a word that is only a cue."""
        return next(((role, entry) for role in _ROLE_LISTS.values() if (entry := getattr(self, role))), ("", ""))


@cache
def lexicon() -> dict[str, Meaning]:
    roles: dict[str, dict[str, str]] = defaultdict(dict)
    cues: dict[str, set[str]] = defaultdict(set)
    for name, role in _ROLE_LISTS.items():
        for entry in entries(name).values():
            for word in entry.words:
                roles[word][role] = entry.id
    for entry in (*entries("cues").values(), *entries("instruments").values()):
        for word in entry.words:
            cues[word].update(filter(None, (entry.id, entry.group)))
    plain = [word for entry in entries("plain_words").values() for word in entry.words]
    return {word: Meaning(**roles[word], cues=frozenset(cues[word])) for word in (*roles, *cues, *plain)}
