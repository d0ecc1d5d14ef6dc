import pytest

from extractor import Library
from extractor.api import batches
from extractor.errors import InputError
from tests.stored_samples import TEXTS, agreement, agreement_text

BY = {"reviewer": "某某"}
BANK = "某某乙银行股份有限公司"
NEW_TEXTS = {**TEXTS, "3": TEXTS["3"] + "其余不变。"}
UNTOLD = "某某远航证券投资基金"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.add(agreement(), b"original")
        yield library
        for fund in library.funds():
            profile = library.agreement(fund).profile
            assert (fund.fund_type, fund.traits, fund.review) == (profile.fund_type, profile.traits, profile.review)
            row = library.connection.execute(
                "SELECT fund_type, custodian, profile_review FROM current_funds WHERE fund_id = ?", [fund.id]
            )
            assert row.fetchall() == [(fund.fund_type, fund.custodian, fund.review)]


def reextract(library, monkeypatch, **profile):
    monkeypatch.setattr(batches, "documents_in_bytes", lambda *_: [agreement(**profile)])
    assert [outcome.status for outcome in library.reextract(workers=0)] == ["reextracted"]


def ingest(library, tmp_path, text):
    file = tmp_path / "协议.txt"
    file.write_text(text, encoding="utf-8")
    return library.ingest(file, workers=0)[0].fund


def test_a_correction_lies_beside_the_machines_profile(library):
    review = library.correct_profile(1, {"fund_type": "债券型", "traits": "抽样复制，index"}, **BY)
    assert review.changes == {"fund_type": "bond", "traits": ("index", "sampling")}
    assert (review.kind, review.state, review.machine.fund_type) == ("profile", "corrected", "mixed")
    assert library.agreement(1).profile.traits == ("index", "sampling")
    assert library.agreement(1, reviewed=False).profile == agreement().profile
    assert library.connection.execute("SELECT fund_type FROM agreements").fetchall() == [("mixed",)]


def test_filters_comparison_and_peers_use_it(library):
    library.add(agreement("某某乙债券型证券投资基金", fund_type="bond"))
    library.correct_profile(1, {"fund_type": "bond", "traits": ["index"], "custodian": BANK}, **BY)
    found = [library.funds(**each) for each in ({"fund_type": "bond"}, {"fund_type": "mixed"}, {"trait": "index"})]
    assert [[fund.id for fund in funds] for funds in found] == [[1, 2], [], [1]]
    assert [fund.id for fund in library.funds(custodian="某某乙银行")] == [1]
    assert [row.cells[0].text for row in library.compare(items=["fund_type", "custodian"]).rows] == [
        "债券型；指数基金",
        BANK,
    ]
    assert [fund.id for fund in library.peers(2).peers] == [1]


def test_checks_use_it(library, tmp_path):
    fund = ingest(library, tmp_path, agreement_text(1, name=UNTOLD).replace("80%", "50%"))

    def faults():
        return [each.clause for each in library.check(fund).findings if each.severity == "error" and each.clause]

    assert (fund.fund_type, faults()) == ("other", [])
    library.correct_profile(fund, {"fund_type": "bond"}, **BY)
    assert faults() == ["2.1"]


def test_a_review_settles_the_doubt_until_it_is_withdrawn(library, tmp_path):
    fund = ingest(library, tmp_path, agreement_text(1, name="某某消费股票型证券投资基金"))

    def is_doubted():
        return "type_in_doubt" in [notice.code for notice in library.agreement(fund).document.notices]

    assert is_doubted()
    review = library.confirm_profile(fund, **BY)
    assert (review.state, is_doubted()) == ("confirmed", False)
    library.withdraw_review(fund, review.id, **BY)
    assert is_doubted()


def test_withdrawing_brings_back_the_machines_profile_and_institutions(library):
    before = library.fund(1)
    library.correct_profile(1, {"custodian": BANK}, **BY)
    review = library.correct_profile(1, {"fund_type": "bond"}, **BY)
    assert (library.fund(1).fund_type, library.fund(1).custodian) == ("bond", BANK)
    library.withdraw_review(1, review.id, **BY)
    assert library.agreement(1).profile == agreement().profile
    assert library.fund(1).custodian == before.custodian
    assert (BANK,) not in library.connection.execute("SELECT name FROM institutions").fetchall()


@pytest.mark.parametrize(("read_as", "state"), [("mixed", "corrected"), ("equity", "corrected"), ("bond", "confirmed")])
def test_it_outlives_newer_rules(library, monkeypatch, read_as, state):
    library.correct_profile(1, {"fund_type": "bond"}, **BY)
    reextract(library, monkeypatch, fund_type=read_as)
    assert (library.fund(1).fund_type, library.fund(1).review) == ("bond", state)


def test_a_corrected_party_outlives_newer_rules(library, monkeypatch):
    library.correct_profile(1, {"custodian": BANK}, **BY)
    reextract(library, monkeypatch)
    assert library.fund(1).custodian == BANK


def test_it_is_carried_to_a_version_that_reads_the_same(library):
    library.correct_profile(1, {"fund_type": "bond", "manager": "某某丙基金管理有限公司"}, **BY)
    library.add(agreement(texts=NEW_TEXTS, custodian="中国某某银行"))
    fund = library.fund(1)
    assert (fund.version, fund.fund_type, fund.manager) == (2, "bond", "某某丙基金管理有限公司")
    assert library.agreement(1).profile.custodian == "中国某某银行"
    assert [review.made_on_version for review in library.reviews(1)] == [1]


@pytest.mark.parametrize("changed", [{"fund_type": "equity"}, {"traits": ("qdii",)}, {"custodian": BANK}])
def test_it_lapses_with_a_version_that_reads_otherwise(library, monkeypatch, changed):
    library.correct_profile(1, {"fund_type": "bond"}, **BY)
    library.add(agreement(texts=NEW_TEXTS, **changed), b"second")
    assert (library.fund(1).fund_type, library.fund(1).review) == (changed.get("fund_type", "mixed"), "outdated")
    assert library.fund("1@1").fund_type == "bond"
    assert [notice.code for notice in library.notices(1)] == ["reviews_outdated"]
    reextract_latest = agreement(texts=NEW_TEXTS, **changed)
    monkeypatch.setattr(batches, "documents_in_bytes", lambda *_: [reextract_latest])
    library.reextract("1@2", workers=0)
    assert library.fund(1).review == "outdated"
    library.confirm_profile(1, **BY)
    assert (library.fund(1).fund_type, library.fund(1).review) == (changed.get("fund_type", "mixed"), "confirmed")


def test_a_corrected_manager_raises_no_doubt_that_the_versions_are_one_fund(library):
    library.add(agreement(texts=NEW_TEXTS))
    library.correct_profile(1, {"manager": "某某丙基金管理有限公司"}, **BY)
    assert library.notices() == []


@pytest.mark.parametrize(
    ("values", "message"),
    [
        ({"fund_type": "hedge"}, "unknown fund_type 'hedge'; choose from feeder"),
        ({"fund_type": ""}, "cannot be empty"),
        ({"traits": "index,green"}, "unknown traits 'green'"),
        ({"date": "2026"}, "a profile has no field 'date'; it has fund_type, traits, manager, custodian"),
        ({"manager": "？"}, "must be an institution's name"),
        ({"custodian": "行" * 101}, "up to 100 characters"),
        ({"fund_type": "mixed", "traits": ""}, "changes nothing"),
    ],
)
def test_a_wrong_value_is_refused(library, values, message):
    with pytest.raises(InputError, match=message):
        library.correct_profile(1, values, **BY)
    assert library.reviews() == []
