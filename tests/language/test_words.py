from hypothesis import given, settings
from hypothesis import strategies as st

from extractor.language.tagging.lexicon import lexicon
from extractor.language.tagging.words import WordCutter

CUTTER = WordCutter(lexicon())


def known_words(text):
    return [word for word in CUTTER.cut(text) if word in lexicon()]


def test_the_cut_with_fewer_words_wins():
    assert known_words("所投资产支持证券") == ["资产支持证券"]
    assert known_words("托管人应承担相应责任") == ["托管人", "应", "承担", "相应"]


@settings(max_examples=300, derandomize=True, deadline=None)
@given(st.lists(st.sampled_from(sorted(lexicon())) | st.text("的之1A，\n", max_size=2), max_size=8))
def test_no_character_is_lost(pieces):
    text = "".join(pieces)
    assert "".join(CUTTER.cut(text)) == text


def test_a_span_that_is_kept_whole_is_one_word_and_part_of_no_other():
    assert CUTTER.cut("托管人应复核", [(2, 4)])[-2:] == ["人应", "复核"]
