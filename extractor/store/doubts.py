"""Signs that the library does not hold what its user thinks it does. Each says what would put it right."""

from collections.abc import Iterator

from extractor.model import PREAMBLE, Notice
from extractor.store.amendments import amendment_notices, load_amendments
from extractor.store.connection import Database
from extractor.store.funds import Fund, documents, versions
from extractor.store.identity import look_alikes, mixed_funds
from extractor.store.loading import load_agreement
from extractor.store.records import RULES
from extractor.store.review_items import OF_THE_QUEUE, load_items
from extractor.text.normalise import skeleton
from extractor.vocabulary import Language, label

_LANGUAGES: tuple[Language, ...] = ("en", "zh")
_SHOWN = 5
_LOST_ENDING = 3
"""So many chapters gone from the end are a file that was cut off, and not an amendment."""
_REREADABLE = f"FROM agreements WHERE rules < {RULES} AND id IN (SELECT agreement_id FROM originals)"


def library_doubts(db: Database) -> Iterator[Notice]:
    if count := db.value(f"SELECT count(*) {_REREADABLE}"):
        yield Notice(
            "older_rules",
            f"agreements read by an older release's rules: {count}; `tuoguan reextract` reads them better, "
            "and keeps the reviews",
            f"有{count}份协议是按旧版规则解析的；运行 tuoguan reextract 可按新规则重新解析，复核记录不受影响",
        )
    if mixed := mixed_funds(db):
        yield Notice(
            "mixed_versions",
            "the versions of these funds differ in name or manager, and may be of different funds: "
            f"{_named(db, mixed, '; ')}; `tuoguan show FUND` says more",
            f"下列基金各版本的基金名称或管理人不一致，可能并非同一只基金，请逐一查看：{_named(db, mixed, '；')}",
        )


def version_doubts(db: Database, fund: Fund) -> Iterator[Notice]:
    known = versions(db, fund.id, fund.kind)
    earlier = [each for each in known if each.version < fund.version and fund.kind != "supplement"]
    if fund.is_current and (in_force := [each for each in earlier if not each.is_draft]):
        yield from _superseding(in_force[-1], fund)
    if fund.is_summary and not fund.is_draft and fund.version > fund.latest_version:
        yield Notice(
            "summary_kept_aside",
            f"this is only a summary, so the full text, version {fund.latest_version}, stays in force",
            f"本文件仅为摘要，现行条款仍以第{fund.latest_version}版全文为准",
        )
    yield from _lost_chapters(db, earlier, fund)
    if db.value(f"SELECT 1 {_REREADABLE} AND id = ?", [fund.agreement_id]):
        command = f"tuoguan reextract {fund.ref}"
        yield Notice(
            "older_rules",
            f"it was read by an older release's rules; `{command}` reads it better, and keeps the reviews",
            f"本文件是按旧版规则解析的；运行 {command} 可按新规则重新解析，复核记录不受影响",
        )
    if len(known) > 1 and fund.kind == "agreement" and fund.id in mixed_funds(db):
        stated = [f"{each.ref} {each.stated_name} ({each.manager or '-'})" for each in known]
        yield Notice(
            "mixed_versions",
            f"its versions differ in name or manager: {'; '.join(stated)}. `tuoguan split {fund.id} VERSION` parts "
            f"them, and `tuoguan rename {fund.id} NAME`, with its present name, confirms that they are one fund",
            f"本基金各版本的基金名称或管理人不一致：{'；'.join(stated)}。如非同一只基金，请拆分"
            f"（tuoguan split {fund.id} 版本号）；如是同一只基金，请以现名登记更名（tuoguan rename {fund.id} 现名）",
        )
    yield from (
        _amending(db, fund) if fund.kind == "supplement" else amendment_notices(load_amendments(db, fund.agreement_id))
    )
    yield from outdated_reviews(db, fund)


def _amending(db: Database, supplement: Fund) -> Iterator[Notice]:
    """What became of a supplement's instructions."""
    from extractor.structure.supplements.instructions import read_instructions

    if supplement.is_draft:
        return
    in_force = [each for each in documents(db, supplement.id) if each.is_current]
    made = (each for document in in_force for each in load_amendments(db, document.agreement_id))
    yield from amendment_notices([each for each in made if each.supplement == supplement.edition])
    document = load_agreement(db, supplement.agreement_id, [], all_clauses=True).document
    kinds = dict.fromkeys(each.amends for each in read_instructions(document))
    if not kinds:
        yield Notice("supplement_idle", *(label("amendment_phrases", "supplement_idle", each) for each in _LANGUAGES))
    for kind in [each for each in kinds if each not in {document.kind for document in in_force}]:
        phrases = ((label("amendment_phrases", "supplement_alone", each), each) for each in _LANGUAGES)
        messages = (text.format(kind=label("document_kinds", kind, each), id=supplement.id) for text, each in phrases)
        yield Notice("supplement_alone", *messages)


def outdated_reviews(db: Database, fund: Fund) -> Iterator[Notice]:
    items = (item for item in load_items(db, fund.agreement_id) if item.kind not in OF_THE_QUEUE)
    if count := sum(item.outdated and item.state != "withdrawn" for item in items):
        yield Notice(
            "reviews_outdated",
            f"reviews whose wording has changed: {count}; see `tuoguan review list {fund.id}{fund.suffix} --outdated`",
            f"有{count}项复核所依据的原文已变更，请重新复核",
        )


def kept_apart(db: Database, fund: Fund) -> Iterator[Notice]:
    """For a new fund that a slip in a name may have parted from a known one."""
    for other_id in look_alikes(db, fund.id)[:_SHOWN]:
        other, command = _fund(db, other_id), f"tuoguan merge {other_id} {fund.id}"
        yield Notice(
            "kept_apart",
            f"kept apart from fund {other.id}, {other.name} of {other.manager or 'an unnamed manager'}, whose name or "
            f"manager differs; if they are one fund, `{command}` joins them",
            f"与 {other.id} 号基金（{other.name}，管理人：{other.manager or '未载明'}）的名称或管理人不同，已分别入库；"
            f"如为同一只基金，请合并（{command}）",
        )


def several_fit(db: Database, fund: Fund, others: list[int]) -> Iterator[Notice]:
    if others:
        command = f"tuoguan split {fund.id} {fund.version}" if fund.kind == "agreement" else f"tuoguan split {fund.ref}"
        yield Notice(
            "several_funds_fit",
            f"it fits {_named(db, others, '; ')} as well; if it is not of fund {fund.id}, "
            f"`{command}` takes it out, and `tuoguan merge` puts it with the other",
            f"本文件也可能属于 {_named(db, others, '、')}；如不属于 {fund.id} 号基金，请先拆分（{command}），再合并",
        )


def stored_otherwise(fund: Fund, *, as_draft: bool) -> Iterator[Notice]:
    """For a text that comes again. Ingesting changes no standing."""
    if fund.is_draft and not as_draft:
        command = f"tuoguan in-force {fund.ref} --on"
        yield Notice(
            "still_a_draft",
            f"this text is stored as a draft, and stays one; `{command} DATE` puts it in force",
            f"本文本已作为草稿入库，仍为草稿；如已签署，请标记为生效（{command} 日期）",
        )
    elif as_draft and not fund.is_draft:
        command = f"tuoguan in-force {fund.ref} --undo"
        yield Notice(
            "not_a_draft",
            f"this is the text of version {fund.version}, which is no draft; `{command}` makes it one",
            f"本文本与第{fund.version}版相同，而该版不是草稿；如需改为草稿，请运行 {command}",
        )


def stored_elsewhere(fund: Fund, wanted: int | None) -> Iterator[Notice]:
    """For a file that comes again, and is said to be another fund's."""
    if wanted not in (None, fund.id):
        command = f"tuoguan remove {fund.ref}"
        yield Notice(
            "stored_elsewhere",
            f"this file is stored under fund {fund.id}, {fund.name}, and stays; run `{command}` first",
            f"本文件已在 {fund.id} 号基金（{fund.name}）名下，未作改动；请先删除（{command}），再重新导入",
        )


def markup_in_force(fund: Fund) -> Notice:
    command = f"tuoguan in-force {fund.ref} --undo"
    return Notice(
        "markup_in_force",
        f"it has comments or tracked changes, but was stored as signed; `--draft` stores a draft, and `{command}` "
        "makes it one now",
        f"本文件含有批注或修订，但已作为已签署文本入库；草稿请加 --draft 导入，或现在运行 {command} 改为草稿",
    )


def _superseding(earlier: Fund, later: Fund) -> Iterator[Notice]:
    undo = _removal(later)
    if later.date and earlier.date and later.date < earlier.date[: len(later.date)]:
        yield Notice(
            "older_supersedes",
            f"dated {later.date}, it supersedes version {earlier.version} of {earlier.date}; `{undo}` undoes that",
            f"本文件的日期（{later.date}）早于第{earlier.version}版，但已成为最新版本；如需撤销，请运行 {undo}",
        )


def _lost_chapters(db: Database, earlier: list[Fund], later: Fund) -> Iterator[Notice]:
    """Held against the fullest earlier version, since the one just before may have been cut off too."""
    comparable = {each.version: _chapters(db, each) for each in earlier if each.is_summary or not later.is_summary}
    if not comparable:
        return
    version = max(reversed(comparable), key=lambda number: len(comparable[number]))
    before, after = comparable[version], _chapters(db, later)
    is_lost = [chapter not in after for chapter in before]
    lacks_most = 2 * len(after) < len(before) or (len(after) < len(before) < 2 * sum(is_lost))
    lacks_ending = len(before) - len(after) >= _LOST_ENDING and all(is_lost[-_LOST_ENDING:])
    if lacks_most or lacks_ending:
        undo = _removal(later)
        yield Notice(
            "chapters_lost",
            f"its chapters number {len(after)}, against {len(before)} in version {version}, so the file may be cut "
            f"off or only a part, and terms may be missing; `{undo}` takes it out",
            f"本文件只有{len(after)}章，而第{version}版有{len(before)}章，可能不完整，条款或有缺失；"
            f"如需撤销，请运行 {undo}",
        )


def _chapters(db: Database, fund: Fund) -> list[str]:
    """Each by its topic, so that a new title or number is no loss."""
    rows = db.rows(
        "SELECT topic, coalesce(heading, path) FROM clauses WHERE agreement_id = ? AND parent IS NULL AND path != ? "
        "ORDER BY id",
        [fund.agreement_id, PREAMBLE],
    )
    return [skeleton(title) if topic == "other" else topic for topic, title in rows]


def _removal(fund: Fund) -> str:
    return f"tuoguan remove {fund.ref}"


def _fund(db: Database, fund_id: int) -> Fund:
    return max(documents(db, fund_id), key=lambda each: not each.suffix)


def _named(db: Database, fund_ids: list[int], comma: str) -> str:
    shown = (f"{each} {_fund(db, each).name}" for each in fund_ids[:_SHOWN])
    return comma.join(shown) + ("…" if len(fund_ids) > _SHOWN else "")
