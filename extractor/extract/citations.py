"""What an agreement points to: its own clauses, laws, and the short names that it defines."""

import re
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

from extractor.language.tagging.sentence import Sentence
from extractor.model import CitedLaw, Definition, Document, Reference
from extractor.structure.references import find_references
from extractor.vocabulary import shape

_TITLE = r"《(?P<title>[^《》]{2,80}|[^《》]*《[^《》]*》[^《》]*)》"
_LAW = shape(_TITLE + r"(?P<article>(?:(?:{and}|、)?第[0-9一二三四五六七八九十百零]{1,8}条)+)?", "《某某办法》第十条")
_IS_LAW = shape(r"(?:{law_title_ending}|号[^《]*)(?:\([^()]*\))?$", "某某管理办法(试行)")
_DEFINES = shape(r"\({from_here_on}?{called}为?:?(?P<names>[^()]{1,60})\)", "(以下简称“本基金”)")
_QUOTED = re.compile(r"[“\"「]([^”\"」]+)[”\"」]")
_NAME_START = shape(r".*(?:[,:;、]|{before_full_name})", "鉴于某某银行")
_BEING_DEFINED = shape(r'称为?:?[“"「]?$', "以下简称“")
_ENDS_IN_A_TITLE = shape(_TITLE + "$", "依据《某某办法》")


def read_references(document: Document, sentences: list[Sentence]) -> dict[Sentence, list[Reference]]:
    by_clause: dict[str, list[Sentence]] = defaultdict(list)
    for sentence in sentences:
        by_clause[sentence.clause.path].append(sentence)
    found: dict[Sentence, list[Reference]] = defaultdict(list)
    for reference in find_references(document):
        own = by_clause[reference.clause]
        index = bisect_right(own, reference.start, key=lambda s: s.view.original_span(s.offset, s.offset + 1)[0])
        sentence = own[max(index - 1, 0)]
        fact = Reference(
            **sentence.evidence(0, len(sentence.text), "reference"),
            targets=reference.targets,
            missing=reference.missing,
        )
        found[sentence].append(replace(fact, focus_start=reference.start, focus_end=min(reference.end, fact.end)))
    return found


def read_definitions(sentence: Sentence) -> Iterator[Definition]:
    start = 0
    for match in _DEFINES.finditer(sentence.text) if "称" in sentence.text else ():
        before = sentence.text[start : match.start()]
        title = _ENDS_IN_A_TITLE.search(before)
        lead = _NAME_START.match(before)
        full_start = start + (title.start("title") if title else lead.end() if lead else 0)
        full_name = sentence.original(full_start, match.start() - bool(title))
        start = match.end()
        for name in _QUOTED.findall(match["names"]) or [match["names"]]:
            if full_name:
                evidence = sentence.evidence(*match.span("names"), "definition")
                yield Definition(**evidence, short_name=name.strip("《》"), full_name=full_name.replace(" ", ""))


def full_titles(sentences: list[Sentence], definitions: list[Definition]) -> dict[str, str]:
    """From each short name to its title, and from each title that the chapter on the basis cites to itself."""
    cited = (m["title"] for s in sentences if s.clause.topic == "basis" for m in _LAW.finditer(s.text))
    return {title: title for title in cited} | {d.short_name: d.full_name for d in definitions}


def _longer_title(title: str, full_names: dict[str, str]) -> str:
    """A short name that was never defined means the one title in which it stands."""
    longer = {full for full in full_names.values() if full.endswith(title) and "《" not in full}
    return longer.pop() if len(longer) == 1 else title


def read_cited_laws(sentence: Sentence, full_names: dict[str, str]) -> Iterator[CitedLaw]:
    for match in _LAW.finditer(sentence.text) if "《" in sentence.text else ():
        is_being_defined = _BEING_DEFINED.search(sentence.text[max(match.start() - 4, 0) : match.start()])
        title = full_names.get(match["title"]) or _longer_title(match["title"], full_names)
        if _IS_LAW.search(match["title"]) and not is_being_defined:
            yield CitedLaw(**sentence.evidence(*match.span(), "cited_law"), title=title, article=match["article"])
