"""A fund's documents of several kinds, and its drafts."""

from datetime import date, timedelta
from decimal import Decimal

import pytest

from extractor import Library
from extractor.api import batches
from extractor.errors import InputError, NotFoundError
from tests.stored_samples import TEXTS, agreement, custody_fee

OTHER = "某某乙混合型证券投资基金"


@pytest.fixture
def library(tmp_path):
    with Library(tmp_path / "library.db") as library:
        yield library


def charging(rate, **options):
    return agreement(texts=TEXTS | {"2": f"托管费按{rate}%的年费率收取。"}, facts=custody_fee(rate), **options)


def fees(library, *funds):
    return [str(each.fact.value) for each in library.terms(funds or None, key="custody_fee")]


def refs(funds):
    return [each.ref for each in funds]


@pytest.fixture
def prospectuses(monkeypatch):
    """A file's bytes are the rate in its summary, and that in its own chapters."""

    def read(data, _name):
        summary, own = data.decode().split()
        return charging(summary, is_summary=True), charging(own, kind="prospectus")

    monkeypatch.setattr(batches, "documents_in_bytes", read)


def test_each_kind_counts_its_own_versions_and_a_bare_name_means_the_agreement(library):
    kinds = ["agreement", "fund_contract", "fund_contract", "agreement", "supplement", "supplement"]
    outcomes = [library.add(charging(f"0.{number}1", kind=kind)) for number, kind in enumerate(kinds)]
    assert [each.status for each in outcomes] == ["added", "added", "new_version", "new_version", "added", "added"]
    assert refs(library.versions(1)) == ["1@1", "1@2"]
    assert refs(library.documents("甲")) == [
        *("1@1", "1@2", "1@contract.1", "1@contract.2", "1@supplement.1", "1@supplement.2")
    ]
    assert (fees(library), str(library.agreement(1, reviewed=False).terms[0].value)) == (["0.51"], "0.31")
    assert fees(library, "甲@contract") == fees(library, "甲@基金合同2") == ["0.21"]
    assert fees(library, "1@contract.1") == ["0.11"]
    assert library.agreement("1@contract").document.kind == "fund_contract"
    assert (library.document(1, "contract").ref, library.document(1, "prospectus")) == ("1@contract.2", None)
    assert library.connection.execute("SELECT count(*) FROM current_terms").fetchone() == (1,)
    assert library.search("托管费").total == 1


def test_a_fund_with_only_a_contract_has_no_terms_and_says_what_it_has(library):
    library.add(charging("0.2", kind="fund_contract"))
    assert (library.funds(), fees(library)) == ([], [])
    with pytest.raises(NotFoundError, match=r"has no custody agreement; it has 1@contract\.1"):
        library.fund("甲")
    assert library.add(charging("0.1")).fund.ref == "1@1"
    with pytest.raises(NotFoundError, match="has no prospectus"):
        library.fund("甲@prospectus")
    with pytest.raises(InputError, match="unknown kind"):
        library.document(1, "memo")


def test_a_later_summary_does_not_displace_the_full_text_or_take_its_reviews_away(library):
    library.add(agreement())
    outcome = library.add(charging("0.2", is_summary=True))
    assert "summary_kept_aside" in [each.code for each in outcome.notices]
    assert (library.fund(1).version, fees(library)) == (1, ["0.25"])
    library.confirm_fact(1, "limits", 1, reviewer="某某")
    library.add(agreement(texts=TEXTS | {"4": "另有一条。"}))
    assert (library.fund(1).version, library.limits(1)[0].fact.review) == (3, "confirmed")


def test_a_draft_is_no_term_until_it_is_put_in_force(library):
    library.add(charging("0.1"))
    library.add(charging("0.1", name=OTHER))
    draft = library.add(charging("0.2"), draft=True).fund
    assert (draft.title, library.drafts()) == (f"{draft.name}@2", [draft])
    assert fees(library) == ["0.1", "0.1"]
    assert not library.compare(items="custody_fee").rows[0].differs
    assert library.under_review("甲") == library.fund("甲@draft") == draft
    assert library.under_review("甲@1").version == 1

    signed = library.put_in_force("甲", "2026-03-01")
    assert (signed.in_force_from, signed.is_current, library.drafts()) == ("2026-03-01", True, [])
    assert fees(library) == ["0.2", "0.1"]
    assert library.make_draft("甲").is_draft
    assert fees(library) == ["0.1", "0.1"]


def test_a_fund_that_has_only_a_draft_is_in_no_listing(library):
    library.add(charging("0.2"), draft=True)
    assert (library.funds(), fees(library), library.search("托管费").total) == ([], [], 0)
    assert library.connection.execute("SELECT count(*) FROM current_funds").fetchone() == (0,)
    assert library.fund("甲").is_draft
    assert [each.code for each in library.add(charging("0.2")).notices] == ["still_a_draft"]


def test_only_a_draft_is_put_in_force_and_only_from_a_day_that_has_come(library):
    library.add(charging("0.1"))
    with pytest.raises(InputError, match="is no draft"):
        library.put_in_force(1, date.today())
    library.add(charging("0.2"), draft=True)
    with pytest.raises(InputError, match="has not come"):
        library.put_in_force(1, date.today() + timedelta(days=1))
    assert fees(library) == ["0.1"]


@pytest.mark.usefixtures("prospectuses")
def test_a_prospectus_is_one_outcome_and_two_documents_that_share_a_file(library):
    (outcome,) = library.ingest_bytes("a.pdf", b"0.1 0.2", workers=0)
    assert (outcome.fund.ref, [each.fund.ref for each in outcome.others]) == ("1@1", ["1@prospectus.1"])
    assert library.original("1@prospectus") == b"0.1 0.2"
    assert library.connection.execute("SELECT count(*) FROM originals").fetchone() == (1,)
    assert [each.fund.ref for each in library.ingest_bytes("b.pdf", b"0.1 0.2", workers=0)] == ["1@1"]
    (again,) = library.reextract(workers=0)
    assert [each.status for each in (again, *again.others)] == ["reextracted"] * 2
    assert refs(library.remove(1)) == ["1@1"]
    assert library.documents() == []


@pytest.mark.usefixtures("prospectuses")
def test_a_prospectus_can_change_while_its_summary_does_not(library):
    library.ingest_bytes("a.pdf", b"0.1 0.2", workers=0)
    (outcome,) = library.ingest_bytes("b.pdf", b"0.1 0.3", workers=0)
    assert (outcome.status, outcome.others[0].status) == ("unchanged", "new_version")
    assert (library.original(1), library.original("1@prospectus")) == (b"0.1 0.2", b"0.1 0.3")
    library.remove("1@prospectus")
    assert library.ingest_bytes("b.pdf", b"0.1 0.3", workers=0)[0].others[0].fund.ref == "1@prospectus.3"


@pytest.mark.usefixtures("prospectuses")
def test_reextracting_adds_the_chapters_that_older_rules_left_out(library):
    library.add(charging("0.1", is_summary=True), b"0.1 0.2")
    with library.connection:
        library.connection.execute("UPDATE agreements SET rules = 1")
    library.reextract(workers=0)
    assert fees(library, "1@prospectus") == ["0.2"]


def test_reextracting_moves_a_supplement_that_older_rules_took_for_the_agreement(library, monkeypatch):
    library.add(charging("0.1"))
    library.add(charging("0.2"), b"file")
    monkeypatch.setattr(batches, "documents_in_bytes", lambda *_: [charging("0.2", kind="supplement")])
    library.reextract("1@2", workers=0)
    assert refs(library.documents(1)) == ["1@1", "1@supplement.1"]
    assert library.fund("1@2").kind == "supplement"
    assert library.agreement("1@1", reviewed=False).terms[0].value == Decimal("0.1")
    assert fees(library) == ["0.2"]


def test_a_merge_takes_every_kind_along_and_a_split_takes_one_out(library):
    library.add(charging("0.1"))
    library.add(charging("0.2", kind="fund_contract"))
    library.add(charging("0.3", kind="fund_contract", name=OTHER))
    assert library.merge("甲", "乙").ref == "1@1"
    assert library.fund("2@contract.1").ref == library.fund("2@contract").ref == "1@contract.2"
    assert library.split("1@contract").ref == "3@contract.2"
    assert refs(library.documents()) == ["1@1", "1@contract.1", "3@contract.2"]
    library.remove(1, all_versions=True)
    assert refs(library.documents()) == ["3@contract.2"]
