import pytest

from tests.stored_samples import agreement, agreement_text
from tests.web.client import text_of


def names(page):
    return [text_of(link) for link in page.xpath("//table//td[2]/a")]


def test_funds_are_listed_with_their_parties_and_open_findings(samples):
    (row,) = samples.page("library").xpath("//tr[contains(., '松涧恒裕')]")
    assert all(words in text_of(row) for words in ("债券型", "松涧基金管理有限公司", "云汀银行股份有限公司", "2026-04"))
    assert "错误 2" in samples.text(row.xpath(".//@data-load")[0])


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ("custodian=云汀银行股份有限公司", ["青岚", "松涧"]),
        ("type=money", ["望舒"]),
        ("trait=qdii", ["栖梧"]),
        ("name=远见 混合", ["青岚"]),
        ("type=money&name=青岚", []),
    ],
)
def test_filters(samples, query, expected):
    assert [name[:2] for name in names(samples.page(f"library?{query}"))] == expected


def test_the_list_is_paged_with_the_newest_first(library, client):
    for number in range(2, 31):
        library.add(agreement(f"某某{number}号基金"))
    first = client.page("library")
    second = client.page(first.xpath("//a[@rel='next']/@href")[0])
    assert (len(names(first)), names(first)[0]) == (25, "某某30号基金")
    assert names(second) == [*(f"某某{number}号基金" for number in (5, 4, 3, 2)), "某某甲混合型证券投资基金"]
    assert names(client.page("library?page=99")) == names(second)


def test_an_upload_is_added_then_known_then_a_new_version(library, client):
    said = [
        client.upload("C:\\草稿\\乙.txt", agreement_text(2, rate).encode()).text for rate in ("0.05", "0.05", "0.06")
    ]
    assert ["已入库" in said[0], "库中已有" in said[1], "新版本" in said[2]] == [True] * 3
    assert [(fund.version, fund.file_name) for fund in library.versions("2号")] == [(1, "乙.txt"), (2, "乙.txt")]


@pytest.mark.parametrize(("language", "cause"), [("zh", "文件为空"), ("en", "the file is empty")])
def test_a_refused_upload_is_named_with_its_cause(library, client, language, cause):
    said = client.upload("空白.pdf", b"", headers={"accept-language": language}).text
    assert "空白.pdf" in said and cause in said
    assert len(library.funds()) == 1


def test_an_upload_past_the_limit_is_refused(library, client, monkeypatch):
    monkeypatch.setattr("extractor.web.answering.MAX_FILE_BYTES", 100)
    assert client.upload("乙.txt", agreement_text(2).encode()).status_code == 413
    assert len(library.funds()) == 1


def test_an_upload_that_breaks_off_is_not_stored(library, client):
    token = client.token().encode()
    events = [
        {"type": "http.request", "body": agreement_text(2).encode(), "more_body": True},
        {"type": "http.disconnect"},
    ]
    sent = []

    async def receive():
        return events.pop(0)

    async def send(event):
        sent.append(event)

    headers = [(b"cookie", b"ds_csrftoken=" + token), (b"x-csrftoken", token)]
    scope = {"type": "http", "method": "POST", "path": "/tuoguan/-/upload", "query_string": b"", "headers": headers}
    client.run(client.datasette.app()(scope | dict.fromkeys(("client", "server"), ("127.0.0.1", 1)), receive, send))
    assert sent[0]["status"] == 400
    assert len(library.funds()) == 1


def test_removing_a_reviewed_version_has_to_be_meant(library, client):
    library.confirm_fact(1, "limits", 1, reviewer="某某")
    (form,) = client.page("funds/1/versions").xpath("//form[contains(@action, '/remove')]")
    assert client.submit(form).status_code == 400
    assert len(library.funds()) == 1
    assert client.submit(form, discard_reviews="on").status_code == 200
    assert library.funds() == []
    assert "还没有协议" in client.text("library")


@pytest.mark.parametrize(
    ("header", "word"),
    [
        ("zh-CN,zh;q=0.9,en;q=0.8", "协议库"),
        ("en-US,en;q=0.9,zh;q=0.8", "Library"),
        ("fr, en;q=0.3, zh-TW;q=0.7", "协议库"),
        ("de", "Library"),
        ("en;q=x", "Library"),
        ("", "协议库"),
    ],
)
def test_the_browser_chooses_the_language(client, header, word):
    assert client.text("library", headers={"accept-language": header}).startswith(word)


def test_the_switch_outranks_the_browser_and_is_remembered(client):
    client.http.headers["accept-language"] = "zh-CN"
    switched = client.page(client.page("search?q=仲裁").xpath("//a[@lang='en']/@href")[0])
    assert "1 clause" in text_of(switched)
    assert client.text("library").startswith("Library")


@pytest.mark.parametrize(
    ("address", "status", "words"),
    [
        ("funds/9", 404, "“9”"),
        ("funds/1?version=3", 404, "版本"),
        ("funds/1?version=二", 400, "“二”不是有效的数字"),
        ("funds/1/clauses/9.9", 404, "9.9"),
        ("funds/1/clauses/2/source", 404, "不是 PDF"),
        ("funds/1/facts?kind=clauses", 404, "没有这个页面"),
        ("funds/1/findings?as_of=明天", 400, "不是有效的日期"),
        ("funds/1/graph/chains?chain=99", 404, "没有这个页面"),
        ("library?type=nothing", 400, "nothing"),
        ("library?page=99999999999999999999", 400, "数字"),
        ("compare?fund=没有的基金", 404, "没有的基金"),
        ("calendar?year=1", 400, "只能推算"),
        ("queries/nothing", 404, "没有这个页面"),
        ("upload", 405, "不接受"),
    ],
)
def test_a_wrong_address_is_explained(client, address, status, words):
    response = client.get(address)
    assert response.status_code == status
    assert words in response.text
