"""Builds deadline facts of all four kinds, and ties each to its duty."""

from collections.abc import Iterator
from decimal import Decimal
from typing import TypedDict

from extractor.extract.deadlines.time_limits import directed_party, find_time_limits, is_the_latest, owning_predicate
from extractor.extract.deadlines.triggers import trigger_of
from extractor.language.grammar.analysis import Analysis, Predicate
from extractor.language.grammar.mentions import resolve
from extractor.language.grammar.verbs import main_verbs
from extractor.language.tagging.recipes import any_pattern
from extractor.language.tagging.sentence import Span
from extractor.model import Deadline
from extractor.vocabulary import shape, words

_KEEPS = shape(r"{keeping}|存档", "保存十五年")
_AS_THE_LAW_SAYS = shape(
    r"{keeping}[^,]{0,8}?{kept_for}[^,]{0,8}?(?P<law>(?:{law}|{authority}|{relevant}规定)[^,。;]*)"
    r"|{keeping}[^,]{0,4}?{at_least}(?P<least>{law}[^,。;]*)"
    r"|按照?(?P<rule>(?:{law}|国家|{relevant}?规定)[^,。;]{0,14}(?:期限|年限))[^,]{0,6}{keeping}",
    "保存期限不低于法定最低期限",
)
_ASSIGNS = shape(r"(?:(?<![理事缘自])由|负责编制).*{keeping}", "由登记机构编制和保管")
_IMPOSES = ("obligation", "prohibition", "liability")
_FORMS_OR_KEEPS = shape(r"成立|{keeping}", "保存十五年")
_TIMES_AN_INSTRUCTION = shape(r"{sending_an_instruction}|提前|截止", "指令应提前两小时")
_STARTS_A_COUNT = shape(r"的|度?(?:{point_in_period}|[0-9]+月)", "度结束之日起")
_POSTPONES = shape(r"{day_off}[^。]*顺延", "遇节假日,支付日期顺延")


class _Task(TypedDict):
    actors: tuple[str, ...]
    action: str | None
    action_text: str
    duty: int | None


class DeadlineReader:
    """Reads sentences in order, since a time with no subject belongs to whoever was last given the task."""

    def __init__(self, duty_ids: dict[int, int]) -> None:
        self.duty_ids = duty_ids
        """From the `id()` of a predicate to the id of its duty."""
        self.recent: list[Predicate] = []
        self.clause = ""

    def read(self, analysis: Analysis) -> Iterator[Deadline]:
        if analysis.sentence.clause.path != self.clause:
            self.clause, self.recent = analysis.sentence.clause.path, []
        if analysis.phrases:
            yield from self._retentions(analysis)
            yield from self._fixed(analysis) if analysis.sentence.figures else ()
            yield from self._prompts(analysis)
            yield from self._frequencies(analysis) if analysis.predicates or analysis.sentence.figures else ()
        if analysis.predicates:
            self.recent = [*self.recent, *(p for p in analysis.predicates if p.actors not in ((), ("fund",)))][-8:]

    def _task(self, analysis: Analysis, start: int, end: int) -> _Task:
        sentence = analysis.sentence
        owner = owning_predicate(analysis, start)
        phrase = analysis.phrase_at(start)
        fronted = owner is not None and owner.phrase_index > analysis.phrase_index(start)
        first, last = (
            (max(owner.start, analysis.phrases[owner.phrase_index].start), owner.end)
            if owner and fronted
            else (end, owner.end if owner else phrase.end)
        )
        verbs = main_verbs(sentence, first, last) or (owner.verbs if owner else main_verbs(sentence, *phrase.span))
        action = verbs[0].meaning.action if verbs else None
        actors = directed_party(analysis, start, owner) or (owner.actors if owner else ())
        wording = (
            sentence.original(first, last).lstrip("以之内前的、，, ").removeprefix("和不定期").removeprefix("或不定期")
        )
        return _Task(
            actors=actors or self._implied_actors(analysis, start, action),
            action=action,
            action_text=wording or sentence.original(*phrase.span),
            duty=self.duty_ids[id(owner)] if owner else None,
        )

    def _implied_actors(self, analysis: Analysis, at: int, action: str | None) -> tuple[str, ...]:
        sentence = analysis.sentence
        phrase = analysis.phrase_at(at)
        opening = phrase.mentions[0] if phrase.mentions and phrase.mentions[0].start == phrase.start else None
        if opening and _FORMS_OR_KEEPS.match(sentence.bare, opening.end):
            return opening.parties
        if "instruction" in sentence.cues and _TIMES_AN_INSTRUCTION.search(phrase.text):
            return ("manager",)  # Only the manager gives instructions.
        before = analysis.phrases[max(analysis.phrase_index(at) - 1, 0)]
        if before.role == "setting" and (subject := before.mention_at(before.start)):
            return resolve(subject.parties, ())  # 基金托管人自收到之日起，至多有二十日
        acting = [p for p in analysis.predicates if p.actors not in ((), ("fund",))]
        earlier = [p for p in acting if p.start < at]
        if "成立" in phrase.text and acting:
            return acting[0].actors
        same_task = [p for p in (*self.recent, *earlier) if action in (p.action, "other")]
        goes_on = sentence.previous is not None and sentence.previous.paragraph == sentence.paragraph
        is_handover = goes_on and (action in ("send", "pay") or sentence.clause.topic == "instructions")
        return next((p.actors for p in reversed(same_task or earlier or (self.recent if is_handover else []))), ())

    def _fixed(self, analysis: Analysis) -> Iterator[Deadline]:
        sentence = analysis.sentence
        for limit in list(find_time_limits(analysis)):
            owner = owning_predicate(analysis, limit.start)
            if owner and owner.modality == "right" and owner.phrase_index != analysis.phrase_index(limit.start):
                sentence.describe((limit.start, limit.end))  # 在…内，有权…: the time in which a right lasts
                continue
            yield Deadline(
                **sentence.read_figure(limit.start, limit.end, f"deadline.{limit.direction}"),
                **self._task(analysis, limit.start, limit.end),
                amount=limit.amount,
                unit=limit.unit,
                time=limit.time,
                direction=limit.direction,
                trigger=_trigger(
                    analysis, limit.start, counts_on=limit.direction == "within" and limit.unit != "t_plus"
                ),
                postponed=_is_postponed(analysis),
            )

    def _prompts(self, analysis: Analysis) -> Iterator[Deadline]:
        sentence = analysis.sentence
        if not any(predicate.modality in _IMPOSES for predicate in analysis.predicates):
            return
        for match in any_pattern("prompts").finditer(sentence.bare):
            owner = owning_predicate(analysis, match.start())
            phrase = analysis.phrase_at(match.start())
            timed_anyway = any(0 <= figure.start - match.end() <= 1 for figure in sentence.figures)
            is_fronted = (
                phrase.role in ("condition", "setting")
                and phrase.end - match.end() <= 2
                and "的" not in sentence.bare[match.end() : phrase.end]
            )
            is_stated = (phrase.role == "main" and not _only_qualifies(owner, match.span())) or is_fronted
            timed_anyway = timed_anyway or any(
                f.start <= match.end() and match.start() <= f.end for f in sentence.figures
            )
            is_due = owner and owner.modality in _IMPOSES and is_the_latest(analysis, *match.span())
            if is_due and is_stated and not timed_anyway:
                yield Deadline(
                    **sentence.evidence(*match.span(), "deadline.prompt"),
                    **self._task(analysis, *match.span()),
                    **_UNNUMBERED,
                    kind="prompt",
                    word=match.lastgroup,
                    direction="before" if sentence.bare.startswith(words("before"), match.end()) else "within",
                    trigger=_trigger(analysis, match.start(), counts_on=True),
                )

    def _frequencies(self, analysis: Analysis) -> Iterator[Deadline]:
        sentence = analysis.sentence
        found: list[tuple[int, int, str | None, Decimal | None, str | None]] = [
            (figure.start, figure.end, "interval", figure.value, figure.unit)
            for figure in sentence.figures
            if figure.kind == "duration" and isinstance(figure.value, Decimal)
            if sentence.bare.endswith(words("every"), 0, figure.start)
        ]
        if any(predicate.actors != ("fund",) for predicate in analysis.predicates):
            found += [(*m.span(), m.lastgroup, None, None) for m in any_pattern("frequencies").finditer(sentence.bare)]
        for start, end, word, length, unit in found:
            starts_a_count = _STARTS_A_COUNT.match(sentence.bare, end)
            is_stated = analysis.phrase_at(start).role == "main"
            owner = owning_predicate(analysis, start)
            is_owned = (
                owner is not None and owner.start <= end + 12 and owner.phrase_index == analysis.phrase_index(start)
            )
            if is_stated and not starts_a_count and (length or is_owned):
                yield Deadline(
                    **sentence.read_figure(start, end, "deadline.frequency"),
                    **self._task(analysis, start, end),
                    **_UNNUMBERED,
                    kind="frequency",
                    word=word,
                    length=length,
                    length_unit=unit,
                )

    def _retentions(self, analysis: Analysis) -> Iterator[Deadline]:
        sentence = analysis.sentence
        if not _KEEPS.search(sentence.bare):
            return
        found: list[tuple[int, int, Decimal | None]] = [
            (figure.start, figure.end, figure.value)
            for figure in sentence.figures
            if figure.unit == "year" and isinstance(figure.value, Decimal)
            if _KEEPS.search(sentence.bare, 0, figure.start)
        ]
        found = found or [(*m.span(m.lastgroup or 0), None) for m in _AS_THE_LAW_SAYS.finditer(sentence.bare)]
        for start, end, years in found:
            actors, duty = self._keepers(analysis, start)
            yield Deadline(
                **sentence.read_figure(start, end, "deadline.retention"),
                **_UNNUMBERED,
                kind="retention",
                actors=actors,
                action="keep",
                action_text=sentence.original(*analysis.phrase_at(start).span),
                duty=duty,
                word=None if years else "statutory",
                length=years,
                length_unit="year" if years else None,
            )

    def _keepers(self, analysis: Analysis, at: int) -> tuple[tuple[str, ...], int | None]:
        phrase = analysis.phrase_at(at)
        if phrase.mentions and phrase.mentions[0].start == phrase.start and not phrase.modals:
            return phrase.mentions[0].parties, None
        earlier = [p for p in analysis.predicates if p.start < at and p.actors]
        keeping = _in_parallel(list(filter(_keeps, earlier)), analysis)
        keeping = keeping or earlier[-1:] or list(filter(_keeps, self.recent))[-2:]
        actors = tuple(dict.fromkeys(actor for predicate in keeping for actor in predicate.actors))
        return actors, self.duty_ids[id(keeping[-1])] if keeping else None


def _trigger(analysis: Analysis, at: int, *, counts_on: bool) -> str | None:
    span = trigger_of(analysis, at, owning_predicate(analysis, at), counts_on=counts_on)
    return analysis.sentence.describe(span) if span else None


def _only_qualifies(owner: Predicate | None, time: Span) -> bool:
    """The 及时 of 因及时止付造成的损失 asks nothing of anyone."""
    return owner is not None and any(start <= time[0] and time[1] + 2 < end for start, end in owner.conditions)


def _keeps(predicate: Predicate) -> bool:
    return any(verb.meaning.action == "keep" for verb in predicate.verbs)


def _in_parallel(keeping: list[Predicate], analysis: Analysis) -> list[Predicate]:
    """A period binds the last keeper, and those put alike. 名册由甲保管，乙应保存副本十年 only says who else has it."""
    assigns = [bool(_ASSIGNS.search(analysis.phrases[each.phrase_index].text)) for each in keeping]
    return [each for each, is_assigned in zip(keeping, assigns, strict=True) if assigns[-1] or not is_assigned]


class _Unnumbered(TypedDict):
    amount: None
    unit: None
    time: None


_UNNUMBERED = _Unnumbered(amount=None, unit=None, time=None)


def _is_postponed(analysis: Analysis) -> bool:
    sentence = analysis.sentence
    paragraph_rest = sentence.view.text[sentence.offset : sentence.offset + len(sentence.text) + 80].partition("\n")[0]
    return bool(_POSTPONES.search(paragraph_rest))
