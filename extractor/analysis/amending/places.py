"""Finds the clauses that an instruction names, by their numbers and their titles."""

import re
from dataclasses import dataclass

from extractor.analysis.amending.working_text import Node, WorkingText
from extractor.structure.citations import ANNEX
from extractor.structure.numbering import CHINESE_NUMERAL, CIRCLED, numeral_values
from extractor.structure.topics import topic_of_title
from extractor.text.dates import DATE
from extractor.text.normalise import skeleton
from extractor.vocabulary import shape

_NUMERAL = rf"(?:[0-9]{{1,3}}|{CHINESE_NUMERAL}|{CIRCLED})"
_BRACKETED = rf"\(?(?:{_NUMERAL}|[a-hj-uw])\)?"
"""Without the letters that may be Roman numerals."""
_STEP = shape(
    rf"附[件录](?P<annex>{_NUMERAL})"
    r"|第?(?P<decimal>[1-9][0-9]?(?:\.[0-9]{1,2})+)(?![0-9%‰元])[条款项]?"
    rf"|第(?P<named>{_BRACKETED}(?:[、和及至到-]第?{_BRACKETED})*)(?P<unit>部分|[章节条款项目点])"
    rf"|(?:第|(?<![0-9])(?=[(①-⒛]))(?P<enclosed>\({_NUMERAL}\)|{CIRCLED})[款项目]?"
    rf"|(?<![0-9.之统唯])(?P<listed>{_NUMERAL})(?:、|\.(?![0-9])|\)|(?=\({_NUMERAL}\))|(?<=[0-9])$)",
    "第(二)款",
)
_EACH_NUMERAL = shape(rf"(?P<range>[至到-])?第?\(?(?P<numeral>{_NUMERAL}|[a-z])", "至第9")
_NO_PLACE = shape(
    rf"《[^《》]*》|{{amended_document}}|[自从于]?{DATE}(?:\([^()]*\))?(?:起|开始)?|{{this_supplement}}[^,。]{{0,8}}?[起后]"
    r"|\(以下简称[^()]*\)",
    "自2026年7月1日起",
)
_FILLER = shape(r"{instruction_filler}|{deleting}|[\W_]", "双方同意")
_SHORTEST_TITLE = 2


@dataclass(frozen=True, slots=True)
class Step:
    values: tuple[int, ...]
    unit: str
    """The word after the number, or else its brackets."""
    script: str
    prefix: str = ""


@dataclass(frozen=True, slots=True)
class Where:
    nodes: tuple[Node, ...]
    """The root, if it names none."""
    subject: str
    """What its words say besides."""
    is_exact: bool
    """It names these very clauses, and they exist."""
    lacking: Step | None = None
    """The last number that it gives, where no clause has it."""

    @property
    def named(self) -> tuple[Node, ...]:
        return tuple(node for node in self.nodes if node.parent)


def where_is(head: str, context: tuple[str, ...], text: WorkingText) -> Where:
    """What the headings above an instruction name narrows its search, unless it names a chapter itself."""
    scope = text.root
    for lead in context:
        scope = _within(scope, lead, text).nodes[0]
    found = _within(scope, head, text)
    if found.nodes == (scope,) and context and not found.lacking:
        last = _within(text.root, context[-1], text)
        return Where((scope,), found.subject or last.subject, last.is_exact and last.nodes == (scope,))
    return found


def subject_in(words: str) -> str:
    return _FILLER.sub("", _STEP.sub("", _NO_PLACE.sub("", words)))


def _within(scope: Node, head: str, text: WorkingText) -> Where:
    head = _NO_PLACE.sub("", head)
    steps = [step for match in _STEP.finditer(head) for step in _steps(match)]
    chapter = _titled_chapter(head, text)
    if text.is_summary:
        # A summary numbers its sections anew.
        nodes, lacking = [chapter or scope], None
    else:
        nodes, lacking = _numbered(scope, steps, chapter, text)
    if len(nodes) == 1 and not lacking:
        nodes = [_titled_section(nodes[0], head)]
    subject = _STEP.sub("", head)
    for heading in (each.clause.heading for node in nodes for each in node.lineage()):
        subject = skeleton(subject).replace(skeleton(heading or ""), "", 1)
    is_exact = not text.is_summary and not lacking and nodes != [text.root] and (bool(steps) or nodes != [scope])
    is_exact = is_exact and not any(each.parent and each.parent.numbers_in_doubt for each in nodes[0].lineage())
    return Where(tuple(nodes), subject_in(subject), is_exact, lacking)


def _steps(match: re.Match[str]) -> list[Step]:
    if match["decimal"]:
        values = match["decimal"].split(".")
        return [Step((int(each),), "" if index else "章", "") for index, each in enumerate(values)]
    written = match["annex"] or match["named"] or match["enclosed"] or match["listed"]
    numbers: list[int] = []
    script = ""
    for each in _EACH_NUMERAL.finditer(written):
        script, value = numeral_values(each["numeral"])[0]
        numbers += range(numbers[-1] + 1, value + 1) if each["range"] and numbers else [value]
    unit = "()" if written.startswith("(") else match["unit"] or ""
    return [Step(tuple(numbers), "章" if match["annex"] else unit, script, ANNEX if match["annex"] else "")]


def _is_chapter(step: Step) -> bool:
    return step.unit in ("章", "部分") or (step.unit in ("条", "") and step.script == "chinese")


def _numbered(scope: Node, steps: list[Step], titled: Node | None, text: WorkingText) -> tuple[list[Node], Step | None]:
    """A step like an earlier one names one more clause: 第7项、第9项."""
    done: list[Node] = []
    current, taken = [titled or scope], list[tuple[Step, Node]]()
    for index, step in enumerate(steps):
        parent = current[0]
        earlier = next((its for each, its in taken if (each.unit, each.script) == (step.unit, step.script)), None)
        if not index and scope.parent and not titled and not _is_chapter(step):
            parent = _list_of(step, parent)
        if earlier and step.script and not (step.unit == "()" and _children(parent, step)):
            done, parent = done + current, earlier
        elif not index and (_is_chapter(step) or (step.unit == "条" and parent is text.root)):
            parent = text.root
        found = _children(parent, step)
        if parent is text.root and step.unit == "条" and (articles := _articles(step, text)):
            found = articles
        elif parent is text.root and titled and not done:
            # Where a number and a title disagree, the text has been numbered anew since.
            found = [titled]
        if len(found) != len(step.values):
            return [*done, parent], step if index == len(steps) - 1 else Step((), "", "")
        taken.append((step, parent))
        current = found
    return done + current, None


def _list_of(step: Step, scope: Node) -> Node:
    """第10项, under a heading that names 第3项, is that item's sibling."""
    for node in reversed(scope.lineage()):
        styles = (child.number.style for child in node.children if child.number)
        if any(style.script == step.script and (style.frame == "()") == (step.unit == "()") for style in styles):
            return node
    return scope


def _children(parent: Node, step: Step) -> list[Node]:
    paths = [f"{parent.clause.path}.{step.prefix}{value}".lstrip(".") for value in step.values]
    found = [child for child in parent.children if child.clause.path in paths]
    is_misfit = parent.parent is None and not _is_chapter(step) and step.unit != "条"
    if step.unit == "()" and any(each.number and each.number.style.script != step.script for each in found):
        return []
    return [] if is_misfit else found


def _articles(step: Step, text: WorkingText) -> list[Node]:
    """第五条 can run on through the chapters."""
    found = (node for node in text.nodes() if node.value in step.values)
    return [node for node in found if node.number and node.number.style.frame == step.unit]


def _titled_chapter(head: str, text: WorkingText) -> Node | None:
    chapters = [node for node in text.root.children if node.clause.heading]
    words = skeleton(head)
    named = [node for node in chapters if len(title := skeleton(node.clause.heading or "")) > 3 and title in words]
    if not named and text.is_summary:
        topics = {topic_of_title(part) for part in re.split("[“”]", _STEP.sub("“", head))}
        named = [node for node in chapters if node.clause.topic in topics]
    return max(named, key=lambda node: len(node.clause.heading or ""), default=None)


def _titled_section(node: Node, head: str) -> Node:
    """A title counts where it stands alone: in quotation marks, or after its number."""
    parts = {skeleton(part) for part in re.split("[“”\n:|]", _STEP.sub("“", head))}
    named = [
        each
        for each in node.subtree()
        if len(title := skeleton(each.clause.heading or "")) >= _SHORTEST_TITLE and title in parts
    ]
    deepest = [each for each in named if not any(each in other.lineage()[:-1] for other in named)]
    return deepest[0] if len(deepest) == 1 else node
