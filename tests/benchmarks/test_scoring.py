"""The scoring rules, on readings made by hand."""

import pytest

from benchmarks.scoring import score

SENTENCE = "托管人应在三日内通知管理人。"
LIMIT = {"concept": "leverage", "comparator": "<=", "value": 140, "unit": "percent", "base": "nav", "scope": "fund"}
TERM = {"key": "custody_fee", "value": 0.2, "unit": "percent"}
DEADLINE = {"amount": 3, "unit": "day", "time": None}
DUTY = {"actors": ["custodian"], "modality": "obligation", "recipients": ["manager"]}
SAMPLED = {
    "text": SENTENCE,
    "paths": ["3.1"],
    "duties": [["custodian", "obligation"]],
    "sends": [["custodian", "manager"]],
}


def outcome(kind, labelled=(), **found):
    """The counts of right, extra and missed facts of one kind."""
    labels = {"profile": {}, "limits": [], "terms": [], "deadlines": [], "sentences": [], **dict(labelled)}
    reading = {"profile": found.pop("profile", {}), "clauses": [{"path": "3.1", "text": SENTENCE}]}
    for name in ("limits", "terms", "deadlines", "duties"):
        reading[name] = [{"clause": "3.1", "quote": SENTENCE, **fact} for fact in found.get(name, [])]
    tally = score({"fund": labels}, {"fund": reading})[kind]
    return tally.right, len(tally.extra), len(tally.missed)


@pytest.mark.parametrize(
    ("change", "expected"),
    [
        ({}, (1, 0, 0)),
        ({"value": "140.0"}, (1, 0, 0)),
        ({"comparator": "<"}, (1, 0, 0)),
        ({"comparator": ">="}, (0, 1, 1)),
        ({"value": 200}, (0, 1, 1)),
        ({"concept": "other"}, (0, 1, 1)),
        ({"base": "total_assets"}, (0, 1, 1)),
        ({"scope": "manager"}, (0, 1, 1)),
    ],
)
def test_a_limit_must_match_in_every_field(change, expected):
    assert outcome("limits", {"limits": [LIMIT]}, limits=[LIMIT | change]) == expected


def test_an_optional_limit_excuses_one_finding_with_its_figure():
    labels = {"limits": [LIMIT | {"concept": "other", "optional": True}]}
    assert outcome("limits", labels) == (0, 0, 0)
    assert outcome("limits", labels, limits=[LIMIT]) == (0, 0, 0)
    assert outcome("limits", labels, limits=[LIMIT, LIMIT | {"scope": "manager"}]) == (0, 1, 0)


def test_repeated_terms_count_once_and_unlabelled_keys_not_at_all():
    assert outcome("terms", {"terms": [TERM]}, terms=[TERM, TERM, TERM | {"key": "index_fee"}]) == (1, 0, 0)


@pytest.mark.parametrize(
    ("actor", "change", "expected"),
    [
        ("custodian", {}, (1, 0, 0)),
        ("custodian", {"clause": "3~2.1"}, (1, 0, 0)),
        ("custodian", {"clause": "4.1"}, (0, 1, 1)),
        ("custodian", {"amount": None, "unit": None}, (0, 0, 1)),
        ("manager", {}, (0, 1, 1)),
        (None, {}, (1, 0, 0)),
    ],
)
def test_a_deadline_is_placed_by_chapter_and_actor(actor, change, expected):
    labels = {"deadlines": [DEADLINE | {"chapter": 3, "actor": actor}]}
    assert outcome("deadlines", labels, deadlines=[DEADLINE | {"actors": ["custodian"]} | change]) == expected


def test_a_sampled_sentence_scores_its_path_duties_and_recipients():
    labels = {"sentences": [SAMPLED]}
    assert outcome("paths", labels) == (1, 0, 0)
    assert outcome("paths", {"sentences": [SAMPLED | {"paths": ["3.2"]}]}) == (0, 1, 1)
    assert outcome("duties", labels, duties=[DUTY, DUTY | {"modality": "right"}]) == (1, 1, 0)
    assert outcome("sends", labels, duties=[DUTY | {"recipients": ["regulator"]}]) == (0, 1, 1)


def test_a_quote_must_stand_in_its_clause():
    assert outcome("quotes", terms=[TERM, TERM | {"quote": "别处的话。"}]) == (1, 0, 1)


def test_a_name_may_differ_in_spacing_and_width():
    labels = {"profile": {"fund_name": "某某100基金（QDII）"}}
    assert outcome("profile", labels, profile={"fund_name": "某某 100 基金(QDII)"}) == (1, 0, 0)
