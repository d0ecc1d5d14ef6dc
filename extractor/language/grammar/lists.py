"""Analyses every sentence in order, handing each what it inherits from the text before it."""

from dataclasses import replace
from itertools import takewhile

from extractor.language.grammar.analysis import Analysis, Inherited
from extractor.language.grammar.conditions import SAME_CASE
from extractor.language.grammar.implied_modality import ONLY_DESCRIBES
from extractor.language.grammar.lead_ins import Listing, listing_of
from extractor.language.grammar.mentions import resolve
from extractor.language.grammar.phrases import Phrase
from extractor.language.grammar.predicates import analyse
from extractor.language.grammar.roles import only_gives_a_period, split_phrases
from extractor.language.grammar.subjects import only_describes, opens_as_adverbial
from extractor.language.grammar.verbs import has_any_verb, main_verbs, opens_with_verb
from extractor.language.tagging.sentence import Sentence
from extractor.language.tagging.words import general_verbs
from extractor.vocabulary import shape, words

_GOES_ON = shape(
    r"{and_also}|{if}?(?:{resulting}|给[^,]{0,20}造成)|[^,]{0,3}?{hereby}|[^,]{0,8}对此",
    "由此造成的损失",
)
_HARMS_SOMEONE = shape(r"(?:^|(?<=[,，]))\s*给[^,，]{2,20}造成[^,，]*的(?=$|,)", "给对方造成损失的")
_OPENS_A_SUBCASE = shape(r"{if}[^,]{2,14}(?:,|$)", "如已成交,")
_NAMES_A_THING = shape(r"的[^的,]{2,8}$|{case}$|是否(?![^,]*{overseeing})", "签署的申请表")
_ENDS_IN_A_DEED = shape(r"{light_verb}[^的]*$", "对其他方面进行监督")
_CATCHES_ALL = shape(r"的{other}[^,]{2,6}$", "规定的其他职责")


def analyse_sentences(sentences: list[Sentence]) -> list[Analysis]:
    reader = _ListReader()
    return [reader.read(sentence) for sentence in sentences]


class _ListReader:
    def __init__(self) -> None:
        self._done: dict[Sentence, Analysis] = {}
        self._listings: dict[Sentence, Listing] = {}
        self._last_actors: dict[Sentence, tuple[str, ...]] = {}
        """For the lead-in of a procedure, who took its last step."""
        self._with_deeds: set[Sentence] = set()
        """The lead-ins under which an item has been read as a deed."""

    def read(self, sentence: Sentence) -> Analysis:
        phrases = split_phrases(sentence)
        lead_in = _lead_in_of(sentence)
        inherited = (self._as_item(sentence, phrases, lead_in) if lead_in else None) or self._from_before(sentence)
        analysis = self._done[sentence] = analyse(sentence, phrases, inherited)
        if lead_in and analysis.subject and analysis.subject != ("other",):
            self._last_actors[lead_in] = analysis.subject
        return analysis

    def _listing(self, lead_in: Sentence) -> Listing:
        if lead_in not in self._listings:
            before = self._done.get(lead_in.previous) if lead_in.previous else None
            self._listings[lead_in] = listing_of(self._done[lead_in], before)
        return self._listings[lead_in]

    def _as_item(self, sentence: Sentence, phrases: list[Phrase], lead_in: Sentence) -> Inherited | None:
        listing = self._listing(lead_in)
        if listing.kind == "cases":
            return (
                Inherited(circumstance=True) if sentence.previous is None or lead_in is not sentence.lead_in else None
            )
        has_one_runner = listing.kind == "steps" and not lead_in.is_heading and lead_in.clause.topic != "replacement"
        actors = listing.actors or (self._last_actors.get(lead_in, ()) if has_one_runner else ())
        names_a_thing = len(phrases) == 1 and not phrases[0].is_marked and _NAMES_A_THING.search(phrases[0].text)
        opening = phrases[0].mention_at(phrases[0].start) if phrases and listing.kind == "steps" else None
        if (
            opening
            and not only_describes(sentence.bare, opening)
            and not any(p.is_marked or p.role != "main" for p in phrases)
        ):
            return Inherited(resolve(opening.parties, ()), listing.modality)  # whatever its verb
        if not actors or not phrases:
            return Inherited(circumstance=True) if names_a_thing and listing.kind in ("things", "open") else None
        if listing.kind == "times":
            return Inherited(actors)
        is_like_the_last = lead_in in self._with_deeds and _names_nobody(sentence, phrases)
        if listing.kind == "acts" or is_like_the_last or _is_a_deed(sentence, phrases):
            self._with_deeds.add(lead_in)
            return Inherited(actors, listing.modality, condition=listing.condition)
        return Inherited(circumstance=True) if listing.kind == "open" and names_a_thing else None

    def _from_before(self, sentence: Sentence) -> Inherited:
        previous = self._done.get(sentence.previous) if sentence.previous else None
        if previous and previous.sentence.paragraph == sentence.paragraph and previous.subject:
            inherited = Inherited(previous.subject)
            if previous.predicates and (_GOES_ON.match(sentence.bare) or SAME_CASE.match(sentence.bare)):
                return replace(inherited, condition=_case_that_goes_on(previous, sentence))
            return replace(inherited, condition=_outer_case(previous) if _is_another_subcase(sentence) else None)
        lead_in = self._done[sentence.lead_in] if sentence.lead_in else None
        if lead_in and lead_in.subject == ("fund",) and sentence.paragraph == 0:
            return Inherited(("fund",))
        return Inherited()


def _case_that_goes_on(previous: Analysis, sentence: Sentence) -> str | None:
    """In 违约，给对方造成损失的，…；给基金造成损失的，… the second harm takes the place of the first."""
    condition = previous.condition_of(previous.predicates[-1])
    if condition and _HARMS_SOMEONE.match(sentence.bare):
        return _HARMS_SOMEONE.sub("", condition).rstrip("，, ") or None
    return condition


def _is_another_subcase(sentence: Sentence) -> bool:
    return sentence.opening is not None and bool(_OPENS_A_SUBCASE.match(sentence.bare))


def _outer_case(analysis: Analysis) -> str | None:
    """In 发现差错时，如尚未成交，则…；如已成交，则… the first condition holds past the semicolon."""
    conditions = list(takewhile(lambda phrase: phrase.role != "main", analysis.phrases))
    inner = max((i for i, phrase in enumerate(conditions) if _OPENS_A_SUBCASE.match(phrase.text)), default=0)
    outer = analysis.sentence.describe(*(phrase.span for phrase in conditions[:inner] if phrase.role == "condition"))
    return outer or analysis.inherited.condition


def _lead_in_of(sentence: Sentence) -> Sentence | None:
    """The lead-in of the list that holds the sentence: a numbered one, or a run of semicolons after a colon."""
    first, previous = sentence.run_start, sentence.previous
    if first and ":" in first.bare[6:] and not first.figures:
        return first
    opens_item = previous is None or (previous.text.endswith(";") and previous.paragraph == 0 == sentence.paragraph)
    return sentence.lead_in if opens_item else None


def _names_nobody(sentence: Sentence, phrases: list[Phrase]) -> bool:
    """One short phrase with no party or modal, which among deeds is one too, though we do not know its verb."""
    only = phrases[0]
    is_plain = len(phrases) == 1 and only.role == "main" and not (only.is_marked or only.is_label)
    if any(mention.start == only.start or mention.parties != ("fund",) for mention in only.mentions):
        return False
    opens_as_deed = only.text.startswith(words("object_marker")) or (
        only.text[:2] in general_verbs() and only.text[2:3] != "的"
    )
    if _NAMES_A_THING.search(only.text) and not opens_as_deed:
        return False
    has_own_text = sentence.is_heading and sentence.clause.text != sentence.clause.heading
    return is_plain and not has_own_text and not ONLY_DESCRIBES.search(only.text)


def _is_a_deed(sentence: Sentence, phrases: list[Phrase]) -> bool:
    """The item says what to do, and leaves out who does it."""
    stated = (phrase for phrase in phrases if phrase.role == "main" and not phrase.is_label)
    phrase = next(stated, None)
    if phrase and phrase is not phrases[0] and only_gives_a_period(phrases[0]):  # 每月结束后7日内，向…报告
        return not (phrase.agents or any(p.mention_at(p.start) for p in phrases if p.start <= phrase.start))
    if phrase is None or phrase.agents or any(p.mention_at(p.start) for p in phrases if p.start <= phrase.start):
        return False
    if _CATCHES_ALL.search(phrase.text) and not _ENDS_IN_A_DEED.search(phrase.text):
        return False
    if phrase.text.startswith("所"):  # 所持有的股票 names a thing.
        return False
    if phrase.text.endswith(words("case")) or (sentence.is_heading and sentence.clause.text != sentence.clause.heading):
        return False
    if opens_as_adverbial(phrase.text):
        acts = main_verbs(sentence, *phrase.span) or has_any_verb(sentence, *phrase.span)
        goes_on = not acts and next(stated, None) is not None
        return goes_on or (bool(acts) and bool(_ENDS_IN_A_DEED.search(phrase.text) or "是否" not in phrase.text))
    return opens_with_verb(sentence, phrase.start)
