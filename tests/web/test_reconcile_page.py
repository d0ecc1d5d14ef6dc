import extractor
from extractor.bundled import bundled_folder
from tests.web.client import text_of


def test_differences_come_first_and_each_quote_leads_to_its_document(tmp_path, connect):
    with extractor.Library(tmp_path / "tuoguan.db") as library:
        library.ingest(
            *(bundled_folder("corpus") / each / "mixed.txt" for each in ("documents", "contracts")), workers=0
        )
    client = connect(tmp_path / "tuoguan.db")
    for address in ("funds/1/reconcile", "funds/1/reconcile?with=fund_contract"):
        first = client.page(address).find_class("reconciled")[0]
        assert "≤20%" in text_of(first)
        assert ["version=contract.1" in link for link in first.xpath(".//blockquote/a/@href")] == [False, True]
    assert client.get("funds/1/reconcile.docx").content.startswith(b"PK")


def test_a_fund_with_one_document_is_told_what_to_add(samples):
    assert "基金合同或招募说明书" in samples.text("funds/1/reconcile")
    assert samples.get("funds/1/reconcile.xlsx").status_code == 404
