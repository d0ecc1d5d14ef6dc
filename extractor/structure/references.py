"""Resolves each mention of other clauses to the clauses that it means."""

import re
from bisect import bisect_right
from collections import defaultdict
from dataclasses import dataclass, field
from functools import cached_property

from extractor.model import PREAMBLE, Clause, Document
from extractor.read.limits import MAX_REFERENCES, over_limit
from extractor.structure.citations import ANNEX
from extractor.structure.cues import ends_with, fold
from extractor.structure.mentions import Mention, Step, find_mentions
from extractor.structure.numbering import ARTICLE, CHAPTER, PART, SECTION, Style, parse_marker
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

_MAY_MENTION = re.compile(r"第|[前上][款项項条條一述]|[①-⑳]|[0-9０-９a-z一-十][ ]?[)）]|[述上][ ]?\d")
_NEARBY_LISTS = 40
_NAME_LENGTH = 4
_TOP_UNITS = (PART, CHAPTER, ARTICLE)
_PARAGRAPH_UNIT = "款"
_ORDINAL = "第"
_ANY_TITLE = " 条款"
"""Stands after a printed number, which is read as one only before words."""
_PERCENTAGE = shape(r"{percent_sign}|％", "百分之十")
_ABOUT_RATIOS = shape(r"比例", "上述投资比例")
_SENTENCE_STOP = shape(r"[。;]", "甲;")
_AFTER_NAME = shape(r"{after_a_lists_name}+$", "估值方法中的")


@dataclass(frozen=True, slots=True)
class ClauseReference:
    clause: str
    start: int
    end: int
    targets: tuple[str, ...]
    missing: tuple[str, ...]
    """Paths that the words name and the document lacks."""


@dataclass
class _List:
    """Clauses numbered in one run. A parent has several where its numbering starts again."""

    parent: str
    style: Style | None
    rank: int
    items: dict[int, Clause] = field(default_factory=dict)

    def fit(self, step: Step) -> int:
        """2 if the number is cited as it is printed, 1 if with other brackets, 0 if in another script."""
        if self.style is None or self.style.script not in dict(step.readings):
            return 0
        return 2 if step.frame in ("", self.style.frame) else 1

    def value(self, step: Step) -> int:
        return dict(step.readings).get(self.style.script if self.style else "", step.readings[0][1])

    @cached_property
    def states_ratios(self) -> bool:
        return any(_PERCENTAGE.search(item.text) for item in self.items.values())


def find_references(document: Document) -> list[ClauseReference]:
    resolver = _Resolver(document)
    references = []
    named = 0
    for clause in document.clauses:
        offset = 0
        for rank, paragraph in zip(clause.positions, clause.text.split("\n"), strict=False):
            view = NormalisedText(paragraph)
            for mention in find_mentions(view.text) if _MAY_MENTION.search(paragraph) else ():
                named += max(len(mention.chains), 1)
                if named > MAX_REFERENCES:
                    raise over_limit(document.file_name, MAX_REFERENCES, "references to clauses", "处条款引用")
                targets, missing = resolver.resolve(mention, clause, rank, view.text)
                if targets or missing:
                    start, end = view.original_span(mention.start, mention.end)
                    references.append(ClauseReference(clause.path, offset + start, offset + end, targets, missing))
            offset += len(paragraph) + 1
    return references


def _value(path: str) -> int:
    return int(path.rpartition(".")[2].partition("~")[0])


def _ancestry(path: str) -> list[str]:
    """From the chapter down to the clause itself."""
    steps = path.split(".")
    return [".".join(steps[: depth + 1]) for depth in range(len(steps))]


def _name(words: str) -> str:
    """The last characters in any order, so that 估值方法 finds the list after 按以下方法估值."""
    return "".join(sorted(words.rstrip(":")[-_NAME_LENGTH:]))


def _names_of_list(parent: Clause, first_item: Clause) -> set[str]:
    """By its parent's heading, and by the paragraph that leads into it."""
    lead_in = bisect_right(parent.positions, first_item.positions[0]) - 1
    paragraphs = [parent.heading or "", parent.text.split("\n")[lead_in]]
    return {_name(normalise(paragraph[-20:])) for paragraph in paragraphs if paragraph}


class _Resolver:
    def __init__(self, document: Document) -> None:
        self._is_summary = document.is_summary
        self._lists: list[_List] = []
        self._under: dict[str, list[_List]] = defaultdict(list)
        self._named: dict[str, list[_List]] = defaultdict(list)
        self._printed: dict[str, Clause] = {}
        self._previous: dict[str, str] = {}
        self._clauses = {clause.path: clause for clause in document.clauses}
        for clause in document.clauses:
            if clause.path != PREAMBLE and not (clause.parent is None and clause.path.startswith(ANNEX)):
                self._add(clause)

    def _add(self, clause: Clause) -> None:
        lists = self._under[clause.parent or ""]
        value = _value(clause.path)
        if lists and value != 1:
            self._previous[clause.path] = next(reversed(lists[-1].items.values())).path
        else:
            marker = parse_marker(fold(clause.number) + _ANY_TITLE)
            lists.append(_List(clause.parent or "", marker.number.style if marker else None, clause.positions[0]))
            self._lists.append(lists[-1])
            for name in _names_of_list(self._clauses[clause.parent], clause) if clause.parent else ():
                self._named[name].append(lists[-1])
        lists[-1].items.setdefault(value, clause)
        if clause.number.startswith(_ORDINAL) or "." in clause.number[:-1]:
            self._printed.setdefault(normalise(clause.number).rstrip("、:."), clause)

    def resolve(self, mention: Mention, clause: Clause, rank: int, words: str) -> tuple[tuple[str, ...], ...]:
        """The paths that exist, and those that do not."""
        if mention.anchor == "previous":
            if mention.anchor_words.endswith(ARTICLE) and (article := self._article_around(clause.path)):
                return (self._previous[article],) if article in self._previous else (), ()
            # A second 上款 in one paragraph means what the first did.
            before = words[max(mention.start - 500, 0) : mention.start].partition(mention.anchor_words)[0]
            return self._previous_clause(clause, rank, before), ()
        if not mention.chains:
            return (), ()
        paths = [self._by_printed_number(chain) for chain in mention.chains]
        if not all(paths) and "." not in mention.chains[0][0].numeral:
            meant = self._list_meant(mention, clause, rank, words)
            paths = [self._follow(meant, chain) for chain in mention.chains] if meant else []
        named = [path for path in dict.fromkeys(paths) if path]
        return tuple(p for p in named if p in self._clauses), tuple(p for p in named if p not in self._clauses)

    def _article_around(self, path: str) -> str | None:
        return next((each for each in _ancestry(path) if self._is_article(each)), None)

    def _is_article(self, path: str) -> bool:
        return path in self._clauses and ARTICLE in self._clauses[path].number

    def _paragraph_named(self, meant: _List, step: Step) -> int | None:
        """The rank of an article's paragraph that 第二款 counts to, as in a law, where no item is printed so."""
        if step.unit != _PARAGRAPH_UNIT or step.frame or not self._is_article(meant.parent):
            return None
        article = self._clauses[meant.parent]
        ranks = article.positions[1:] if article.heading else article.positions
        is_bracketed = meant.style is not None and meant.style.frame.endswith(")")
        return ranks[meant.value(step) - 1] if is_bracketed and 0 < meant.value(step) <= len(ranks) else None

    def _previous_clause(self, clause: Clause, rank: int, before: str) -> tuple[str, ...]:
        """前款 is the sentence or paragraph before: in the same clause, its last item, or the clause before it."""
        if _SENTENCE_STOP.search(before) or rank - 1 in clause.positions:
            return (clause.path,)
        if rank == clause.positions[0]:
            previous = self._previous.get(clause.path) or clause.parent
            return (previous,) if previous else ()
        items = [item for run in self._under[clause.path] for item in run.items.values() if item.positions[0] < rank]
        return (items[-1].path if items else clause.path,)

    def _by_printed_number(self, chain: tuple[Step, ...]) -> str | None:
        """4.6 and 第五条 are printed once in a document, whatever their depth."""
        first = chain[0]
        printed = first.numeral if "." in first.numeral else f"{_ORDINAL}{first.numeral}{first.unit}"
        clause = None if first.frame or first.unit == SECTION else self._printed.get(printed)
        if clause:
            return self._descend(clause.path, chain[1:])
        # A decimal number spells out its own path, but not in a summary, which renumbers its sections.
        return self._descend(printed, chain[1:]) if "." in printed and not self._is_summary else None

    def _follow(self, meant: _List, chain: tuple[Step, ...]) -> str:
        if (rank := self._paragraph_named(meant, chain[0])) is not None:
            items = next((run for run in self._under[meant.parent] if run.rank > rank), meant)
            return self._follow(items, chain[1:]) if chain[1:] else meant.parent
        value = meant.value(chain[0])
        path = meant.items[value].path if value in meant.items else f"{meant.parent}.{value}".lstrip(".")
        return self._descend(path, chain[1:])

    def _descend(self, path: str, steps: tuple[Step, ...]) -> str:
        if not steps:
            return path
        if lists := self._under.get(path):
            return self._follow(next((run for run in lists if run.value(steps[0]) in run.items), lists[0]), steps)
        if steps[0].unit == _PARAGRAPH_UNIT and not steps[0].frame and path in self._clauses:
            return path  # A clause without numbered parts is cited by paragraph.
        return ".".join([path, *(str(step.readings[0][1]) for step in steps)])

    def _list_meant(self, mention: Mention, clause: Clause, rank: int, words: str) -> _List | None:
        first = mention.chains[0][0]
        names_chapter = not first.frame and first.unit in _TOP_UNITS
        if mention.anchor in ("agreement", None) and names_chapter:
            # A summary cites the full agreement's chapters, which are not its own sections.
            return None if self._is_summary else next(iter(self._under[""]), None)
        own = [run for path in ["", *_ancestry(clause.path)] for run in self._under.get(path, ())[-_NEARBY_LISTS:]]
        if mention.anchor == "here":
            fitting = [run for run in own if run.parent and run.fit(first)]
            from_the_top = mention.anchor_words[1:] in _TOP_UNITS
            if best := max(fitting if from_the_top else fitting[::-1], key=lambda run: run.fit(first), default=None):
                return best
        name = _AFTER_NAME.sub("", mention.before)
        named = self._named.get(_name(name), [])[:_NEARBY_LISTS] if ends_with("title_ending", name) else []
        index = bisect_right(self._lists, rank, key=lambda run: run.rank)
        chapter = _ancestry(clause.path)[0]
        nearby = [
            run
            for run in self._lists[max(index - _NEARBY_LISTS, 0) : index + 1]
            if run.parent.partition(".")[0] == chapter
        ]
        candidates = [run for run in (*named, *own, *nearby) if run.fit(first) and (run.parent or names_chapter)]
        about_ratios = bool(_ABOUT_RATIOS.search(words, max(mention.start - 100, 0), mention.end + 150))

        def likelihood(run: _List) -> tuple[object, ...]:
            found = self._share_found(run, mention, rank)
            kinship = len(set(_ancestry(run.parent)) & set(_ancestry(clause.path)))
            is_named = any(run is other for other in named)
            fits_subject = about_ratios and (
                run.states_ratios or len(mention.chains[0]) > 1 or run.parent == clause.path
            )
            last = next(reversed(run.items.values())).positions[0]
            breadth = -run.parent.count(".") if is_named else 0
            return (
                found >= 0.5,
                is_named,
                run.fit(first),
                fits_subject,
                kinship,
                found,
                breadth,
                min(last, rank),
                run.rank,
            )

        return max(candidates, key=likelihood, default=None)

    def _share_found(self, run: _List, mention: Mention, rank: int) -> float:
        """How many of the clauses named are in this list, on the side of the mention where they should be."""
        found = 0
        for chain in mention.chains[:_NEARBY_LISTS]:
            if target := self._clauses.get(self._follow(run, chain)):
                start = target.positions[0]
                found += (
                    start > rank if mention.anchor == "below" else start < rank if mention.anchor else start != rank
                )
        return found / len(mention.chains[:_NEARBY_LISTS])
