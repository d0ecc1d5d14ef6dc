import pytest

from tests.stored_samples import agreement_text
from tests.web.client import text_of

PAGE = "funds/2/precedents?version=2"


@pytest.fixture
def drafted(library, client):
    """Fund 2 has a draft with a higher fee, which fund 3 has signed with another custodian."""
    library.ingest_bytes("甲.txt", agreement_text(2).encode(), workers=0)
    library.ingest_bytes("乙.txt", agreement_text(3, "0.08").replace("某某银行", "某乙银行").encode(), workers=0)
    library.ingest_bytes("丙.txt", agreement_text(2, "0.08").encode(), draft=True, workers=0)
    return client


def test_only_what_is_new_is_shown(drafted):
    (card,) = drafted.page(PAGE).xpath("//article")
    assert [text_of(each) for each in card.xpath(".//del | .//ins")] == ["0.05%", "0.08%"]
    assert "北京仲裁委员会" in drafted.text(f"{PAGE}&view=all")


def test_the_choice_is_remembered_and_can_be_undone(drafted, library):
    (form,) = drafted.page(PAGE).xpath("//details//form")
    assert drafted.submit(form, against=["2@1", "某某3号"]).status_code == 200
    assert [each.ref for each in library.remembered_precedents(2)] == ["2@1", "3@1"]
    assert "每一句均已有先例" in drafted.text(PAGE)
    drafted.submit(drafted.page(PAGE).xpath("//details//form")[1])
    assert library.remembered_precedents(2) == []


def test_a_remembered_file_stays_chosen_and_no_other_is_opened(drafted, library, tmp_path):
    template = tmp_path / "范本.txt"
    template.write_text(agreement_text(9), encoding="utf-8")
    library.remember_precedents(2, template)
    form = drafted.page(PAGE).xpath("//details//form")[0]
    drafted.submit(form, against="3")
    assert [each.title for each in library.precedents(2).precedents] == ["范本.txt", library.fund(3).title]
    assert drafted.submit(form, against=str(template)).status_code == 404


def test_the_findings_page_offers_the_signed_wording(drafted, library):
    loose = agreement_text(2).replace("不低于基金资产的80%", "不低于基金资产的70%")
    library.ingest_bytes("丁.txt", loose.encode(), draft=True, workers=0)
    offered = [text_of(each) for each in drafted.page("funds/2/findings?version=3").find_class("offered")]
    assert (
        "建议改为 来源：某某2号债券型证券投资基金 第二条第（一）款 复制 本基金的债券资产不低于基金资产的80%。"
        in offered
    )


def test_with_no_precedent_the_page_says_so(drafted):
    assert "未作比对" in drafted.text("funds/3/precedents")
