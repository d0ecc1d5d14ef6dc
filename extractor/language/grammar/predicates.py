"""Reads who does what in a sentence: its predicates, each with subject, modality, verb and conditions."""

from extractor.language.grammar import subjects
from extractor.language.grammar.analysis import Analysis, Inherited, Predicate
from extractor.language.grammar.bodies import find_body, first_word, leaves_its_content
from extractor.language.grammar.conditions import ConditionsInForce, conditions_in_body, leading_condition
from extractor.language.grammar.implied_modality import DEFINES, ONLY_DESCRIBES, ModalityReader
from extractor.language.grammar.mentions import SIGNATORIES, Mention
from extractor.language.grammar.modality import said_of_a_party
from extractor.language.grammar.phrases import BOUNDS, Phrase
from extractor.language.grammar.roles import only_announces
from extractor.language.grammar.speakers import Speaker
from extractor.language.grammar.stretches import Stretch, mark_stretch, split_stretches
from extractor.language.grammar.verbs import has_any_verb, main_verbs, opens_with_verb
from extractor.language.tagging.recipes import by_pattern
from extractor.language.tagging.sentence import Part, Sentence, Span
from extractor.vocabulary import shape, words

_WORTH_KEEPING = (
    "notify",
    "reply",
    "report",
    "send",
    "disclose",
    "prepare",
    "keep",
    "pay",
    "correct",
    "obtain_consent",
)
"""Someone must evidently do these, so they are duties even where the text does not say who."""

_VOUCHES = shape(r"{must}?(?:负责)?{as_best_one_can}?{ensuring}", "应尽力确保")
_DESCRIBES_AN_ASSET = shape(r"[^,%]{0,8}{calendar_unit}…*的|[^,%]*评级|[^,]*[元%]的{portion}", "397天的债券")
_BINDS_ITS_OWNER = shape(r"的[^,的]{0,4}(?:{organ}|{overseeing})(?:{adverb})*$", "基金管理人的董事会")
_ONLY_A_MODAL = shape(
    r"(?:{adverb}|{must}|{modalities.obligation}|{modalities.right}|{modalities.prohibition}|做到)+|{according_to}?依?{following}{procedure}(?:进行|办理)",
    "应负责",
)


def analyse(sentence: Sentence, phrases: list[Phrase], inherited: Inherited) -> Analysis:
    reader = _SentenceReader(sentence, phrases, inherited)
    if inherited.modality or not (sentence.is_heading or sentence.clause.topic == "parties"):
        reader.read()
    subject = reader.speaker.actors()[0] if reader.predicates else ()
    announces = reader.predicates and _leaves_it_to_the_list(sentence, reader.predicates[-1])
    announcement = reader.predicates.pop() if announces else None
    return Analysis(sentence, phrases, reader.predicates, subject, inherited, announcement)


def _leaves_it_to_the_list(sentence: Sentence, predicate: Predicate) -> bool:
    if not sentence.text.endswith(":"):
        return False
    wording = sentence.bare[slice(*predicate.wording)]
    heads_more_bans = sentence.clause.topic == "prohibited_acts" and any(word in wording for word in words("following"))
    return heads_more_bans or bool(_ONLY_A_MODAL.fullmatch(wording))


class _SentenceReader:
    def __init__(self, sentence: Sentence, phrases: list[Phrase], inherited: Inherited) -> None:
        self.sentence = sentence
        self.text = sentence.bare
        self.phrases = phrases
        self.inherited = inherited
        self.predicates: list[Predicate] = []
        self.speaker = Speaker(sentence, inherited)
        self.conditions = ConditionsInForce(sentence, phrases)
        self.modalities = ModalityReader(sentence, inherited, self.speaker, self.predicates)

    def read(self) -> None:
        for index, phrase in enumerate(self.phrases):
            self.conditions.enter(phrase)
            if phrase.role == "main" and not phrase.is_label:
                self._read_statement(index, phrase)
            elif phrase.role == "condition":
                self._read_condition(phrase)
            elif not (self.predicates or phrase.is_label):
                self._read_setting(phrase)
        if self.inherited.modality and not self.predicates and self.phrases and self.phrases[0].role != "exception":
            self._read_as_item()

    def _read_statement(self, index: int, phrase: Phrase) -> None:
        if subject := subjects.subject_on_its_own(phrase, self.phrases[index + 1 : index + 4]):
            self.speaker.hear(subject, "subject")
            return
        is_case = self.inherited.circumstance and phrase.connective != "则"
        for span in split_stretches(self.sentence, phrase):
            self._read_stretch(
                mark_stretch(self.sentence, index, phrase, span, describing=self.modalities.describing, is_case=is_case)
            )

    def _read_setting(self, phrase: Phrase) -> None:
        """基金托管人根据约定，… names the subject of what follows."""
        opening = subjects.opening_subject(self.sentence, phrase, phrase.start + 2 * phrase.text.startswith("至于"))
        if opening and only_announces(phrase):
            self.speaker.fall_back_on(opening)
        elif opening:
            self.speaker.hear(opening, "subject")

    def _read_as_item(self) -> None:
        """An item of a list of duties is one, however it is worded."""
        start, end = self.phrases[0].start, next(p.end for p in reversed(self.phrases) if p.role != "exception")
        verbs = main_verbs(self.sentence, start, end)
        self.predicates.append(
            Predicate(0, start, end, self.inherited.actors, self.inherited.modality or "", verbs, "lead_in")
        )

    def _read_condition(self, condition: Phrase) -> None:
        mention = subjects.subject_of_condition(self.sentence, condition)
        if mention and self.speaker.hear_in_condition(mention, condition):
            self.modalities.describing = self.inherited.circumstance
        self.speaker.note_fault(condition)
        defines = DEFINES.search(condition.text) and not self.predicates and not mention
        self.modalities.describing = self.modalities.describing or bool(defines)

    def _add(self, stretch: Stretch, predicate: Predicate, inner: list[Span], *, has_subject: bool) -> None:
        predicate.conditions = self.conditions.governing(stretch.index, inner, has_subject=has_subject)
        if predicate.rule != "limit":
            after_modal = stretch.modal.end if stretch.modal and not stretch.agent else 0
            own = conditions_in_body(self.text, max(stretch.body, predicate.start, after_modal), stretch.end)
            predicate.conditions += [span for span in own if all(span[0] >= end for _, end in predicate.conditions)]
        self.predicates.append(predicate)

    def _read_stretch(self, stretch: Stretch) -> None:
        if self._bounds_holdings(stretch):
            self._read_limit(stretch)
            return
        if said := said_of_a_party(stretch, self.text):
            stretch.body = stretch.start
            predicate = Predicate(stretch.index, stretch.start, stretch.end, said[0].parties, said[1], [], "subject")
            self._add(stretch, predicate, [], has_subject=True)
            return
        if self.inherited.modality == "prohibition" and not stretch.modal:
            stretch.agent = None  # 由同一人兼任 is what is banned, and bans nobody else.
        head_end = stretch.modal.start if stretch.modal else stretch.end
        mention = stretch.agent or subjects.stated_subject(
            self.sentence, stretch.phrase, stretch.start, head_end, bool(stretch.modal)
        )
        if mention and self.inherited.modality and mention.parties == ("regulator",) and not stretch.modal:
            mention = None  # 中国证监会规定的其他职责
        if mention:
            self.speaker.hear(mention, "agent" if stretch.agent else "subject")
            self.modalities.describing = self.inherited.circumstance and stretch.phrase.connective != "则"
        elif self._is_only_content(stretch):
            return
        elif not self._leaves_subject_out(stretch, head_end):
            self._read_about_thing(stretch)
            return
        count = len(self.predicates)
        self._read_predicate(stretch, mention)
        if stretch.agent:
            self.speaker.after_agent(self.predicates[-1].modality if len(self.predicates) > count else None)

    def _is_only_content(self, stretch: Stretch) -> bool:
        """It is what the last predicate has someone write or accept, and no further deed of theirs."""
        goes_on = stretch.phrase.connective.startswith("并")
        return bool(self.predicates) and not goes_on and leaves_its_content(self.text, self.predicates[-1])

    def _read_limit(self, stretch: Stretch) -> None:
        """The phrase before a limit can name what is limited, and then is no statement of its own."""
        start, before = stretch.start, self.phrases[stretch.index - 1]
        is_topic = stretch.index and before.role == "main" and not (before.is_marked or before.bound)
        if is_topic and self.text[before.end] == "," and not stretch.phrase.mention_at(start):
            start = before.start
            self.predicates[:] = [predicate for predicate in self.predicates if predicate.start < start]
        actor = "manager" if by_pattern("scopes", self.text[: stretch.end]) else "fund"
        predicate = Predicate(stretch.index, start, stretch.end, (actor,), "prohibition", [], "limit")
        self._add(stretch, predicate, [], has_subject=True)
        self.speaker.hear(Mention(start, start, ("fund",)), "fund_holdings")

    def _read_predicate(self, stretch: Stretch, mention: Mention | None) -> None:
        inner = find_body(self.text, stretch, mention, is_banned=self.inherited.modality == "prohibition")
        verbs = main_verbs(self.sentence, stretch.body, stretch.end)
        if stretch.agent and all(verb.word in words("taking_on") for verb in verbs):  # 账户的开立由基金托管人负责
            named = self.sentence.parts_in(stretch.start, stretch.agent.start)
            verbs = [part for part in reversed(named) if part.meaning.action][:1] or verbs
        is_expected = self.predicates or self.inherited.modality or mention
        is_doer = is_expected and not stretch.modal and self.speaker.actors()[0] != ("holders",)
        acts = bool(verbs) or bool(is_doer and has_any_verb(self.sentence, stretch.body, stretch.end))
        modality = self.modalities.of(stretch, verbs, acts=acts)
        actors, rule = self.speaker.actors_of(stretch, modality, verbs, is_stated=bool(mention))
        if not modality or not (actors or (stretch.modal and _is_worth_keeping(verbs))):
            return
        whole = stretch.agent or actors == ("fund",)
        first = stretch.start if whole else stretch.body
        is_bare = stretch.modal and stretch.modal.end == stretch.end  # 可以但无义务垫付
        stretch.end = stretch.phrase.end if is_bare else stretch.end
        vouches = modality == "obligation" and bool(_VOUCHES.match(self.text, stretch.body))
        predicate = Predicate(stretch.index, first, stretch.end, actors, modality, verbs, rule, vouches=vouches)
        predicate.fronted = first_word(self.text, stretch, self.phrases, self.predicates)
        self._add(stretch, predicate, inner, has_subject=bool(mention))

    def _leaves_subject_out(self, stretch: Stretch, head_end: int) -> bool:
        head = self.text[stretch.start : head_end]
        if head in words("all") and not self.speaker.subject and stretch.index:
            return False  # 一切收支，均须…: the subject is the thing just named
        if subjects.opens_as_adverbial(head.removeprefix("其") if stretch.modal else head):
            return True
        opens = opens_with_verb(self.sentence, subjects.after_adverbs(self.text, stretch.start, head_end))
        is_item = bool(self.inherited.modality and not self.predicates)
        if stretch.modal:
            is_premised = leading_condition(self.text, stretch.start, head_end) == (stretch.start, head_end)
            return (
                is_premised
                or head.endswith(words("ends_a_time"))
                or (opens and "的" not in head and bool(self.speaker.subject))
                or (is_item and self.inherited.modality == "prohibition")
            )
        return opens or is_item

    def _read_about_thing(self, stretch: Stretch) -> None:
        """The subject is a thing. That is a duty only where someone must evidently act on it."""
        subject = self.speaker.subject
        if not stretch.modal or not stretch.stated:
            self.modalities.describing = self.modalities.describing or bool(
                ONLY_DESCRIBES.search(self.text[stretch.start : stretch.end])
            )
            self.speaker.is_a_thing = not subject and self.modalities.describing
            owner = None if subject or self.modalities.describing else stretch.phrase.mention_at(stretch.start)
            if owner and subjects.names_own_deed(self.text, owner):  # 基金管理人发送的指令，应…
                self.speaker.fall_back_on(owner)
            elif owner := subjects.owner_of_topic(self.phrases, stretch.index):
                self.speaker.hear(owner, "subject")
            return
        verbs = main_verbs(self.sentence, stretch.modal.start, stretch.end)
        found: tuple[tuple[str, ...], str] | None = None
        owner = stretch.phrase.mention_at(stretch.start)  # 基金托管人的复核意见应在3日内反馈
        is_owned = owner and self.text.startswith("的", owner.end) and set(owner.parties) <= set(SIGNATORIES)
        acting = owner.parties if owner and is_owned else subject or self.inherited.actors
        if self.sentence.clause.topic in subjects.FUND_ACTS_IN and acting == ("fund",):
            found = ("fund",), "fund_holdings"
        elif (
            is_owned
            and stretch.stated in ("obligation", "prohibition")
            and _BINDS_ITS_OWNER.search(self.text, stretch.start, stretch.modal.start)
        ):
            found = acting, "subject"
        elif stretch.stated == "obligation" and _is_worth_keeping(verbs):
            found = (acting, "elided_subject") if acting and acting != ("fund",) else ((), "no_actor")
        elif stretch.stated == "prohibition" and verbs and subject and subject != ("fund",):
            found = subject, "elided_subject"  # 其内容不得泄露 binds whoever was just bound to keep it
        if found:
            stretch.body = stretch.modal.start
            inner = leading_condition(self.text, stretch.start, stretch.body)
            predicate = Predicate(stretch.index, stretch.start, stretch.end, found[0], stretch.stated, verbs, found[1])
            self._add(stretch, predicate, [inner] if inner else [], has_subject=False)
        self.speaker.is_a_thing = not subject and not (found and found[0] == acting and acting)

    def _bounds_holdings(self, stretch: Stretch) -> bool:
        """A limit is a prohibition, however it is worded, unless it only describes an asset (不超过397天的债券)."""
        if self.sentence.clause.topic not in subjects.FUND_ACTS_IN:
            return False
        if stretch.stated == "prohibition" and stretch.modal and by_pattern("scopes", self.text[: stretch.modal.start]):
            return True
        bound = stretch.phrase.bound and BOUNDS.search(self.text, stretch.start, stretch.end)
        if not bound or _DESCRIBES_AN_ASSET.match(self.text, bound.end(), stretch.end):
            return False
        return not (stretch.modal and stretch.modal.start < bound.start())


def _is_worth_keeping(verbs: list[Part]) -> bool:
    return bool(verbs) and verbs[0].meaning.action in _WORTH_KEEPING
