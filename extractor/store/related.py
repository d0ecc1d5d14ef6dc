"""Search by meaning: sentences ranked by a query, those that are nearly the same as one hit, and why each is there."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from typing import Any, Literal

from extractor.model import DocumentKind
from extractor.store.columns import to_text
from extractor.store.connection import Database
from extractor.store.editions import Edition
from extractor.store.search import Search
from extractor.store.search_index import joined_spans
from extractor.store.similarity.index import Place, Scope, SentenceIndex
from extractor.store.similarity.keys import KeyedText, Span, plain
from extractor.store.similarity.measure import terms_of, thesaurus
from extractor.store.similarity.questions import is_sought
from extractor.store.similarity.ranking import Link, Ranking, Sought
from extractor.store.stated import stated_in
from extractor.vocabulary import Language, label, words

Where = Literal["sentence", "heading", "name"]

_LEAST_OF_THE_BEST = 0.6
_SUGGESTIONS, _MOST_TRIED = 5, 40
_TELLING_HITS, _TELLING_PLACES = 3, 50
_ENDLESS = 2**31


@dataclass(frozen=True, slots=True, kw_only=True)
class Reason:
    asked: str
    """A word of the query."""
    found: str
    """What stands for it in the text."""
    link: Link
    where: Where
    """In the sentence, in a heading or a lead-in above it, or in the name of its fund, custodian or manager."""

    def text(self, language: Language) -> str:
        return phrase(
            f"in_{self.where}", language, reason=phrase(self.link, language, asked=self.asked, found=self.found)
        )


@dataclass(frozen=True, slots=True, kw_only=True)
class Occurrence:
    fund_id: int
    fund_name: str
    version: int
    custodian: str | None
    manager: str | None
    path: str
    citation: str
    start: int
    end: int
    document: DocumentKind = "agreement"
    edition: str = ""
    """As in a `Hit`."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Wording:
    """One sentence, wherever it stands. Spacing, the width of characters and the spelling of figures may differ."""

    text: str
    spans: tuple[Span, ...]
    """Where the words that answer the query stand in `text`."""
    places: tuple[Occurrence, ...]

    @property
    def fund_count(self) -> int:
        return len({place.fund_id for place in self.places})


@dataclass(frozen=True, slots=True, kw_only=True)
class RelatedHit:
    wordings: tuple[Wording, ...]
    """The best first, and then those that are nearly the same. They may differ in a figure or a 不."""
    reasons: tuple[Reason, ...]
    """For the first wording."""
    topic: str

    @property
    def places(self) -> list[Occurrence]:
        return [place for wording in self.wordings for place in wording.places]

    @property
    def fund_count(self) -> int:
        return len({place.fund_id for place in self.places})

    def spread_text(self, language: Language) -> str:
        """Such as "The same in 12 funds". Empty if it stands in one place."""
        same, places = self.wordings[0].fund_count, len(self.places)
        near = self.fund_count - same
        name = ("same_and_near" if near else "same_in") if same > 1 else "near_in" if near else "again_in"
        return phrase(name, language, same=same, near=near, places=places) if places > 1 else ""


def phrase(name: str, language: Language, /, **values: object) -> str:
    return label("search_phrases", name, language).format(**values)


class RelatedSearch:
    """Use it within one reading of the library."""

    def __init__(self, db: Database, search: Search) -> None:
        self._db, self._index = db, SentenceIndex(db)
        self._scope = Scope(search.agreement_ids, topic=search.topic, party=search.party, modality=search.modality)
        self.ranking = Ranking(self._index, search.query)
        self.words = tuple(plain(each.word) for each in self.ranking.sought)
        self._found: list[list[int]] = []
        self._coming = self._groups()

    def page(self, limit: int | None, offset: int) -> tuple[list[RelatedHit], bool]:
        """The hits, and whether more follow."""
        groups = self._first_groups(_ENDLESS if limit is None else offset + limit + 1)[offset:]
        return [self._hit(group) for group in groups[:limit]], groups[:limit] != groups

    def items_stated(self) -> dict[str, float]:
        """The positions and terms that are read from the best hits: 1 for the first hit's, and less for the next."""
        found: dict[str, float] = {}
        for rank, group in enumerate(self._first_groups(_TELLING_HITS)):
            places = {(each.clause_id, each.start) for each in self._index.places(group, self._scope, _TELLING_PLACES)}
            for kind in ("positions", "terms"):
                for each in stated_in(self._db, kind, [clause_id for clause_id, _ in places]):
                    if (each.clause_id, each.start) in places:
                        found.setdefault(each.name, 1 - rank / (_TELLING_HITS + 1))
        return found

    def suggestions(self) -> tuple[str, ...]:
        """Words that the texts hold: the query's own, then the thesaurus's that are like them, then well-known ones."""
        asked = [each.word for each in self.ranking.sought]
        own = (word for each in self.ranking.sought for way in each.ways for word in way.words)
        characters = set("".join(asked))
        alike = sorted(
            (word for word in thesaurus() if characters & set(word)),
            key=lambda word: -len(characters & set(word)) / len(word),
        )
        tried = dict.fromkeys((*own, *alike[:_MOST_TRIED], *words("worth_a_search")))
        held = (word for word in tried if len(word) > 1 and [word] != asked and is_sought(word) and self._is_held(word))
        return tuple(map(plain, islice(held, _SUGGESTIONS)))

    def _is_held(self, word: str) -> bool:
        return bool(self._index.agreements_with(self._index.holding((word,)).tolist(), self._scope, most=1))

    def _first_groups(self, count: int) -> list[list[int]]:
        self._found += islice(self._coming, min(max(count - len(self._found), 0), _ENDLESS))
        return self._found[:count]

    def _groups(self) -> Iterator[list[int]]:
        """The ids of each hit's sentences, its best first."""
        shares = self.ranking.shares
        is_free = shares > 0
        for sentence in self.ranking.best_first(self._scope):
            if is_free[sentence.id]:
                # A lookalike without the words that were asked for is about something else.
                answers = is_free & (shares >= _LEAST_OF_THE_BEST * shares[sentence.id])
                alike = self._index.nearly_the_same(terms_of(sentence.key), answers)
                group = list(dict.fromkeys([sentence.id, *sorted(alike, key=lambda each: -alike[each])]))
                is_free[group] = False
                yield group

    def _hit(self, group: list[int]) -> RelatedHit:
        sentences = {each.id: each for each in self._index.sentences(group)}
        places = self._index.places(group, self._scope)
        by_key: dict[str, list[Place]] = {each.key: [] for each in sentences.values()}
        # The reasons are those of the best sentence, so one of its places stands first.
        for place in sorted(places, key=lambda place: (place.sentence_id != group[0], place.clause_id, place.start)):
            by_key[sentences[place.sentence_id].key].append(place)
        best, *others = filter(None, by_key.values())
        cited = _cited(self._db, {place.clause_id for place in places})
        wordings = tuple(self._wording(each, cited) for each in (best, *sorted(others, key=len, reverse=True)))
        return RelatedHit(
            wordings=wordings,
            reasons=tuple(_reasons(self.ranking.sought, wordings[0], plain(sentences[group[0]].setting))),
            topic=self._db.value("SELECT topic FROM clauses WHERE id = ?", [best[0].clause_id]),
        )

    def _wording(self, places: list[Place], cited: Mapping[int, dict[str, Any]]) -> Wording:
        _, clause_id, start, end = places[0]
        text = self._db.value("SELECT text FROM clauses WHERE id = ?", [clause_id])[start:end].strip()
        keyed = KeyedText(text)
        spans = (span for each in self.ranking.sought for _, found in _found(each, keyed) for span in found)
        occurrences = (Occurrence(**cited[each.clause_id], start=each.start, end=each.end) for each in places)
        return Wording(text=text, spans=joined_spans(spans), places=tuple(occurrences))


def _cited(db: Database, clause_ids: Iterable[int]) -> dict[int, dict[str, Any]]:
    names = ("fund_id", "fund_name", "version", "custodian", "manager", "path", "citation", "document")
    rows = db.rows(
        """SELECT c.id, funds.id, funds.name, a.version, i.name, a.manager, c.path, c.citation, a.kind FROM clauses c
        JOIN agreements a ON a.id = c.agreement_id JOIN funds ON funds.id = a.fund_id
        LEFT JOIN institutions i ON i.id = a.custodian_id WHERE c.id IN (SELECT value FROM json_each(?))""",
        [to_text([*clause_ids])],
    )
    cited = {row[0]: dict(zip(names, row[1:], strict=True)) for row in rows}
    return {key: each | {"edition": str(Edition(each["document"], each["version"]))} for key, each in cited.items()}


def _found(sought: Sought, text: KeyedText) -> Iterator[tuple[Link, list[Span]]]:
    """The word itself or a synonym, or else each looser way."""
    for way in sought.ways:
        if spans := [span for word in way.words if word in text.key for span in text.spans(word)]:
            yield way.link, spans
            if way.link in ("same", "synonym"):
                return


def _reasons(sought: list[Sought], wording: Wording, setting: str) -> Iterator[Reason]:
    place = wording.places[0]
    names = " ".join(filter(None, (place.fund_name, place.custodian, place.manager)))
    texts: dict[Where, str] = {"sentence": wording.text, "heading": setting, "name": names}
    keyed = {where: KeyedText(text) for where, text in texts.items()}
    for each in sought:
        for where, text in texts.items():
            if (where != "name" or each.is_a_name) and (found := list(_found(each, keyed[where]))):
                link = found[0][0]
                spans = joined_spans(span for its_link, spans in found if its_link == link for span in spans)
                said = "、".join(dict.fromkeys(text[start:end] for start, end in spans))
                yield Reason(asked=plain(each.word), found=said, link=link, where=where)
                break
