"""`tuoguan list`, `show` and `remove`."""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

import click

from extractor.cli.markup_text import lines_by_paragraph, markup_line
from extractor.cli.options import (
    FundFilters,
    db_option,
    fund_filter_options,
    json_option,
    lang_option,
    open_library,
    print_notices,
    say,
)
from extractor.cli.terminal import print_json, print_line, print_table
from extractor.errors import InputError
from extractor.export.json_output import to_json
from extractor.model import Agreement, Clause
from extractor.store.funds import Fund
from extractor.vocabulary import Language, label
from extractor.vocabulary.markup import markup_phrase

if TYPE_CHECKING:
    from extractor.api.library import Library


@click.command("list")
@fund_filter_options
@click.option("--versions", is_flag=True, help="A row for each version, not only the latest.")
@click.option("--documents", is_flag=True, help="Also contracts, prospectuses and supplements, with every version.")
@click.option("--drafts", is_flag=True, help="Only the drafts under review.")
@db_option
@json_option
@lang_option
def list_funds(
    filters: FundFilters, versions: bool, documents: bool, drafts: bool, db: Path, as_json: bool, language: Language
) -> None:
    """List the funds in the library."""
    library = open_library(db)
    if versions or documents or drafts:
        listed = library.drafts() if drafts else library.documents()
        listed = [each for each in listed if each.kind == "agreement" or documents or drafts]
        funds = _of_funds_that_pass(library, listed, filters)
    else:
        funds = library.funds(**filters)
    if as_json:
        print_json([fund_json(fund) for fund in funds])
    elif not funds:
        print_line(say(language, "没有符合条件的基金。", "No funds."))
    else:
        headings = say(
            language, "编号 基金 类型 管理人 托管人 日期 版本 文本", "Id Fund Type Manager Custodian Date Version Text"
        )
        named = {
            say(language, "代码", "Codes"): [" ".join(fund.codes) for fund in funds],
            say(language, "简称", "Short names"): ["、".join(fund.short_names) for fund in funds],
        }
        shown = {heading: cells for heading, cells in named.items() if any(cells)}
        rows = ((*_row(fund, language), *more) for fund, *more in zip(funds, *shown.values(), strict=True))
        print_table([*headings.split(), *shown], rows)
    if not (as_json or versions or documents or drafts) and (count := len(library.drafts())):
        zh, en = f"另有{count}份草稿待审：", f"Drafts under review: {count}; see "
        print_line(say(language, zh, en) + "tuoguan list --drafts")
    if not (as_json or documents or drafts) and (count := len({each.id for each in library.without_agreement()})):
        zh, en = f"另有{count}只基金尚无现行的托管协议：", f"Funds with no custody agreement in force: {count}; see "
        print_line(say(language, zh, en) + "tuoguan list --documents")


def _of_funds_that_pass(library: "Library", listed: list[Fund], filters: FundFilters) -> list[Fund]:
    """A fund is judged by its agreement in force, and without one by each document."""
    in_force = {fund.id for fund in library.funds()}
    judged = [each for each in listed if each.id not in in_force]
    passing = {fund.id for fund in (*library.funds(**filters), *(library.funds(*judged, **filters) if judged else ()))}
    return [each for each in listed if each.id in passing]


def standing_of(fund: Fund, language: Language) -> list[str]:
    """What sets it apart from a signed custody agreement."""
    kind = [] if fund.kind == "agreement" else [label("documents", fund.kind, language)]
    return [*kind, say(language, "草稿", "draft")] if fund.is_draft else kind


def fund_json(fund: Fund) -> dict[str, object]:
    return {"fund_id": fund.id, "fund_name": fund.name, **to_json(fund)}


def owner_json(fund: Fund) -> dict[str, object]:
    """Whose a fact or a clause is."""
    version = {"version": fund.version, "document": fund.kind, "edition": fund.edition}
    return {"fund_id": fund.id, "fund_name": fund.name, **version}


def _row(fund: Fund, language: Language) -> tuple[object, ...]:
    text = say(language, "摘要", "summary") if fund.is_summary else say(language, "全文", "full")
    text = say(language, "，", ", ").join(standing_of(fund, language)) or text
    return fund.id, fund.name, _type(fund, language), fund.manager, fund.custodian, fund.date, fund.edition, text


def _type(fund: Fund, language: Language) -> str:
    traits = (label("fund_traits", trait, language) for trait in fund.traits)
    text = say(language, "、", ", ").join([label("fund_types", fund.fund_type, language), *traits])
    state = label("review_states", fund.review, language) if fund.review else ""
    return say(language, f"{text}（{state}）", f"{text} ({state})") if state else text


@click.command()
@click.argument("fund")
@click.argument("clause", required=False)
@click.option("--outline", is_flag=True, help="Only the clauses that have headings.")
@db_option
@json_option
@lang_option
def show(fund: str, clause: str | None, outline: bool, db: Path, as_json: bool, language: Language) -> None:
    """Print a fund's agreement, or one CLAUSE with those under it.

    CLAUSE is written like 3.2.3, 三(二)(3) or 第三条第（二）款第3项.
    The file's comments and tracked changes stand under their paragraphs.
    """
    library = open_library(db, notices=False)
    found = library.fund(fund)
    clauses = library.clauses(found, clause)
    print_notices(library.notices(found), language)
    shown = tuple(each for each in clauses if each.heading or not outline)
    markup = () if outline else library.markup(found)
    if as_json:
        owner = owner_json(found)
        at_clauses = defaultdict(list)
        for each in markup:
            at_clauses[each.clause].append(each)
        print_json([owner | to_json(own) | {"markup": to_json(at_clauses[own.path])} for own in shown])
        return
    print_line(found.title, bold=True)
    if clause is None:
        _print_profile(found, library.agreement(found, kinds=()), language)
        if outside := [markup_line(each, language) for each in markup if each.clause is None]:
            print_line("\n".join([markup_phrase("outside_clauses", language), *outside]))
    else:
        print_line(
            citation_line(clauses[0].citation, clauses[0].place_at(0).page, clauses[0].place_at(0).line, language)
        )
    print_line()
    marked = lines_by_paragraph(shown, markup, language)
    print_line("\n".join(line for _, line in sorted(_paragraphs(shown, marked, outline=outline))))


def citation_line(citation: str, page: int | None, line: int | None, language: Language) -> str:
    if page:
        return say(language, f"{citation}（第{page}页）", f"{citation} (page {page})")
    return say(language, f"{citation}（第{line}行）", f"{citation} (line {line})") if line else citation


def _print_profile(fund: Fund, agreement: Agreement, language: Language) -> None:
    only_a_summary = f"only a summary of the {'agreement' if fund.kind == 'agreement' else 'contract'}"
    rows = (
        ("代码", "Codes", " ".join(fund.codes)),
        ("简称", "Short names", "、".join(fund.short_names)),
        ("类型", "Type", _type(fund, language)),
        ("管理人", "Manager", agreement.profile.manager),
        ("托管人", "Custodian", agreement.profile.custodian),
        ("日期", "Date", fund.date),
        ("文本", "Text", say(language, "，", ", ").join(standing_of(fund, language))),
        ("生效日", "In force from", fund.in_force_from),
        ("文件", "File", fund.file_name),
        ("版本", "Version", f"{fund.version}/{fund.latest_version}"),
        (
            "注意",
            "Note",
            fund.is_summary
            and say(language, f"本文仅为{label('documents', fund.kind, 'zh')}的内容摘要", only_a_summary),
        ),
        *(("注意", "Note", say(language, each.message_zh, each.message)) for each in agreement.document.notices),
    )
    for zh, en, value in rows:
        if value:
            print_line(say(language, f"{zh}：{value}", f"{en}: {value}"))


def _paragraphs(
    clauses: tuple[Clause, ...], marked: Mapping[tuple[str, int], list[str]], *, outline: bool
) -> Iterator[tuple[tuple[int, int], str]]:
    """Each with its place in reading order, since a clause's own text can go on after its children."""
    width = max((len(clause.path) for clause in clauses), default=0)
    top = min((clause.path.count(".") for clause in clauses), default=0)
    position = 0
    for rank, clause in enumerate(clauses):
        indent = "  " * (clause.path.count(".") - top)
        position = clause.positions[0] if clause.positions else position
        first, *rest = [clause.heading or ""] if outline else clause.text.split("\n")
        margin = f"{'':<{width}}  {indent}"
        lines = [f"{clause.path:<{width}}  {indent}{clause.number} {first}".rstrip(), *(margin + each for each in rest)]
        for index, (place, line) in enumerate(zip((position, *clause.positions[1:]), lines, strict=False)):
            yield (place, rank), f"\n{margin}  ".join([line, *marked.get((clause.path, index), ())])


@click.command()
@click.argument("fund")
@click.option("--all-versions", is_flag=True, help="Every version of every document, and so the fund itself.")
@click.option("-y", "--yes", is_flag=True, help="Do not ask before reviews are lost.")
@db_option
@lang_option
def remove(fund: str, all_versions: bool, yes: bool, db: Path, language: Language) -> None:
    """Take one agreement out of the library.

    That is the fund's version in force, or the one named as FUND@VERSION, with its facts, its stored file and its
    reviews. Where it has reviews, you are asked first.
    """
    library = open_library(db, writable=True)
    going = library.removed_with(fund, all_versions=all_versions)
    found, count = going[0], len(library.reviews(going))
    others = [each for each in library.versions(found) if each not in going]
    if count and not yes:
        question = say(
            language,
            f"{found.title} 有 {count} 条复核记录，将一并删除。确定删除吗？",
            f"{found.title} has reviews ({count}), which will go with it. Remove it?",
        )
        if not click.confirm(question, err=True):
            raise InputError(f"{found.title}: nothing was removed")
    library.remove(found, all_versions=all_versions, discard_reviews=yes or count > 0)
    for each in going:
        name = " ".join([each.name, *standing_of(each, language)])
        print_line(say(language, f"已删除：{name}（第{each.version}版）", f"Removed {name}, version {each.version}"))
    if others and found.is_current and (successor := library.document(others[0], found.kind)):
        latest = successor.version
        print_line(say(language, f"最新版本现为第{latest}版。", f"Version {latest} is now the latest."))
