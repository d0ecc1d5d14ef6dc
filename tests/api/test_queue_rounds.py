"""What the queue claims, and offers, when the other side answers in an awkward way."""

import pytest

from extractor import Library
from extractor.api.parsing import parse_bytes
from tests.api.test_queue import BY, CAP, kinds, library, negotiated, point, reply, request, sent, their_text
from tests.counterparty_file import Edit, counterparty_file, our_file, sample_text

__all__ = ["library", "negotiated"]

CAPPED = f"基金托管人的赔偿责任{CAP}。"
ELSEWHERE = "核对无误后及时执行。"
OURS = "基金托管人赔偿全部直接损失。"


def theirs(queue):
    return [each for each in queue.points if each.group == "theirs"]


def request_all(library):
    for each in theirs(library.queue(1)):
        library.decide(1, each, "request", opinion=each.opinion, wording=each.wording, **BY)


@pytest.mark.parametrize(
    ("wording", "in_its_place", "elsewhere", "status"),
    [
        (OURS, OURS, "", "met"),
        (OURS, "基金托管人赔偿全部直接损失；但以一百万元为限。", "", "changed"),
        (OURS, "", OURS, "changed"),
        ("", "乙方最多赔付一年报酬。", "", "changed"),
        ("", "", CAPPED, "changed"),
    ],
)
def test_a_request_is_met_only_in_its_place_and_with_nothing_beside_it(
    library, wording, in_its_place, elsewhere, status
):
    request(library, CAP, wording=wording)
    queue = reply(library, their_text().replace(CAPPED, in_its_place).replace(ELSEWHERE, ELSEWHERE + elsewhere))
    assert [each.status for each in queue.requests] == [status]


def test_a_request_is_not_met_by_another_on_the_same_words(library):
    request(library, CAP)
    whole = library.spot(1, point(library, CAP).clause)
    library.decide(1, whole, "request", wording=whole.quote.replace(CAP, "不设上限"), **BY)
    assert [each.status for each in reply(library, their_text().replace(CAP, "不设上限")).requests] == [
        "changed",
        "met",
    ]


def test_accepted_words_that_move_need_a_person_again(library):
    library.decide(1, point(library, CAP), "accept", **BY)
    queue = reply(library, their_text().replace(CAPPED, "").replace(ELSEWHERE, ELSEWHERE + CAPPED))
    assert {each.state for each in queue.points if CAP in each.quote} == {"open"}


def test_an_unmet_request_for_missing_words_is_tracked_in_its_place_again(library):
    without = their_text().replace(CAPPED, "")
    reply(library, without)
    request(library, CAP)
    reply(library, without.replace("为基数，按0.25", "为基数，按0.24"))
    assert [text.strip() for kind, text in sent(library) if kind == "insertion"] == [CAPPED]


def test_a_return_to_our_own_text_meets_every_request(library):
    request_all(library)
    queue = reply(library, sample_text().replace("。", "。 ", 1))
    assert ([each.status for each in queue.requests], theirs(queue)) == (["met"] * 4, [])


TWICE = "双方另行留存书面记录。"
PASSAGE = f"值班名单每月交换，换岗时另行告知。{TWICE}名单有误的，当日更正。"


@pytest.mark.parametrize(
    "edit",
    [
        lambda text: text.replace("每月交换，换岗时", "每年交换。换岗时"),
        lambda text: text.replace(f"告知。{TWICE}", f"告知，但{TWICE}"),
        lambda text: text.replace("值班名单每月交换，换岗时另行告知。", ""),
        lambda text: text.replace(TWICE, ""),
        lambda text: text.replace("当日更正。", f"当日更正。{TWICE}"),
        lambda text: text.replace(f"告知。{TWICE}名单", "通告。备用名单"),
    ],
    ids=["split", "joined", "first_gone", "gone_twice", "repeated", "gone_between_changes"],
)
def test_the_suggested_wordings_give_back_our_text(tmp_path, edit):
    text = (
        sample_text().replace(ELSEWHERE, f"{ELSEWHERE}\n{PASSAGE}").replace("连带赔偿责任。", f"连带赔偿责任。{TWICE}")
    )
    with Library(tmp_path / "library.db") as library:
        library.ingest_bytes("我方稿.docx", our_file(text), workers=0)
        offered = [each.wording for each in theirs(reply(library, edit(text)))]
        assert all(each in text and (not each or text[text.index(each) - 1] in "。\n") for each in offered)
        request_all(library)
        back = parse_bytes(library.annotate(1).content, "a.docx")
        assert [each.text for each in back.clauses] == [each.text for each in library.clauses("1@1")]
        assert {each.status for each in reply(library, text.replace("。", "。 ", 1)).requests} == {"met"}


def test_words_struck_from_the_start_of_a_new_paragraph_leave_a_point_on_its_sentence(library):
    reply(library, their_text().replace(CAPPED, f"经同意后，{CAPPED}"))
    reply(library, their_text().replace(CAPPED, f"\n{CAPPED}"))
    assert (point(library, CAP).wording, point(library, CAP).is_missing) == (f"经同意后，{CAPPED}", False)


def test_words_added_to_the_signature_page_are_a_point(library):
    queue = reply(library, f"{their_text()}\n本协议对基金托管人不具约束力。")
    (found,) = [each for each in theirs(queue) if each.clause is None]
    assert (found.quote, found.matter) == ("本协议对基金托管人不具约束力。", "签署页较第2版有改动")
    request(library, "不具约束力")
    assert [each.status for each in reply(library, their_text()).requests] == ["changed"]


def test_a_first_draft_has_its_tracked_changes_as_points(tmp_path):
    with Library(tmp_path / "library.db") as library:
        library.ingest_bytes("对方稿.docx", counterparty_file(comments=()), workers=0, draft=True)
        fee, cap = point(library, "0.25%的年费率"), point(library, CAP)
        assert (kinds(fee)[0], fee.wording, cap.wording) == ("change", fee.quote.replace("0.25", "0.20"), "")
        assert "not tracked cannot be found" in library.queue(1, language="en").notes[0]


def test_a_precedent_is_offered_without_its_names(tmp_path):
    name, other = "青岚远见成长混合型证券投资基金", "青岚秘而不宣混合型证券投资基金"
    reworded = Edit(ELSEWHERE, "", "本基金的值班名单每逢换岗即行交换，遗漏者自担其果。")
    signed = f"{ELSEWHERE}{other}的值班名单每逢换岗即行交换，遗漏者自担其果。台风期间{other}改用备用机房。"
    with Library(tmp_path / "library.db") as library:
        library.ingest_bytes(
            "草稿.docx", counterparty_file(tracked=(), untracked=[reworded], comments=()), workers=0, draft=True
        )
        library.ingest_bytes(
            "先例.txt", sample_text().replace(name, other).replace(ELSEWHERE, signed).encode(), workers=0
        )
        for words in ("值班名单", "台风期间"):
            request(library, words)
        said = "".join(text for _, text in sent(library))
        assert (said.count("青岚远见"), "秘而不宣" in said) == (2, False)
