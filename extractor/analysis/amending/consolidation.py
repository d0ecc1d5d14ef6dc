"""The text as amended, with each fact that differs from the signed text marked."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from rapidfuzz.fuzz import ratio

from extractor.analysis.amending.adding import Adding
from extractor.analysis.amending.deleting import Deleting
from extractor.analysis.amending.editing import Editor
from extractor.analysis.amending.order import Supplement, in_order, is_older
from extractor.analysis.amending.replacing import Replacing, Stating
from extractor.analysis.amending.subjects import matter_of, value_of
from extractor.analysis.amending.task import Task
from extractor.analysis.amending.wording import UnplacedError
from extractor.analysis.amending.working_text import Node, Piece, WorkingText
from extractor.analysis.comparison.wording import indefinite_cure
from extractor.extract import extract_agreement
from extractor.model import FACT_KINDS, Agreement, Amendment, AmendmentStatus, Fact, Limit, Unread
from extractor.store.carry_over import LINKS
from extractor.store.columns import value_columns
from extractor.store.funds import Fund
from extractor.structure.supplements.instructions import Instruction, read_instructions

_TASKS: dict[str, type[Task]] = {"add": Adding, "delete": Deleting, "state": Stating}
_Said = tuple[object, ...]


def amended(fund: Fund, signed: Agreement, supplements: Sequence[Supplement], versions: Sequence[Fund]) -> Agreement:
    """`signed` is the machine's reading of `fund`, and comes back as it is if no supplement speaks of its kind."""
    failed: set[int] = set()
    while (work := _consolidated(fund, signed, supplements, versions, failed)) and work.failed - failed:
        failed |= work.failed
    return work.result() if work else signed


def _consolidated(
    fund: Fund, signed: Agreement, supplements: Sequence[Supplement], versions: Sequence[Fund], failed: set[int]
) -> "_Consolidation | None":
    work = None
    for supplement in in_order(supplements):
        instructions = read_instructions(supplement.read.document)
        own = [each for each in instructions if each.amends == fund.kind]
        if own:
            work = work or _Consolidation(signed, failed)
            if is_older(supplement, versions, fund, signed):
                work.pass_over(supplement, own[0])
            else:
                work.work_in(supplement, own)
    return work


class _Consolidation:
    def __init__(self, signed: Agreement, failed: set[int]) -> None:
        self._signed = signed
        self.failed = set(failed)
        """The ranks of the instructions after which the text does not say what they do. They are left open."""
        # Read again, so that what newer rules find is not taken for a change.
        self._read = self._first = extract_agreement(signed.document)
        self._text = WorkingText(self._read)
        self._as_signed = {piece: piece.facts for node in self._text.nodes() for piece in node.pieces}
        self._amendments: list[tuple[Amendment, list[Node]]] = []

    def pass_over(self, supplement: Supplement, first: Instruction) -> None:
        self._amendments.append((_amendment(supplement, first, "older"), []))

    def work_in(self, supplement: Supplement, instructions: list[Instruction]) -> None:
        """Numbers are settled last, since each instruction cites them as they were before the supplement."""
        shifted: dict[Node, None] = {}
        spliced: dict[int, tuple[list[Fact], list[Piece]]] = {}
        for instruction in instructions:
            rank, facts = len(self._amendments), _facts_in(supplement.read, instruction)
            editor = Editor(rank)
            task = _TASKS.get(instruction.action, Replacing)(instruction, facts, self._text, editor)
            status = "unplaced" if rank in self.failed else _carry_out(task, instruction, editor)
            changed = sorted(editor.before, key=lambda piece: piece.position)
            nodes = [piece.node for piece in changed] or task.named
            before = "\n".join(filter(None, (editor.before[piece] for piece in changed)))
            self._amendments.append((replace(_amendment(supplement, instruction, status), before=before), nodes))
            shifted |= editor.shifted
            if instruction.is_inline and changed:
                spliced[rank] = facts, changed
        for parent in shifted:
            self._text.settle_numbers(parent)
        self._read = extract_agreement(replace(self._signed.document, clauses=self._text.clauses()))
        self._text.attach_facts(self._read)
        for rank, (facts, pieces) in spliced.items():
            # A term is listed only where the text first gives it that value.
            now = (*self._read.terms, *(fact for piece in pieces for fact in piece.facts))
            if not {*map(value_of, facts)} <= {*map(value_of, now)}:
                self.failed.add(rank)

    def result(self) -> Agreement:
        present = set(self._text.nodes())
        amendments = [replace(each, targets=_paths(nodes, present)) for each, nodes in self._amendments]
        marks = dict(self._marks(amendments))
        facts: dict[str, Any] = {
            kind: tuple(replace(fact, amendment=marks.get(id(fact))) for fact in getattr(self._read, kind))
            for kind in FACT_KINDS
        }
        document = replace(self._signed.document, clauses=self._read.clauses, amendments=tuple(amendments))
        return Agreement(profile=self._signed.profile, document=document, **facts)

    def _marks(self, amendments: list[Amendment]) -> Iterator[tuple[int, Amendment]]:
        """An amendment that is still open outranks one that was worked in."""
        doubted = {
            node: amendments[index]
            for index, (each, nodes) in enumerate(self._amendments)
            if each.is_open
            for named in nodes
            for node in named.subtree()
        }
        anywhere = {_said(fact) for kind in FACT_KINDS for fact in getattr(self._first, kind)}
        for node in self._text.nodes():
            for piece in node.pieces:
                signed = self._as_signed.get(piece, [])
                kept = Counter(map(_said, signed))
                for fact in piece.facts:
                    is_as_signed = _said(fact) in (anywhere if piece.amendment is None else kept)
                    if node in doubted:
                        yield id(fact), doubted[node]
                    elif not is_as_signed and (index := self._cause(piece, fact)) is not None:
                        yield id(fact), _on_fact(amendments[index], piece, fact, signed)

    def _cause(self, piece: Piece, fact: Fact) -> int | None:
        """What changed its sentence, or else a sentence that it draws on: its cure, its clause, its chapter."""
        if piece.amendment is not None:
            return piece.amendment
        cures = [node for node in self._text.nodes() if node.clause.path == getattr(fact, "cure_clause", None)]
        around = [node.pieces for node in cures] + [piece.node.pieces]
        around += [[each for under in node.subtree() for each in under.pieces] for node in piece.node.lineage()[::-1]]
        for pieces in around:
            if indexes := [each.amendment for each in pieces if each.amendment is not None]:
                return max(indexes)
        return next((index for index in reversed(range(len(self._amendments))) if self._is_applied(index)), None)

    def _is_applied(self, index: int) -> bool:
        return self._amendments[index][0].status == "applied"


def _carry_out(task: Task, instruction: Instruction, editor: Editor) -> AmendmentStatus:
    if instruction.action == "unread":
        return "unread"
    try:
        task.carry_out()
    except UnplacedError:
        return "already" if task.is_there_already() else "unplaced"
    return "applied" if editor.before or editor.shifted else "already"


def _amendment(supplement: Supplement, instruction: Instruction, status: AmendmentStatus) -> Amendment:
    clause = instruction.clause
    return Amendment(
        supplement=supplement.fund.edition,
        date=supplement.date,
        action=instruction.action,
        status=status,
        clause=clause.path,
        citation=clause.citation,
        quote=instruction.quote,
        page=clause.place_at(instruction.start).page,
    )


def _facts_in(read: Agreement, instruction: Instruction) -> list[Fact]:
    return [
        fact
        for fact in (*read.fees, *read.terms, *read.limits)
        if fact.clause == instruction.clause.path and instruction.start <= fact.focus_start < instruction.end
    ]


def _paths(nodes: list[Node], present: set[Node]) -> tuple[str, ...]:
    """A clause that has gone with its number is stood for by the one above it."""
    standing = (next((each for each in reversed(node.lineage()) if each in present), None) for node in nodes)
    return tuple(dict.fromkeys(node.clause.path for node in standing if node))


def _said(fact: Fact) -> _Said:
    """What it says, whatever the numbers of other facts and clauses, and the words of a cure that has a period."""
    names = (column.name for column in value_columns(type(fact)) if column.name not in (*LINKS, "cure_text"))
    words = indefinite_cure(fact) if isinstance(fact, Limit) else fact.focus if isinstance(fact, Unread) else None
    return type(fact), *(getattr(fact, name) for name in names), words


def _on_fact(amendment: Amendment, piece: Piece, fact: Fact, signed: list[Fact]) -> Amendment:
    if piece.amendment is None:
        return amendment
    now = set(map(_said, piece.facts))
    gone = [each for each in signed if type(each) is type(fact) and _said(each) not in now]
    gone = [each for each in gone if matter_of(each) == matter_of(fact)]
    was = max(gone, key=lambda each: ratio(str(_said(each)), str(_said(fact))), default=None)
    focus = was.focus if was and was.focus != fact.focus else ""
    return replace(amendment, before=piece.signed, before_focus=focus)
