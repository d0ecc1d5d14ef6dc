"""Laws that the agreement relies on, and that have been repealed."""

from collections.abc import Iterator, Mapping
from datetime import date

from extractor.analysis.checks.evidence import Flag, Reading, passage_of
from extractor.analysis.checks.phrasing import Words, sentences
from extractor.analysis.checks.playbook import Source
from extractor.text.normalise import skeleton


def repealed_laws(reading: Reading, sources: Mapping[str, Source], as_of: date) -> Iterator[Flag]:
    """Each once, where it is first cited."""
    repealed = {
        skeleton(title): source
        for source in sources.values()
        if source.until and source.until <= as_of
        for title in (source.title.zh, *source.short_titles)
    }
    reported = set()
    for law in reading.agreement.cited_laws:
        source = repealed.get(skeleton(law.title))
        if source is None or source.id in reported:
            continue
        reported.add(source.id)
        successor = sources.get(source.replaced_by or "")
        zh = f"协议援引的《{source.title.zh}》已于{source.until}废止。"
        message = Words(
            zh, f"The agreement relies on the {source.title.en} ({source.title.zh}), repealed on {source.until}."
        )
        yield Flag(
            rule="repealed_law",
            severity="warning",
            message=sentences(message, _dated_later(reading, source), _instead(successor) if successor else None),
            about=(source.id,),
            passage=passage_of(law),
            source=(successor or source).cited(),
        )


def _dated_later(reading: Reading, source: Source) -> Words | None:
    dated = reading.agreement.profile.date
    if dated is None or dated <= str(source.until)[: len(dated)]:
        return None
    return Words(f"协议所署日期为{dated}，已在其废止之后。", f"The agreement is dated {dated}, after the repeal.")


def _instead(successor: Source) -> Words:
    return Words(f"现行规定为《{successor.title.zh}》。", f"It was replaced by the {successor.title.en}.")
