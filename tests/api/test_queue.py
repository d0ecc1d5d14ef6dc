"""The review of a draft, from its queue to its sign-off and the next round."""

from dataclasses import replace

import pytest

from extractor import Library
from extractor.api.parsing import parse_bytes
from extractor.bundled import bundled_folder
from extractor.errors import InputError
from tests.counterparty_file import THEM, Comment, Edit, counterparty_file, our_file, sample_text

BY = {"reviewer": "某某"}
CAP, FORGED = "以其已收取的托管费总额为限", "指令系伪造、变造的"


@pytest.fixture(scope="module")
def negotiated(tmp_path_factory):
    path = tmp_path_factory.mktemp("queue") / "library.db"
    with Library(path) as library:
        library.ingest_bytes("我方稿.docx", our_file(), workers=0)
        library.ingest_bytes("对方稿.docx", counterparty_file(), workers=0, draft=True)
    return path.read_bytes()


@pytest.fixture
def library(negotiated, tmp_path):
    (tmp_path / "library.db").write_bytes(negotiated)
    with Library(tmp_path / "library.db") as library:
        yield library


def point(library, words):
    (found,) = [each for each in library.queue(1).points if words in each.quote]
    return found


def kinds(found):
    return [reason.kind for reason in found.reasons]


def request(library, words, **own):
    found = point(library, words)
    said = {"opinion": found.opinion, "wording": found.wording} | own
    return library.decide(1, found, "request", **said, **BY)[0]


def reply(library, text=None, tracked=(), untracked=(), comments=()):
    data = counterparty_file(text, tracked=tracked, untracked=untracked, comments=comments)
    assert library.ingest_bytes("再稿.docx", data, workers=0, draft=True)[0].status == "new_version"
    return library.queue(1)


def their_text():
    """The sample with the edits of `counterparty_file`."""
    text = sample_text().replace("为基数，按0.20", "为基数，按0.25").replace("因自身过错漏", "因自身重大过失漏")
    text = text.replace(
        "双方承担连带赔偿责任。", "双方承担连带赔偿责任。基金托管人的赔偿责任以其已收取的托管费总额为限。"
    )
    return text.replace("核对无误后及时执行。", "核对无误后及时执行。指令系伪造、变造的，基金托管人不承担责任。")


def sent(library, **options):
    """What the other side finds of ours in the file."""
    markup = parse_bytes(library.annotate(1, **options).content, "a.docx").document.markup
    return [(each.kind, each.text) for each in markup if each.author == "某某"]


def test_each_edited_sentence_is_one_point_with_all_its_reasons(library):
    queue = library.queue("青岚")
    assert queue.fund.version == 2
    theirs = [each for each in queue.points if each.group == "theirs"]
    assert [kinds(each)[0] for each in theirs] == ["untracked", "untracked", "change", "change"]
    assert kinds(point(library, CAP))[:2] == ["change", "comment"]
    fee = point(library, "0.25%的年费率")
    assert (fee.reasons[0].favours, THEM in fee.reasons[0].details[-1]) == ("custodian", True)
    assert fee.wording == fee.quote.replace("0.25", "0.20")
    assert (point(library, "重大过失漏执行").focus, point(library, FORGED).wording) == ("重大过失", "")
    texts = {clause.path: clause.text for clause in library.clauses(queue.fund)}
    assert all(texts[each.clause][each.start : each.end] == each.quote for each in theirs)
    assert not [each for each in queue.points if "15:00前发送" in each.quote], "a resolved comment needs nobody"
    assert len({each.key for each in queue.points}) == len(queue.points)


def test_a_sentence_that_was_struck_out_is_a_point_where_it_stood(library):
    gone = "基金托管人的赔偿责任以其已收取的托管费总额为限。"
    queue = reply(library, their_text(), untracked=[Edit("连带赔偿责任。", gone, "")])
    (found,) = [each for each in queue.points if each.is_missing and CAP in each.quote]
    text = library.clauses(queue.fund, found.clause)[0].text
    assert text[: found.start].endswith("双方承担连带赔偿责任。")
    library.decide(1, found, "request", wording=found.wording, **BY)
    assert ("insertion", gone) in sent(library)


def test_a_decision_is_kept_and_can_be_taken_back(library):
    found = point(library, CAP)
    library.decide(1, found, "accept", note="已请示", **BY)
    assert (point(library, CAP).state, point(library, CAP).decision.note) == ("accepted", "已请示")
    library.reopen(1, found, **BY)
    assert point(library, CAP).state == "open"
    assert [each.action for each in library.reviews("1@2")] == ["accept", "withdraw"]
    assert library.reviews("1@1") == []


def test_what_cannot_be_decided_is_refused(library):
    found = point(library, CAP)
    for spot, verdict, own, message in (
        (found, "request", {}, "needs an opinion or wording"),
        (found, "request", {"wording": found.quote}, "needs an opinion or wording"),
        (found, "approve", {}, "unknown decision"),
        (replace(found, start=found.start + 1), "accept", {}, "no longer stand"),
    ):
        with pytest.raises(InputError, match=message):
            library.decide(1, spot, verdict, **own, **BY)
    with pytest.raises(InputError, match="nothing has been decided"):
        library.reopen(1, found, **BY)
    assert library.reviews("1@2") == []


def test_dismissing_a_point_dismisses_its_findings_and_the_reverse(library):
    library.ingest_bytes("松涧.txt", sample_text("bond").encode(), workers=0)
    finding = library.check(2).findings[0]

    def its_point():
        return next(each for each in library.queue(2).points if f"finding:{finding.key}" in each.covers)

    library.decide(2, its_point(), "dismiss", **BY)
    assert finding.key in library.dismissed_findings(2)
    library.withdraw_review(2, library.dismissed_findings(2)[finding.key].id, **BY)
    assert its_point().state == "open"
    library.decide(2, its_point(), "accept", **BY)
    assert (its_point().state, finding in library.check(2).findings) == ("accepted", True)


def test_decisions_carry_over_while_their_words_stand(library):
    for words in (CAP, FORGED):
        library.decide(1, point(library, words), "accept", **BY)
    library.comment(1, point(library, CAP).clause, "另行请示", words=CAP, **BY)
    queue = reply(library, their_text(), tracked=[Edit("指令系伪造、变造", "", "或有其他瑕疵", "的")])
    assert (point(library, CAP).state, point(library, CAP).decision.made_on_version) == ("accepted", 2)
    assert point(library, "其他瑕疵").state == "open"
    assert point(library, "0.25%的年费率").state == "open", "a change from the first round is still undecided"
    assert [(each.note, each.outdated) for each in queue.comments] == [("另行请示", False)]
    assert library.notices("1@3") == []


def test_a_new_comment_opens_a_decided_point_again(library):
    library.decide(1, point(library, CAP), "accept", **BY)
    reply(library, their_text(), comments=[Comment(CAP, "上限不含间接损失。")])
    assert (point(library, CAP).state, point(library, CAP).decision.state) == ("open", "accepted")


def test_the_next_version_shows_which_requests_were_met(library):
    for words in ("0.25%的年费率", CAP, FORGED, "重大过失漏执行"):
        request(library, words)
    text = their_text().replace("为基数，按0.25", "为基数，按0.22").replace("重大过失漏执行", "过错漏执行")
    queue = reply(library, text.replace("指令系伪造、变造的，基金托管人不承担责任。", ""))
    assert [each.status for each in queue.requests] == ["changed", "not_met", "met", "met"]
    theirs = {each.focus: each.state for each in queue.points if each.group == "theirs"}
    assert sorted(theirs.values()) == ["open", "requested"], "what we asked for needs no second reading"
    assert "request" in kinds(point(library, "0.22%"))
    assert ("deletion", f"基金托管人的赔偿责任{CAP}。") in sent(library), "an unmet request is made again"


@pytest.mark.parametrize(
    "instead",
    [
        "指令系伪造、变造的，基金托管人不承担责任，但有过错的除外。",
        "指令系他人伪造的，基金托管人不承担任何责任。",
    ],
)
def test_words_that_were_only_reworded_are_not_struck_out(library, instead):
    request(library, FORGED)
    queue = reply(library, their_text().replace("指令系伪造、变造的，基金托管人不承担责任。", instead))
    assert [(each.status, [spot.quote for spot in each.spots]) for each in queue.requests] == [("changed", [instead])]


def test_our_own_change_that_comes_back_unanswered_is_not_met(library):
    request(library, "重大过失漏执行")
    request(library, FORGED)
    library.ingest_bytes("退回.docx", library.annotate(1).content, workers=0, draft=True)
    queue = library.queue(1)
    assert [each.status for each in queue.requests] == ["pending", "pending"]
    assert not [each for each in queue.points if "请恢复" in each.matter], "our own comments are no points"


def test_only_requests_go_to_the_other_side_unless_notes_are_asked_for(library):
    request(library, "0.25%的年费率", opinion="费率应与基金合同一致。", note="底线0.22")
    library.comment(1, "1", "内部意见", **BY)
    library.decide(1, library.spot(1, "1.1"), "request", opinion="请核对名称。", **BY)
    assert sorted(sent(library)) == [
        *(
            ("comment", "请核对名称。"),
            ("comment", "费率应与基金合同一致。"),
            ("deletion", "0.25"),
            ("insertion", "0.20"),
        )
    ]
    with_notes = "".join(text for _, text in sent(library, notes=True))
    assert "底线0.22" in with_notes
    assert "内部意见" in with_notes


def test_a_sign_off_records_what_was_open_and_is_outdated_by_a_later_change(library):
    request(library, CAP)
    queue = library.queue(1)
    signed = library.sign_off(queue, note="待对方回复", **BY)
    assert (signed.reviewer, signed.version, signed.file_name, signed.outdated_by) == ("某某", 2, "对方稿.docx", None)
    assert len(signed.still_open) == len(queue.points)
    assert [CAP in each.quote for each in signed.still_open if each.is_requested] == [True]

    library.comment(1, "1", "无关的批注", **BY)
    assert library.queue(1).sign_offs[0].outdated_by is None
    library.decide(1, point(library, FORGED), "accept", **BY)
    assert library.queue(1).sign_offs[0].outdated_by == "review"
    with pytest.raises(InputError, match="has changed meanwhile"):
        library.sign_off(queue, **BY)

    library.sign_off(library.queue(1), **BY)
    library.put_in_force(1, "2026-03-10")
    assert library.queue(1).sign_offs[0].outdated_by is None
    later = reply(library, tracked=[Edit("为基数，按", "0.20", "0.30", "%的年费率")])
    assert {each.outdated_by for each in (*later.sign_offs, *library.queue("1@2").sign_offs)} == {"version"}


def test_decisions_outlive_a_new_reading(library):
    request(library, CAP)
    library.sign_off(library.queue(1), **BY)
    library.reextract(workers=0)
    assert (point(library, CAP).state, library.queue(1).sign_offs[0].outdated_by) == ("requested", None)


def test_facts_are_confirmed_a_kind_or_a_clause_at_a_time(library):
    library.reject_fact(1, "limits", 1, **BY)
    library.confirm_facts(1, kind="limits", **BY)
    assert {each.fact.review for each in library.limits(1)} == {"confirmed"}
    assert 1 not in [each.fact.id for each in library.limits(1)]
    assert library.confirm_facts(1, kind="limits", **BY) == []

    clause = library.terms(1, key="custody_fee")[0].fact.clause
    library.confirm_facts(1, clause=clause, **BY)
    agreement = library.agreement(1)
    for facts in (agreement.terms, agreement.fees, agreement.duties):
        assert all((fact.review == "confirmed") == (fact.clause == clause) for fact in facts)
    with pytest.raises(InputError, match="name a kind"):
        library.confirm_facts(1, **BY)


def test_differences_from_the_contract_are_points_of_a_draft(library):
    library.ingest(bundled_folder("corpus") / "contracts", workers=0)
    assert "contract" in kinds(point(library, "0.25%的年费率"))
    assert [each for each in library.queue(1).points if each.group == "contract"]


def test_a_sign_off_is_outdated_by_a_new_finding(library):
    library.sign_off(library.queue(1), **BY)
    library.ingest(bundled_folder("corpus") / "contracts", workers=0)
    assert library.queue(1).sign_offs[0].outdated_by == "finding"


def test_a_sign_off_is_outdated_by_a_supplement_for_as_long_as_that_stands(library):
    library.remove("1@2")
    library.sign_off(library.queue(1), **BY)
    text = f"{library.fund(1).name}托管协议之补充协议\n一、将原协议中托管费的“0.20%”修改为“0.15%”。\n"
    library.ingest_bytes("补充.txt", text.encode(), workers=0)
    assert library.queue(1).sign_offs[0].outdated_by == "text"
    library.remove("1@supplement")
    assert library.queue(1).sign_offs[0].outdated_by is None
