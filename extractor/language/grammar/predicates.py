"""Reads who does what in a sentence: its predicates, each with subject, modality and verb."""

from extractor.language.grammar import subjects
from extractor.language.grammar.analysis import Analysis, Inherited, Predicate
from extractor.language.grammar.mentions import SIGNATORIES, Mention, resolve
from extractor.language.grammar.phrases import BOUNDS, Phrase, split_phrases
from extractor.language.grammar.stretches import Stretch, mark_stretch, split_stretches
from extractor.language.grammar.verbs import SUBCLAUSE_END, main_verbs
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

_DEFINES = shape(r"{means}|^[^,]{0,30}?(?<![但可凡])是(?!否)", "估值日是指交易日")
_ONLY_DESCRIBES = shape(_DEFINES.pattern + r"|{describing}|为准$|{ends_description}…*$|{attribute}为", "逾期视为同意")
_ONLY_SETS = shape(
    r"(?:{at_the_latest}|至少|严格|事先)?(?:{according_to}|本着|{at}|自|提前|代表|[与经][^,]*后$)", "严格按照约定"
)
_ENDS_AS_SETTING = shape(r"(?:{provision}|要求|{within}|[日0]前)$", "在三日之内")
_BEARS = shape(
    r"{bearing}(?![^,]{0,12}{duty}(?!.*责任))|{compensating}|负有?[^,]{0,6}责任|对[^,]*负责…*$", "承担相应责任"
)
_TIMED = shape(r"{at_once}|[日月时](?:{within}|{before})|{at_the_latest}", "三日内答复")
_WORTH_KEEPING = ("notify", "report", "send", "disclose", "prepare", "keep", "pay", "correct", "obtain_consent")
"""Someone must evidently do these, so they are duties even where the text does not say who."""

_VOUCHES = shape(r"{must}?{as_best_one_can}?{ensuring}", "应尽力确保")
_ACTS_IN_SEQUENCE = shape(r"^{at_once}|后再", "核对后再划款")
_DESCRIBES_AN_ASSET = shape(r"[^,%]{0,8}{calendar_unit}…*的|[^,%]*评级", "397天的债券")
_RESERVES_A_RIGHT = shape(r"保留.*权利", "保留追索的权利")
_NOT_EXCUSED = shape(r"{not_excused}", "不因此免除")
_HARM = shape(r"{harm}|损害", "由此造成的损失")
_CLAIMS = shape(r"{claiming}", "要求对方赔偿")
_STAYS_OUT = shape(r"[暂也将]?不{directly}?{taking_a_position}", "暂不直接投资")
_ENDS_IN_A_TIME = shape(r"(?:{within}|{before})$", "三日内")
_NEGATED = shape(r"(?:{adverb}|…)*[不未](?!予)", "仍未答复")


def analyse(sentence: Sentence, inherited: Inherited) -> Analysis:
    reader = _SentenceReader(sentence, inherited)
    if not sentence.is_heading or inherited.modality:
        reader.read()
    return Analysis(sentence, reader.phrases, reader.predicates, reader.actors()[0] if reader.predicates else ())


class _SentenceReader:
    def __init__(self, sentence: Sentence, inherited: Inherited) -> None:
        self.sentence = sentence
        self.text = sentence.bare
        self.phrases = split_phrases(sentence)
        self.inherited = inherited
        self.predicates: list[Predicate] = []
        self.subject: tuple[str, ...] = ()
        self.subject_rule = ""
        self.at_fault: tuple[str, ...] = ()
        self.thing_is_subject = False
        self.describing = inherited.circumstance
        self.waiting_modal: Part | None = None
        """The 应 of 应按照约定，…, whose verb comes after the comma."""

    def read(self) -> None:
        for index, phrase in enumerate(self.phrases):
            is_label = self.text[phrase.end : phrase.end + 1] == ":" and len(phrase.text) <= 12 and not phrase.modals
            if phrase.role == "main" and not is_label:
                for span in split_stretches(self.sentence, phrase):
                    self._read_stretch(
                        mark_stretch(
                            self.sentence,
                            index,
                            phrase,
                            span,
                            describing=self.describing,
                            is_case=self.inherited.circumstance,
                        )
                    )
            elif phrase.role == "condition":
                self._read_condition(phrase)
        if self.inherited.modality and not self.predicates and self.phrases and self.phrases[0].role != "exception":
            start, end = self.phrases[0].span  # An item of a list of duties is one, however it is worded.
            verbs = main_verbs(self.sentence, start, end)
            self.predicates.append(
                Predicate(0, start, end, self.inherited.actors, self.inherited.modality, verbs, "lead_in")
            )

    def actors(self) -> tuple[tuple[str, ...], str]:
        if self.subject:
            return self.subject, self.subject_rule
        if self.thing_is_subject:
            return (), "no_actor"
        if self.inherited.modality:
            return self.inherited.actors, "lead_in"
        if self.at_fault:
            return self.at_fault, "subject_in_condition"
        return self.inherited.actors, "elided_subject" if self.inherited.actors else "no_actor"

    def _read_condition(self, condition: Phrase) -> None:
        mention = subjects.subject_of_condition(self.sentence, condition)
        modal = next((modal for modal in condition.modals if mention and modal.start == mention.end), None)
        waits = (
            modal and modal.word != "需要" and condition.text.endswith("后") and condition.mention_at(condition.start)
        )
        if mention and (waits or not self.subject or ("发现" in condition.text and not self.predicates)):
            self._set_subject(mention, "subject" if waits else "subject_in_condition")
            self.waiting_modal = modal if waits else None
        if at_fault := subjects.party_at_fault(self.sentence, condition):
            self.at_fault = resolve(at_fault.parties, ())
        self.describing = self.describing or bool(
            _DEFINES.search(condition.text) and not self.predicates and not mention
        )

    def _set_subject(self, mention: Mention, rule: str) -> None:
        self.subject, self.subject_rule = resolve(mention.parties, self.subject), rule
        self.thing_is_subject, self.describing, self.waiting_modal = False, self.inherited.circumstance, None

    def _read_stretch(self, stretch: Stretch) -> None:
        if self._bounds_holdings(stretch):
            self._read_limit(stretch)

            return
        head_end = stretch.modal.start if stretch.modal else stretch.end
        mention = stretch.agent or subjects.stated_subject(
            self.sentence, stretch.phrase, stretch.start, head_end, bool(stretch.modal)
        )
        if mention and self.inherited.modality and mention.parties == ("regulator",) and not stretch.modal:
            mention = None  # 中国证监会规定的其他职责
        earlier = self.subject, self.subject_rule
        if mention:
            self._set_subject(mention, "agent" if stretch.agent else "subject")
        elif not self._leaves_subject_out(stretch, head_end):
            self._read_about_thing(stretch)
            return
        self._read_predicate(stretch, mention)
        if stretch.agent and self.subject == ("other",):  # An auditor or a lawyer does one step, not those after it.
            self.subject, self.subject_rule = earlier
            self.thing_is_subject = not self.subject

    def _read_limit(self, stretch: Stretch) -> None:
        """The phrase before a limit can name what is limited, and then is no statement of its own."""
        start, before = stretch.start, self.phrases[stretch.index - 1]
        is_topic = (
            stretch.index
            and before.role == "main"
            and not (before.modals or before.agents or BOUNDS.search(before.text))
        )
        if is_topic and self.text[before.end] == "," and not stretch.phrase.mention_at(start):
            start = before.start
            self.predicates = [predicate for predicate in self.predicates if predicate.start < start]
        actor = "manager" if by_pattern("scopes", self.text[: stretch.end]) else "fund"
        self.predicates.append(Predicate(stretch.index, start, stretch.end, (actor,), "prohibition", [], "limit"))
        self.subject, self.subject_rule = ("fund",), "fund_holdings"

    def _read_predicate(self, stretch: Stretch, mention: Mention | None) -> None:
        inner = self._find_body(stretch, mention)
        verbs = main_verbs(self.sentence, stretch.body, stretch.end)
        if stretch.agent and not verbs:  # 账户的开立由基金托管人负责
            verbs = [
                p for p in reversed(self.sentence.parts_in(stretch.start, stretch.agent.start)) if p.meaning.action
            ][:1]
        if self._waits_for_verb(stretch, verbs):
            self.waiting_modal = stretch.modal
            return
        waiting, self.waiting_modal = (
            None if stretch.modal else self.waiting_modal,
            None if verbs else self.waiting_modal,
        )
        stretch.modal = stretch.modal or (waiting if verbs else None)
        modality = self._modality(stretch, verbs)
        actors, rule = self.actors()
        if rule == "elided_subject" and self._is_addressed(stretch.phrase, actors):
            actors = resolve(("counterpart",), actors)
        if modality and (actors or (stretch.modal and _is_worth_keeping(verbs))):
            whole = stretch.agent or actors == ("fund",)
            first = waiting.start if waiting and verbs else stretch.start if whole else stretch.body
            vouches = modality == "obligation" and bool(_VOUCHES.match(self.text[stretch.body :]))
            self.predicates.append(
                Predicate(stretch.index, first, stretch.end, actors, modality, verbs, rule, inner, vouches)
            )

    def _find_body(self, stretch: Stretch, mention: Mention | None) -> Span | None:
        """Sets the stretch's `body`, and gives the inner condition: the 收到通知后 of 基金管理人收到通知后应核对."""
        after_subject = mention.end if mention else stretch.start
        from_modal = stretch.modal and not stretch.agent and not (mention and stretch.phrase.denies_liability)
        stretch.body = stretch.modal.start if stretch.modal and from_modal else after_subject
        start = stretch.start if stretch.agent else after_subject
        is_marked = bool(stretch.modal or stretch.agent)
        if not is_marked and (
            self.inherited.modality == "prohibition" or _ACTS_IN_SEQUENCE.search(self.text[start : stretch.end])
        ):
            return None
        limit = stretch.agent.start if stretch.agent else stretch.body if is_marked else stretch.end - 2
        ends = [match.end() for match in SUBCLAUSE_END.finditer(self.text, start, limit)]
        if not ends or ends[-1] - start <= 2:
            return None
        stretch.body = stretch.body if is_marked else ends[-1]
        return start, ends[-1]

    def _waits_for_verb(self, stretch: Stretch, verbs: list[Part]) -> bool:
        if not stretch.modal or stretch.agent:
            return False
        stands_alone = stretch.modal.end == stretch.end and stretch.modal.word not in words("modal_verb")
        if not (stands_alone or _ONLY_SETS.match(self.text, stretch.modal.end, stretch.end)):
            return False
        goes_on = any(phrase.role == "main" and not phrase.modals for phrase in self.phrases[stretch.index + 1 :][:3])
        ends_as_setting = _ENDS_AS_SETTING.search(self.text, stretch.start, stretch.end)
        return goes_on and (not verbs or bool(ends_as_setting))

    def _is_addressed(self, phrase: Phrase, actors: tuple[str, ...]) -> bool:
        """Nobody sends to themselves: a subject left out before 向基金托管人 is the manager."""
        addressed = (m for m in phrase.mentions if self.text.endswith(words("addressing"), 0, m.start))
        return len(actors) == 1 and actors[0] in SIGNATORIES and any(m.parties == actors for m in addressed)

    def _leaves_subject_out(self, stretch: Stretch, head_end: int) -> bool:
        head = self.text[stretch.start : head_end]
        if head in words("all") and not self.subject and stretch.index:
            return False  # 一切收支，均须…: the subject is the thing just named
        if subjects.opens_as_adverbial(head):
            return True
        opens_with_verb = subjects.opens_with_verb(self.sentence, stretch.start)
        if stretch.modal:
            return head.endswith(words("ends_a_time")) or (opens_with_verb and "的" not in head and bool(self.subject))
        return opens_with_verb or bool(self.waiting_modal) or bool(self.inherited.modality and not self.predicates)

    def _read_about_thing(self, stretch: Stretch) -> None:
        """The subject is a thing. That is a duty only where someone must evidently act on it."""
        if not stretch.modal or not stretch.stated:
            self.describing = self.describing or bool(_ONLY_DESCRIBES.search(self.text[stretch.start : stretch.end]))
            self.thing_is_subject = not self.subject and self.describing
            return
        verbs = main_verbs(self.sentence, stretch.modal.start, stretch.end)
        found: tuple[tuple[str, ...], str] | None = None
        acting = self.subject or self.inherited.actors
        if self.sentence.clause.topic in subjects.FUND_ACTS_IN and acting == ("fund",):
            found = ("fund",), "fund_holdings"
        elif stretch.stated == "obligation" and _is_worth_keeping(verbs):
            found = (acting, "elided_subject") if acting and acting != ("fund",) else ((), "no_actor")
        elif stretch.stated == "prohibition" and verbs and self.subject and self.subject != ("fund",):
            found = self.subject, "elided_subject"  # 其内容不得泄露 binds whoever was just bound to keep it
        if found:
            self.predicates.append(
                Predicate(stretch.index, stretch.start, stretch.end, found[0], stretch.stated, verbs, found[1])
            )
        self.thing_is_subject = not self.subject and not (found and found[0] == acting and acting)

    def _bounds_holdings(self, stretch: Stretch) -> bool:
        """A limit is a prohibition, however it is worded, unless it only describes an asset (不超过397天的债券)."""
        bound = BOUNDS.search(self.text, stretch.start, stretch.end)
        if not bound or self.sentence.clause.topic not in subjects.FUND_ACTS_IN:
            return False
        describes = _DESCRIBES_AN_ASSET.match(self.text, bound.end(), stretch.end)
        return not describes and not (stretch.modal and stretch.modal.start < bound.start())

    def _modality(self, stretch: Stretch, verbs: list[Part]) -> str | None:
        wording, stated = self.text[stretch.body : stretch.end], stretch.stated
        if self.inherited.modality == "prohibition" and not (stretch.modal and stretch.modal.word in words("must")):
            return None if self.describing or stretch.phrase.connective.startswith("但") else "prohibition"
        if wording.endswith("为准"):
            return None
        if not stated and _RESERVES_A_RIGHT.match(wording):
            return "right"
        excuses = any(
            m.meaning.modal == "exemption" and 0 <= m.start - stretch.body <= 4 for m in stretch.phrase.modals
        )
        if excuses and _NOT_EXCUSED.match(wording):
            return "liability"
        if excuses or stated == "exemption" or (stretch.phrase.denies_liability and stated != "right"):
            return "exemption"
        if stated in (None, "obligation") and self._bears(stretch, wording):
            return "liability"
        if stated or stretch.agent:
            return stated or (None if "组成" in wording else "obligation")
        return self._unmarked_modality(wording, verbs)

    def _bears(self, stretch: Stretch, wording: str) -> bool:
        if stretch.agent and wording.rstrip("…") in words("taking_on"):
            matter = self.text[: stretch.agent.start]
            return "义务" not in matter[-8:] if wording.startswith("承担") else bool(_HARM.search(matter[-12:]))
        is_told = not stretch.modal and (self.describing or stretch.phrase.text.endswith("如下"))
        return bool(_BEARS.search(wording)) and not is_told and not _CLAIMS.search(wording)

    def _unmarked_modality(self, wording: str, verbs: list[Part]) -> str | None:
        """A plain statement of what a party does is an obligation; after a modal it goes on in the same vein."""
        actors = self.actors()[0]
        if self.describing or _ONLY_DESCRIBES.search(wording):
            self.describing = self.describing or "包括" in wording or "是指" in wording
            return None
        if BOUNDS.search(wording) and self.subject == ("holders",):
            return "prohibition"
        if actors == ("fund",) and _STAYS_OUT.match(wording):
            return "prohibition"
        last = self.predicates[-1] if self.predicates and self.predicates[-1].actors == actors else None
        if not last and self.inherited.modality:
            return self.inherited.modality
        is_timed = bool(_TIMED.search(wording))
        if not (verbs or (is_timed and not _ENDS_IN_A_TIME.search(wording))) or _NEGATED.match(wording):
            return None
        if actors in (("fund",), ("regulator",)):
            return None
        if not last:
            continues = self.sentence.opening or self.phrases[0].connective.startswith(words("and_also"))
            return "obligation" if self.subject or is_timed or continues else None
        presses = is_timed or (verbs and verbs[0].meaning.action in ("notify", "report"))
        return "right" if last.modality == "right" and not presses else "obligation"


def _is_worth_keeping(verbs: list[Part]) -> bool:
    return bool(verbs) and verbs[0].meaning.action in _WORTH_KEEPING
