from pathlib import Path

import pytest
from click.testing import CliRunner

import extractor
from extractor.cli import main
from tests.counterparty_file import COMMENTS, THEM, counterparty_file, our_file
from tests.web.client import Client
from tests.word_checks import assert_gives_back, comments_in, parts_of

RULES = """
[playbook]
id = "house"
name = "内部底线"

[rules.fee]
name = "托管费底线"
fee = "custody_fee"
at_most = 0.22
advice = "万不得已可让到0.24%。"
wording = "本基金的托管费以前一日基金资产净值为基数，按0.18%的年费率逐日计提，公式为："

[rules.laundering]
name = "反洗钱条款"
text = "反洗钱"
required = true
missing_severity = "warning"
wording = "双方应各自履行反洗钱义务。"
"""
DAY = "2026-12-01"


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("reply.docx").write_bytes(counterparty_file())
    Path("rules.toml").write_text(RULES, encoding="utf-8")


@pytest.fixture
def library():
    with extractor.Library() as library:
        library.ingest_bytes("ours.docx", our_file(), workers=0)
        library.ingest("reply.docx", draft=True, workers=0)
        yield library


def run(*arguments):
    return CliRunner().invoke(main, arguments)


def test_markup_is_stored_read_again_and_removed(library):
    markup = extractor.parse("reply.docx").document.markup
    assert len(markup) == 7 and library.markup("1@1") == ()
    assert library.agreement("1@2").document.markup == markup
    library.reextract("1@2", workers=0)
    assert library.markup("1@2") == markup
    library.remove("1@2")
    assert library.connection.execute("SELECT count(*) FROM markup").fetchone() == (0,)


def test_the_same_text_with_other_markup_is_a_new_version(library):
    def status(**markup):
        (outcome,) = library.ingest_bytes("again.docx", counterparty_file(**markup) + b" ", draft=True, workers=0)
        return outcome.status

    assert status() == "unchanged"
    assert status(comments=[each._replace(resolved=True) for each in COMMENTS]) == "new_version"
    assert status(comments=COMMENTS[:1]) == "new_version"


@pytest.mark.parametrize("draft", [True, False])
def test_markup_in_a_text_stored_as_signed_gets_a_notice_that_names_the_flag(draft):
    with extractor.Library() as library:
        (outcome,) = library.ingest("reply.docx", draft=draft, workers=0)
    assert any("--draft" in each.message and "--draft" in each.message_zh for each in outcome.notices) != draft


def test_show_prints_markup_under_its_paragraph(library):
    lines = [line.strip() for line in run("show", "1@2", "11.2").stdout.splitlines()]
    at = next(rank for rank, line in enumerate(lines) if "0.25%的年费率逐日" in line)
    assert lines[at + 1 : at + 3] == [
        f"> [删除 {THEM} 2026-03-09 14:30] 0.20",
        f"> [插入 {THEM} 2026-03-09 14:30] 0.25",
    ]
    assert "按我行现行收费标准调整。" in lines[at + 3]
    assert '"reply_to": 6' in run("show", "1@2", "17.1", "--json").stdout


def test_findings_become_comments_and_wording_a_tracked_change_and_nothing_internal_goes_out():
    result = extractor.annotate("reply.docx", reviewer="某某", playbooks="rules.toml", as_of=DAY)
    assert_gives_back(result.content, counterparty_file(), "某某")
    ours = comments_in(result.content, "某某")
    assert (
        len(ours)
        == result.comments
        == len(extractor.check_file("reply.docx", playbooks="rules.toml", as_of=DAY).findings)
    )
    assert any("按[0.200.25]{0.18}%" in words for _, words in ours)
    assert any(text.endswith("建议增加：双方应各自履行反洗钱义务。") for text, _ in ours)
    everything = b"".join(parts_of(result.content).values()).decode()
    assert [each for each in ("底线", "0.22", "0.24", "未读到") if each in everything] == []


def test_the_command_annotates_the_draft_and_adds_notes_only_if_asked(library):
    options = "--by", "某某", "--playbook", "rules.toml", "--as-of", DAY
    assert run("annotate", "青岚", "-o", "out.docx", *options).exit_code == 0
    assert_gives_back(Path("out.docx").read_bytes(), counterparty_file(), "某某")
    assert "0.24" not in str(comments_in(Path("out.docx").read_bytes()))
    assert "请勿发给对方" in run("annotate", "青岚", "-o", "out.docx", "--notes", *options).stderr
    assert "0.24" in str(comments_in(Path("out.docx").read_bytes()))


def test_a_dismissed_finding_is_no_comment(library):
    before = library.annotate(1, as_of=DAY).comments
    library.dismiss_finding("1@2", library.check("1@2", as_of=DAY).findings[0].key, reviewer="某某")
    assert library.annotate(1, as_of=DAY).comments == before - 1


@pytest.mark.parametrize(
    ("subject", "output", "cause"),
    [
        ("reply.docx", "./reply.docx", "is the file being annotated"),
        ("青岚", "reply.docx", "is a file that was ingested"),
        ("reply.docx", "out.pdf", "is a .docx"),
        ("reply.docx", "out.txt", "must end in"),
        ("missing.docx", "out.docx", "missing.docx"),
    ],
)
def test_their_file_is_never_overwritten_and_a_slip_is_named(library, subject, output, cause):
    result = run("annotate", subject, "-o", output)
    assert result.exit_code == 1 and cause in result.stderr
    assert Path("reply.docx").read_bytes() == counterparty_file() and not list(Path().glob("out.*"))


def test_the_download(library):
    client = Client.on(Path("tuoguan.db").resolve())
    response = client.get("funds/1/annotated?version=2&by=某某")
    client.close()
    assert "reply-" in response.headers["content-disposition"]
    assert comments_in(response.content, "某某")
    assert_gives_back(response.content, counterparty_file(), "某某")
