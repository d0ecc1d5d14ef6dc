"""Knows a supplement by its title or its content, and builds its clauses. Quoted numbers open none of them."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby

from extractor.errors import DocumentError
from extractor.model import PREAMBLE, Clause, Document
from extractor.read import Line, Source
from extractor.read.limits import MAX_CLAUSE_DEPTH, MAX_CLAUSES, over_limit
from extractor.structure.assembly import clause_of
from extractor.structure.citations import PREAMBLE_CITATION, cite_step
from extractor.structure.cues import cue, fold
from extractor.structure.mending import mend
from extractor.structure.numbering import Marker, Number, parse_marker
from extractor.structure.paragraphs import CLAUSE_STOP, Paragraph, annex_heading, is_title
from extractor.structure.supplements.instructions import leads_to_wording, read_instructions, speaks_of_amending
from extractor.structure.supplements.quotes import LABEL, QUOTED, hide_quoted, is_left_open
from extractor.structure.topics import OTHER, topic_of_title
from extractor.structure.tree import Node
from extractor.text.normalise import normalise
from extractor.vocabulary import entries, shape

_OPENING_LINES = 60
_LONGEST_HEADING = 22
_CHAPTERS_OF_A_FULL_TEXT = 9
_MAY_AMEND = shape(
    r"{this_supplement}|原《?(?:托管)?协议|(?:修改|修订|变更)[前后]|原文|(?:协议|合同)》?(?:中|的?第|作如下)", "原协议"
)
_OPENS_THE_TEXT = shape(r"{recital_opening}|.*:$", "鉴于")
_NAMES_A_FUND = shape(r"基金|托管", "本基金")
_OWN_SENTENCE = shape(r"{amended_document}|{this_supplement}", "原协议")
_TITLE_IN_A_CITATION = shape(r"(?:[章条、]|部分)(?P<title>[^第(,。;:“\n]{2,24}?)(?=[第(中\n]|$)", "第十一条基金费用")
_CITES_AFTER_NUMBER = shape(r"([^第]{2,6})第", "(一)第3项")
_ROW_CITATION, _OTHER_CITATION = "对照表第{}行", "第{}段"


def supplement_in(source: Source, title: str | None) -> Document | None:
    """`title` is the kind that its title gives. A full text is none, whatever it says of supplements."""
    if title != "supplement" and (title not in (None, "agreement", "fund_contract") or not _may_amend(source)):
        return None
    lines = source.lines(range(source.page_count))
    if title != "supplement" and _chapter_count(lines) >= _CHAPTERS_OF_A_FULL_TEXT:
        return None
    document = _document(source, lines)
    instructions = read_instructions(document)
    is_on_a_fund = any(_NAMES_A_FUND.search(normalise(line.text)) for line in lines)
    if title != "supplement":
        amends = any(each.action in ("replace", "add", "delete") and _says_where(each.quote) for each in instructions)
        return document if amends and is_on_a_fund else None
    if not document.clauses or not (is_on_a_fund or any(each.action != "state" for each in instructions)):
        source.check_legible()
        raise DocumentError(
            source.file_name,
            "not a supplement (补充协议) to a fund's documents: it has the title of one, but no terms about a fund",
            "不是基金文件的补充协议：虽有补充协议的标题，但没有关于基金的条款",
        )
    return document


def _may_amend(source: Source) -> bool:
    opening = [text for page in range(min(source.page_count, 2)) for text in source.skim(page)][:_OPENING_LINES]
    return _MAY_AMEND.search(normalise("".join(text[:500] for text in opening))) is not None


def _says_where(quote: str) -> bool:
    return speaks_of_amending(normalise(quote)) or LABEL.search(normalise(quote)) is not None


def _chapter_count(lines: list[Line]) -> int:
    folded = (fold(line.text) for line in lines if line.amendment_row is None and len(line.text) < 60)
    titles = (text[marker.end if (marker := parse_marker(text)) else 0 :].replace(" ", "") for text in folded)
    return len({topic_of_title(title) for title in titles if not speaks_of_amending(title)} - {None})


def _document(source: Source, lines: list[Line]) -> Document:
    start = next((index for index, line in enumerate(lines) if _opens_the_text(line)), len(lines))
    builder = _Builder(source.file_name)
    for row, run in groupby(lines[start:], lambda line: line.amendment_row):
        if row is None:
            builder.add_prose([paragraph for part in _cut_at_labels(run) for paragraph in mend(part)])
        else:
            builder.add_row(row, [Paragraph.from_line(line, fold(line.text), None) for line in run])
    return Document(
        file_name=source.file_name,
        format=source.format,
        kind="supplement",
        is_summary=False,
        cover="\n".join(line.text for line in lines[:start]),
        contents=(),
        clauses=tuple(builder.clauses()),
        signature="\n".join(builder.signature),
        notices=source.notices(),
    )


def _cut_at_labels(lines: Iterable[Line]) -> list[list[Line]]:
    """Old wording often ends without a stop, and the label after it is not its rest. Nor does a heading run on."""
    parts: list[list[Line]] = []
    for line in lines:
        if not parts or LABEL.match(normalise(line.text[:40])) or _is_a_quoted_heading(parts[-1][-1]):
            parts.append([])
        parts[-1].append(line)
    return parts


def _is_a_quoted_heading(line: Line) -> bool:
    folded = fold(line.text)
    marker = parse_marker(folded[1:]) if folded.startswith("“") and len(folded) <= _LONGEST_HEADING else None
    return marker is not None and is_title(normalise(folded[1 + marker.end :]))


def _opens_the_text(line: Line) -> bool:
    words = normalise(line.text)
    is_remark = words.startswith("(") and words.endswith(")")
    is_sentence = (CLAUSE_STOP.search(words) and not is_remark) or _OPENS_THE_TEXT.match(words)
    return bool(line.amendment_row is not None or is_sentence or parse_marker(fold(line.text)) or "“" in words[:-12])


class _Builder:
    def __init__(self, file_name: str) -> None:
        self._file_name = file_name
        self._preamble = Node(PREAMBLE)
        self._nodes: list[tuple[Node, str]] = [(self._preamble, PREAMBLE_CITATION)]
        self._open: list[tuple[Node, Number, str]] = []
        self._steps: Counter[str] = Counter()
        self._ranks = 0
        self._is_after_row = self._is_signing = False
        self._is_wording = False
        self._last_quoted: list[Number] = []
        self.signature: list[str] = []

    def add_row(self, row: int, paragraphs: list[Paragraph]) -> None:
        self._open_unnumbered(_ROW_CITATION.format(row) if row else "")
        for paragraph in paragraphs:
            self._append(paragraph)
        self._is_after_row, self._is_wording, self._is_signing = True, False, False

    def add_prose(self, paragraphs: list[Paragraph]) -> None:
        for paragraph in paragraphs:
            paragraph.marker = paragraph.marker or _number_before_a_citation(paragraph.folded)
            words = paragraph.words
            if self._is_quoted(paragraph):
                self._last_quoted += [paragraph.marker.number] if paragraph.marker else []
                self._append(paragraph)
                continue
            goes_on = self._is_signing and "。" not in words and not annex_heading(paragraph.folded)
            self._is_signing = not paragraph.marker and bool(goes_on or cue("signature_page").match(words))
            if self._is_signing:
                self.signature.append(paragraph.text)
                continue
            if paragraph.marker:
                self._open_numbered(paragraph.marker.number, paragraph.text[: paragraph.marker.end].strip())
                paragraph = paragraph.part(paragraph.marker.end)
            elif self._is_after_row:
                self._open_unnumbered("")
            self._append(paragraph)
            self._is_after_row, self._is_wording, self._last_quoted = False, leads_to_wording(words), []

    def _is_quoted(self, paragraph: Paragraph) -> bool:
        own = self._nodes[-1][0].paragraphs
        is_open = not self._is_after_row and is_left_open("\n".join(each.words for _, each in own[-200:]))
        if not (is_open or self._is_wording):
            return False
        number = paragraph.marker.number if paragraph.marker else None
        is_next = number is not None and any(_follows(last, number) for _, last, _ in self._open)
        if is_open:
            return not (is_next and _OWN_SENTENCE.search(paragraph.words))
        if speaks_of_amending(paragraph.words) or cue("signature_page").match(paragraph.words):
            return False
        if own and own[-1][1].words.rstrip("。").endswith("”") and not LABEL.match(paragraph.words):
            return number is None
        is_first = not self._last_quoted and own[-1][1].words.endswith(":")
        return not is_next or is_first or any(number and _follows(last, number) for last in self._last_quoted)

    def _open_numbered(self, number: Number, printed: str) -> None:
        depth = next((at for at, (_, last, _) in enumerate(self._open) if last.style.is_like(number.style)), None)
        del self._open[min(len(self._open) if depth is None else depth, MAX_CLAUSE_DEPTH) :]
        node, times = self._opened(number.value, printed)
        citation = (self._open[-1][2] if self._open else "") + cite_step(number, len(self._open), times)
        self._nodes.append((node, citation))
        self._open.append((node, number, citation))

    def _open_unnumbered(self, citation: str) -> None:
        parent = self._open[-1][0] if self._open else None
        value = 1 + sum(node.parent is parent for node, _ in self._nodes[1:])
        node, _ = self._opened(value, "")
        self._nodes.append(
            (node, (self._open[-1][2] if self._open else "") + (citation or _OTHER_CITATION.format(value)))
        )

    def _opened(self, value: int, printed: str) -> tuple[Node, int]:
        if len(self._nodes) > MAX_CLAUSES:
            raise over_limit(self._file_name, MAX_CLAUSES, "clauses", "个条款")
        parent = self._open[-1][0] if self._open else None
        path = f"{parent.path}.{value}" if parent else str(value)
        self._steps[path] += 1
        times = self._steps[path]
        node = Node(f"{path}~{times}" if times > 1 else path, parent, printed=printed)
        if parent:
            parent.children.append(node)
        return node, times

    def _append(self, paragraph: Paragraph) -> None:
        self._ranks += 1
        self._nodes[-1][0].paragraphs.append((self._ranks, replace(paragraph, marker=None)))

    def clauses(self) -> Iterator[Clause]:
        topics: dict[Node | None, str] = {None: OTHER}
        for node, citation in self._nodes:
            if node.paragraphs:
                own = _topic("\n".join(paragraph.words for _, paragraph in node.paragraphs))
                topics[node] = own or topics[node.parent]
                yield clause_of(node, citation, topics[node])


def _number_before_a_citation(folded: str) -> Marker | None:
    """In an agreement, (一)第3项 would be a citation that a line break has cut."""
    match = _CITES_AFTER_NUMBER.match(folded)
    marker = parse_marker(match[1]) if match else None
    return marker if match and marker and marker.end == match.end(1) else None


def _follows(last: Number, number: Number) -> bool:
    return last.style.is_like(number.style) and number.value == last.value + 1


def _topic(text: str) -> str | None:
    """That of the chapter which it names, or else that which its words suggest."""
    first = text.partition("\n")[0]
    titles = [first[match.start() + 1 : match.end() - 1] for match in QUOTED.finditer(hide_quoted(first))][:1]
    titles += [match["title"] for match in _TITLE_IN_A_CITATION.finditer(first) if not speaks_of_amending(first)]
    by_words = (each.id for each in entries("amended_topics").values() if any(word in text for word in each.words))
    return next(filter(None, map(topic_of_title, titles)), None) or next(by_words, None)
