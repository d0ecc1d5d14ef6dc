"""Every entry of a list has an example, in which the code that uses the list finds that entry and no rival."""

import pytest

from extractor.analysis.checks.statements import has_condition
from extractor.analysis.graph.wording import ids_in
from extractor.analysis.redline import redline_of
from extractor.extract.limits.formula.circumstances import find_circumstances
from extractor.extract.limits.formula.tokens import tokens_of
from extractor.extract.limits.formula.typed import read_line
from extractor.language.tagging.lexicon import lexicon
from extractor.language.tagging.pipeline import FIGURE, pipeline
from extractor.language.tagging.quantities import Quantity
from extractor.language.tagging.recipes import any_pattern, patterns_of
from extractor.language.tagging.words import WordCutter
from extractor.read.portfolio.accounts import Account, account_named
from extractor.read.portfolio.tables import column_called
from extractor.store.similarity.measure import thesaurus
from extractor.store.similarity.questions import cut_query
from extractor.structure.cues import cue, ends_with
from extractor.structure.kinds import kind_of_document
from extractor.structure.topics import topic_of_fund_title, topic_of_title
from extractor.text.normalise import normalise
from extractor.vocabulary import entries
from extractor.vocabulary.entries import WORDS, load_list
from extractor.vocabulary.portfolio import kind_called, mark_called, market_named
from tests.extract.wording import FEES, SUPERVISION, VALUATION, read

LISTS = {file.stem: load_list(file, labelled=False) for file in sorted(WORDS.glob("*.toml"))}

# In test_comparison_silence.py, test_chains.py and test_positions.py, which have the set-up for them.
RUN_ELSEWHERE = {"deferrals", "key_deadlines", "matters", "mentions", "prompt_terms", "events", "link_cues"}
RUN_ELSEWHERE |= {"notions", "positions"}
# In tests/structure/test_supplements.py.
RUN_ELSEWHERE |= {"amended_topics"}
# In tests/api/test_aliases.py.
RUN_ELSEWHERE |= {"banks"}
# In tests/analysis/redline.
RUN_ELSEWHERE |= {"degrees", "equivalents", "rephrasings"}


def facts(kind, field, chapter=SUPERVISION):
    return lambda example: {getattr(fact, field) for fact in getattr(read(example + "。", chapter), kind)}


def tagged(role):
    return lambda example: {span.kb_id_ for span in pipeline()(example).ents if span.label_ == role}


def units(example):
    return {Quantity.of_reading(0, 0, reading).unit for reading in tagged(FIGURE)(example)}


def rule_conditions(example):
    (limit,) = read(example + "。").limits
    return {condition for condition in entries("rule_conditions") if has_condition(limit, condition)}


def profile(name):
    return read("从略。", name=name).profile


def parts(role):
    return lambda example: {token.id for token in tokens_of(normalise(example)) if token.role == role}


def roles(tokens):
    return {role for token in tokens for role in ({"opens", "closes"} if token.role == "aside" else {token.role})}


def circumstances(example):
    return {each.value for found in find_circumstances(normalise(example)) for each in found.criteria}


def substance_kinds(example):
    """The example is a sentence as revised: before, it lacked the entry's words."""
    before = any_pattern("substance_kinds").sub("", example)
    return {each.kind for each in redline_of(read(before + "。"), read(example + "。")).substance}


# The ids that an example gives: its own and no other.
SOLE_READINGS = {
    "accounts": lambda example: {account_named(Account(1, "1999", example, None, None, False, None))},
    "actions": facts("duties", "action"),
    "bases": facts("limits", "base"),
    "circumstances": circumstances,
    "comparators": tagged("COMPARATOR"),
    "concepts": facts("limits", "concept"),
    "document_kinds": lambda example: {kind_of_document([example])},
    "fee_bases": facts("fees", "base", FEES),
    "frequencies": facts("deadlines", "word"),
    "fund_types": lambda example: {profile(example).fund_type},
    "groupings": lambda example: {read_line(example + "÷基金资产净值").per},
    "idle_remarks": lambda example: {any_pattern("idle_remarks").search(normalise(example)).lastgroup},
    "instruments": facts("instruments", "instrument"),
    "modalities": facts("duties", "modality"),
    "parties": tagged("PARTY"),
    "party_pronouns": tagged("PARTY"),
    "periods": facts("limits", "period"),
    "pools": lambda example: {read_line(example + "：股票÷基金资产净值").pool},
    "prompts": facts("deadlines", "word"),
    "quantities": parts("quantity"),
    "row_kinds": lambda example: {kind_called(example)},
    "row_markets": lambda example: {market_named(example)},
    "row_marks": lambda example: {mark_called(example)},
    "rule_conditions": rule_conditions,
    "scopes": facts("limits", "scope"),
    "subjects": lambda example: set(ids_in("subjects", normalise(example))),
    "substance_kinds": substance_kinds,
    "table_columns": lambda example: {column_called(example)},
    "term_values": facts("terms", "value", "争议解决方式"),
    "terms": facts("terms", "key", FEES),
    "test_times": facts("limits", "tested"),
    "thesaurus": lambda example: {thesaurus()[word].id for word in cut_query(example).runs[0] if word in thesaurus()},
    "thresholds": facts("thresholds", "kind", VALUATION),
    "topics": lambda example: {topic_of_title(normalise(example))},
    "fund_chapters": lambda example: {topic_of_fund_title(normalise(example))},
    "units": units,
}
# Lists of which several entries hold at once.
SHARED_READINGS = {
    "cues": lambda example: {each for token in pipeline()(example) for each in token._.cues},
    "formula_words": lambda example: roles(tokens_of(normalise(example))),
    "holdings": parts("kind"),
    "idle_words": parts("idle"),
    "narrowings": parts("narrowing"),
    "rewordings": lambda example: {name for name, each in patterns_of("rewordings").items() if each.search(example)},
    "fund_traits": lambda example: set(profile(example).traits),
}


def examples(*names):
    return [pytest.param(name, entry, id=f"{name}.{entry.id}") for name in names for entry in LISTS[name].values()]


def test_every_entry_has_an_example():
    assert [f"{name}.{entry.id}" for name in LISTS for entry in LISTS[name].values() if not entry.example] == []


def test_every_list_is_run():
    assert LISTS.keys() == {*SOLE_READINGS, *SHARED_READINGS, "layout", "plain_words", *RUN_ELSEWHERE}


@pytest.mark.parametrize(("name", "entry"), examples(*SOLE_READINGS))
def test_an_example_gives_its_entry_alone(name, entry):
    assert SOLE_READINGS[name](entry.example) == {entry.id}


@pytest.mark.parametrize(("name", "entry"), examples(*SHARED_READINGS))
def test_an_example_gives_its_entry_among_others(name, entry):
    assert entry.id in SHARED_READINGS[name](entry.example)


# Where in a line the structure looks for a cue, if not at its start.
LAYOUT_PLACES = {
    "title_ending": ends_with,
    "entry_ending": ends_with,
    "dangling": ends_with,
    "other_document": lambda name, line: cue(name, "{}$").search(line),
    "predicate": lambda name, line: cue(name).search(line),
    "closing_item": lambda name, line: cue(name).search(line),
    "field": lambda name, line: cue(name, "{}:").match(line),
    "after_summary": lambda name, line: cue(name).fullmatch(line),
}


@pytest.mark.parametrize("name", LISTS["layout"])
def test_a_layout_cue_stands_where_it_is_looked_for(name):
    line = normalise(LISTS["layout"][name].example)
    assert LAYOUT_PLACES[name](name, line) if name in LAYOUT_PLACES else cue(name).match(line)


@pytest.mark.parametrize("name", LISTS["plain_words"])
def test_a_plain_word_keeps_a_shorter_one_from_being_tagged(name):
    entry = LISTS["plain_words"][name]
    without_it = WordCutter(lexicon().keys() - set(entry.words))
    assert any(lexicon()[word].main_role[0] for word in without_it.cut(entry.example) if word in lexicon())
    assert not pipeline()(entry.example).ents
