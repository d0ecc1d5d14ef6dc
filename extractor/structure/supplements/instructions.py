"""Reads a supplement's clauses as instructions: where, which words go, and which come."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

from extractor.model import PREAMBLE, AmendmentAction, Clause, Document, DocumentKind
from extractor.structure.paragraphs import is_field, is_title
from extractor.structure.supplements.quotes import HIDDEN, LABEL, QUOTED, hide_quoted
from extractor.text.dates import DATE
from extractor.text.normalise import NormalisedText, normalise
from extractor.vocabulary import shape

Span = tuple[int, int]

_VERB = shape(
    r"(?P<label>(?<![^\n]){after_column}(?=:))"
    r"|(?P<reword>{rewording}(?:为|成|如下|(?:后的?[^,。;:\n]{0,6})(?:为|如下)|(?=:\n?“)))"
    r"|(?P<adjust>(?!{adding_words}如下){adjusting}(?:为|至|到|如下))"
    r"|(?P<add>{adding_words}(?!协议|合同))|(?P<delete>{deleting})",
    "修改为",
)
_AMENDS = shape(
    r"{amended_document}|{this_supplement}|(?:{rewording}|{adjusting})(?:为|成|至|如下)[:“0-9]|“□*”[^。]*{deleting}"
    r"|由[^,。]{1,20}(?:{rewording}|{adjusting})[为至]|(?:{adding_words}|{deleting})[^。]*(?:“|第[^,。]{1,6}[条款项])|第[^,。]{1,6}[条款项][^。]*(?:{adding_words}|{deleting})",
    "删除第3项",
)
_POINTS = shape(
    r"{amended_document}|{custody_agreement}|“|第[^,。]{1,8}(?:[章节条款项]|部分)|[0-9]\.[0-9]+条", "第(二)款"
)
CITES = shape(r"第[^,。]{1,8}(?:[章节条款项]|部分)|“", "第三条")
_OLD_FOLLOWS = shape(r"(?:{before_column}|{said_before}(?:为|如下)?|中的?):\n?", "原协议约定:")
_SHORT_NAME = shape(r"\((?:以下|下)简?称[^()]*\)", "(以下简称“原协议”)")
_BECOMES = shape(r"(?:{rewording}|{adjusting})[为成]:$", "修改为:")
_MAY_LEAD_TO_WORDING = shape(
    r"(?:(?:{rewording}|{adjusting})如下|(?:{adding_words}|{deleting})[^。]*|(?<!如下|以下){said_before}(?:为|如下)?):$",
    "新增一项:",
)
_RESUMES = shape(r"(?<![^。;\n])[现拟]?(?:将其|将上述[^,。;]{0,4})?$", "现")
_FROM = shape(r"[由从](?:原来?|现行|目前|原约定)?的?(?P<old>[^,由]+?),?$", "由原来的0.20%")
_FIGURE = shape(r"[0-9]|分之|[一二两三四五六七八九十]个?(?:工作|交易|自然)?[日天月年]", "十个交易日")
_STOP = shape(r"[。;\n]|$", "。")
_INLINE_STOP = shape(r"[。;\n(]|,(?![0-9]{3})|$", ",")
_LEADS_IN = shape(r"[^。;\n“:]{0,40}?(?:(?!(?<=[0-9]):[0-9]):\n?|(?=“))", "一项,作为第11项:")
_NEXT_QUOTE = shape(r"[\n、;]?(?=“)", "\n“")
_FROM_WHEN = shape(
    rf"(?:[自从于]?(?:{DATE}|{{this_supplement}}[^,。]{{0,8}}?|本协议生效之?日)(?:\([^()]*\))?(?:起|后|开始),?"
    r"|根据{this_supplement},)",
    "自2026年7月1日起,",
)
_FORMALITY = shape(r"{formality}|{this_supplement}", "本补充协议一式两份")
_HEADS_A_LIST = shape(r"(?:如下|以下|下列)[^,。]{0,6}[:。]$|:$", "作如下修改:")
_BINDS = shape(r"%|应当?(?!调整|修改|顺延)|不得|有权|不再|不承担", "应当")
_GIVES_A_VALUE = shape(r",[^,()]{2,12}(?<![作视认])为[^,准]", ",仲裁地点为深圳市")
_NOTHING = shape(r"[(【\[]?(?:{nothing_there})?[)】\]]?。?", "(删除)")
_MARKED_AS_NEW = shape(
    r"[(【\[]{adding_words}[)】\]]:?\n?|{adding_words}(?:如下|以下)?(?:内容|条款|一[条款项])?:\n?", "新增:"
)
_CARRIED_OVER = re.compile("”?\n“")
_EXPLAINS = shape(r"^(?:其中,?)?[A-Z]{explains_a_symbol}|{renumbering}|{marks_of_change}", "H为每日的托管费")
_SEVERAL_AT_ONCE = shape(r"分别|”[、和及与]“□*”[^“之的中]*$", "分别调整为")
_WEIGHTY = shape(
    r"{weighty}|[0-9]:[0-9]{2}|[0-9]万?元|[0-9一二两三四五六七八九十]个?(?:(?:工作|交易|自然)?[日天月年]|(?:工作)?小时)",
    "10个工作日",
)
_LEFT_AS_IT_IS = shape(r"{left_as_it_is}", "维持不变")
_A_DATE = re.compile(DATE)
_KINDS = shape(
    r"(?P<agreement>{custody_agreement})|(?P<fund_contract>{fund_contract_name})|(?P<prospectus>{prospectus_name})",
    "托管协议",
)
_NAMED_AS_AMENDED = shape(
    r"(?:{custody_agreement}|{fund_contract_name}|{prospectus_name})(?=》?(?:\([^()]*\))?(?:之|的?(?:“|第|中|全文|作|做|进行|"
    r"{supplement_title}|{rewording}|条款|内容|部分|版本|原文)|[ |]*(?:\n|$)))",
    "《基金合同》第三条",
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Instruction:
    """Offsets count characters of the clause's text. `old` and `new` are its own characters, `head` is normalised."""

    clause: Clause
    start: int
    end: int
    action: AmendmentAction
    head: str
    """The words that say where, and of what."""
    old: str | None = None
    new: str | None = None
    binding: tuple[Span, ...] = ()
    """The words that state terms now."""
    is_inline: bool = False
    """`new` is only the end of the instruction's own sentence."""
    aside: str = ""
    """The rest of that sentence, such as that later numbers move up."""
    context: tuple[str, ...] = ()
    """The headings and lead-ins above it, the outermost first."""
    amends: DocumentKind = "agreement"

    @property
    def quote(self) -> str:
        return self.clause.text[self.start : self.end]


def speaks_of_amending(words: str) -> bool:
    """Of a normalised paragraph: it is the supplement's own, and no wording for the agreement."""
    return _AMENDS.search(hide_quoted(words)) is not None


def leads_to_wording(words: str) -> bool:
    """The paragraphs after it are wording, although no quotation marks say so."""
    hidden = hide_quoted(words)
    if label := LABEL.match(hidden):
        return label.lastgroup in ("before", "after")
    hidden = _SHORT_NAME.sub("", hidden)
    return bool(_BECOMES.search(hidden) or (CITES.search(hidden) and _MAY_LEAD_TO_WORDING.search(hidden)))


def _has_substance(words: str) -> bool:
    """A period, a fee or a forum, which a 为准 or a 其余不变 in the same sentence does not make a formality."""
    phrases = _A_DATE.sub("", words).split(",")
    return any(_WEIGHTY.search(each) and not _LEFT_AS_IT_IS.search(each) for each in phrases)


def read_instructions(document: Document) -> list[Instruction]:
    kind = _kind_named(normalise(document.cover)) or "agreement"
    leads: dict[str | None, tuple[str, ...]] = {None: ()}
    found: list[Instruction] = []
    section = ""
    for clause in document.clauses:
        reader = _ClauseReader(clause)
        own = list(reader.instructions())
        kind = _kind_named(reader.lead) or kind
        # A table's part is headed by a row of its own, and a merged cell says its chapter only once.
        above = (*leads[clause.parent], *([section] if section and not clause.number else []))
        leads[clause.path] = (*leads[clause.parent], reader.lead)
        before = reader.lead
        for each in own:
            context = tuple(filter(None, (*above, before)))
            found.append(replace(each, context=context, amends=_kind_named(each.head) or kind))
            before = each.head if CITES.search(each.head) else before
        heads_rows = reader.lead or (own[0].head if own else "") or section
        section = "" if clause.number or clause.path == PREAMBLE else heads_rows
    return found


def _kind_named(words: str) -> DocumentKind | None:
    """Where both are named, as in the title of a table for both, the custody agreement until a part says otherwise."""
    named = {match.lastgroup for each in _NAMED_AS_AMENDED.findall(hide_quoted(words)) if (match := _KINDS.match(each))}
    kinds: tuple[DocumentKind, ...] = ("agreement", "fund_contract", "prospectus")
    return next((kind for kind in kinds if kind in named), None)


class _ClauseReader:
    def __init__(self, clause: Clause) -> None:
        self._clause = clause
        self._view = NormalisedText(clause.text)
        self._text = self._view.text
        self._own = hide_quoted(self._text)
        self.lead = ""
        """Its headings and lead-ins, once it has been read."""

    def instructions(self) -> Iterator[Instruction]:
        done = position = 0
        while verb := _VERB.search(self._own, position):
            position = verb.end()
            start = self._head_start(done, verb.start(), verb.lastgroup or "")
            if start is None or not (found := self._instruction(start, verb.span(), verb.lastgroup or "")):
                continue
            yield from self._statements(done, start)
            instruction, done = found
            position = done = self._after_reason(done)
            yield instruction
        yield from self._statements(done, len(self._own))

    def _head_start(self, done: int, verb: int, kind: str) -> int | None:
        """None for a verb inside old wording, or inside a label."""
        own = self._own
        start = max(done, *(own.rfind(stop, done, verb) + 1 for stop in "。;\n"))
        old = _OLD_FOLLOWS.search(own, done, verb)
        resumes = kind == "label" or _RESUMES.search(own[start:verb]) is not None
        is_unquoted = old and not own.startswith("“", old.end()) and old.end() <= start
        resumes = resumes or bool(
            is_unquoted and _BECOMES.match(own[verb:].partition(":")[0] + ":") and not CITES.search(own, start, verb)
        )
        if old and not resumes and not own.startswith("“", old.end()) and not speaks_of_amending(own[start:]):
            return None
        if LABEL.match(own, start) and kind != "label" and own.find(":", start) > verb:
            return None
        if kind != "label" and old and any(each.lastgroup == "after" for each in LABEL.finditer(own, verb)):
            return None
        if not resumes or start == done:
            return start
        if old and LABEL.match(own, max(own.rfind("\n", 0, old.start()) + 1, done)):
            return done
        before = old.start() if old else start - 1
        return max(done, *(own.rfind(stop, done, before) + 1 for stop in "。;\n"))

    def _instruction(self, start: int, verb: Span, kind: str) -> tuple[Instruction, int] | None:
        own = self._own
        stop = self._find(_STOP, verb[1])
        sentence = own[start:stop]
        if kind == "delete":
            is_one = _POINTS.search(sentence) and (CITES.search(sentence) or not _FORMALITY.search(sentence))
            return self._deletion(start, verb, stop) if is_one else None
        lead = _LEADS_IN.match(own, verb[1])
        if lead and (kind == "add" or lead[0] in ("", ":", ":\n") or _HEADS_A_LIST.search(lead[0].rstrip())):
            new, end = self._wording(lead.end(), is_cell=kind == "label")
            if new[0] == new[1] and kind != "label":
                return None
            if kind == "add":
                return self._made("add", start, end, self._text[start : lead.end()], None, new)
            if kind != "label" and _SEVERAL_AT_ONCE.search(own, start, verb[0]):
                return self._made("unread", start, max(end, stop), self._text[start : verb[0]])
            return self._replacement(start, verb[0], new, end)
        if kind == "add":
            return self._made("unread", start, stop, self._text[start:stop]) if CITES.search(sentence) else None
        return self._inline(start, verb, is_adjustment=kind == "adjust")

    def _replacement(self, start: int, verb: int, new: Span, end: int) -> tuple[Instruction, int]:
        old, head = self._old(start, verb)
        if marked := _MARKED_AS_NEW.match(self._text, *new):
            new = marked.end(), new[1]
        has_old = old is not None and not _NOTHING.fullmatch(self._text, *old)
        if _NOTHING.fullmatch(self._text, *new):
            return self._made("delete", start, end, head, old if has_old else None)
        if old and not has_old:
            return self._made("add", start, end, head, None, new)
        return self._made("add" if marked else "replace", start, end, head, old, new)

    def _inline(self, start: int, verb: Span, *, is_adjustment: bool) -> tuple[Instruction, int] | None:
        """托管费率由0.20%调整为0.15%."""
        end = self._find(_INLINE_STOP, verb[1])
        old, head = self._old(start, verb[0])
        if end == verb[1] or (is_adjustment and not old and not _FIGURE.search(self._own, verb[1], end)):
            return None
        if _SEVERAL_AT_ONCE.search(self._own, start, end):
            stop = self._find(_STOP, end)
            return self._made("unread", start, stop, self._text[start:stop])
        made, after = self._made("replace", start, end, head, old, (verb[1], end))
        subject = start + len(head.rstrip("由从"))
        lead = _FROM_WHEN.search(self._own, start, subject)
        spans = (lead.end() if lead else start, subject), (verb[1] - 1, end)
        return replace(made, is_inline=True, binding=tuple(self._view.original_span(*each) for each in spans)), after

    def _deletion(self, start: int, verb: Span, stop: int) -> tuple[Instruction, int]:
        if lead := _OLD_FOLLOWS.search(self._own, verb[1], stop + 1) or _HEADS_A_LIST.search(self._own, verb[1], stop):
            old, end = self._wording(self._own.index(":", lead.start()) + 1 if ":" in lead[0] else stop)
            return self._made("delete", start, end, self._text[start : lead.start()], old if old[0] < old[1] else None)
        end = min(stop, self._find(_INLINE_STOP, verb[1]) if self._own[verb[1] : stop].count("(") == 0 else stop)
        if _POINTS.search(self._own, end, stop) and not _VERB.search(self._own, end, stop):
            end = stop
        quoted, _ = self._old(start, end)
        head = (
            self._text[start:end] if not quoted else self._text[start : quoted[0] - 1] + self._text[quoted[1] + 1 : end]
        )
        return self._made("delete", start, end, head, quoted)

    def _old(self, start: int, verb: int) -> tuple[Span | None, str]:
        """The old words that stand before the verb, and the head without them."""
        own = self._own
        if (lead := _OLD_FOLLOWS.search(own, start, verb)) and not own.startswith("“", lead.end()):
            resumed = _RESUMES.search(own, lead.end(), verb)
            end = resumed.start() if resumed else verb
            return (lead.end(), max(len(own[:end].rstrip("\n")), lead.end())), self._text[start : lead.start()]
        named = _FROM.search(own, start, verb)
        if named and "“" not in named["old"] and (_FIGURE.search(named["old"]) or named.start() > start):
            return named.span("old"), self._text[start : named.start()]
        if quotes := list(QUOTED.finditer(own, start, verb)):
            last = quotes[-1]
            head = self._text[start : last.start()] + self._text[last.end() : verb]
            return (last.start() + 1, last.end() - last[0].endswith("”")), head
        return None, self._text[start:verb]

    def _wording(self, start: int, *, is_cell: bool = False) -> tuple[Span, int]:
        """The wording that begins here, and where it ends with its marks."""
        own = self._own
        start += own.startswith("\n", start) and not LABEL.match(own, start + 1)
        if (quote := QUOTED.match(own, start)) and (not is_cell or own[quote.end() :][:1] in "。\n"):
            while (gap := _NEXT_QUOTE.match(own, quote.end())) and gap[0] == "\n":
                quote = QUOTED.match(own, gap.end()) or quote
            return (start + 1, quote.end() - quote[0].endswith("”")), quote.end()
        end = start
        for index, line in enumerate(own[start:].split("\n")):
            is_own = speaks_of_amending(line) and not (is_cell and not self._clause.number)
            if (index and LABEL.match(line)) or (is_own and (index or own[start - 1] == "\n")):
                break
            end += len(line) + bool(index)
        return (start, end), end

    def _made(
        self, action: AmendmentAction, start: int, end: int, head: str, old: Span | None = None, new: Span | None = None
    ) -> tuple[Instruction, int]:
        """It takes in the rest of its sentence, unless that says something more."""
        stop = end if self._own[end - 1 : end] in "。;" else self._find(_STOP, end)
        aside = self._own[end:stop]
        if (
            _BINDS.search(aside)
            or ((_GIVES_A_VALUE.search(aside) or _has_substance(aside)) and not _EXPLAINS.search(aside))
            or any(each.lastgroup != "delete" or CITES.search(aside) for each in _VERB.finditer(aside))
        ):
            stop, aside = end, ""
        stop += self._own[stop : stop + 1] in ("。", ";", ",")
        first, last = self._view.original_span(start + self._own.startswith("\n", start), stop)
        instruction = Instruction(
            clause=self._clause,
            start=first,
            end=last,
            action=action,
            head=head,
            old=self._words(old),
            new=self._words(new),
            binding=(self._view.original_span(*new),) if new else (),
            aside=aside,
        )
        return instruction, stop

    def _words(self, span: Span | None) -> str | None:
        if span is None:
            return None
        # Marks that only carry a quotation over to the next paragraph are not its words.
        return _CARRIED_OVER.sub("\n", self._view.original_text(*span))

    def _after_reason(self, position: int) -> int:
        label = LABEL.match(self._own, position + 1)
        if not label or label.lastgroup != "reason":
            return position
        return self._wording(label.end(), is_cell=True)[1]

    def _statements(self, start: int, end: int) -> Iterator[Instruction]:
        """What no verb accounts for: headings, formalities, and terms that are simply stated."""
        while start < end:
            stop = min(self._find(_STOP, start) + 1, end)
            since = _FROM_WHEN.match(self._own, start, stop)
            first = since.end() if since else start
            role = self._role(self._own[first:stop].strip("\n"), self._own[start:stop])
            if role == "lead":
                self.lead += "" if _FORMALITY.search(self._own, start, stop) else self._text[start:stop]
            elif role != "formality":
                span = self._view.original_span(first, stop - (self._own[stop - 1] == "\n"))
                yield Instruction(
                    clause=self._clause,
                    start=self._view.original_span(start, stop)[0],
                    end=span[1],
                    action=role,
                    head=self._text[first:stop] if role == "unread" else "",
                    new=self._clause.text[slice(*span)] if role == "state" else None,
                    binding=(span,) if role == "state" else (),
                )
            start = stop

    def _role(self, words: str, sentence: str) -> Literal["lead", "formality", "state", "unread"]:
        if not words.strip("。;,”)") or is_field(words) or (_EXPLAINS.search(words) and "%" not in words):
            return "formality"
        if "|" in words and not self._clause.number and not _FIGURE.search(words):
            return "lead"
        if (is_title(words) or _HEADS_A_LIST.search(words)) and "%" not in words and not words.endswith("。"):
            return "lead"
        if (_FORMALITY.search(words) or _HEADS_A_LIST.search(words)) and "%" not in words:
            is_a_term = self._clause.path != PREAMBLE and not _HEADS_A_LIST.search(words) and _has_substance(words)
            return "unread" if is_a_term else "formality"
        if self._clause.path == PREAMBLE and not _BINDS.search(words) and words == sentence.strip("\n"):
            return "formality"
        return "unread" if _AMENDS.search(words) or HIDDEN * 12 in words or "|" in words else "state"

    def _find(self, pattern: re.Pattern[str], start: int) -> int:
        match = pattern.search(self._own, start)
        return match.start() if match else len(self._own)
