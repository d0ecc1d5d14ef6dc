"""The agreement's own file with our comments and proposed wording, as a download."""

from pathlib import PurePath
from typing import Any

from extractor.vocabulary.markup import markup_phrase
from extractor.web.visit import RefusalError, Visit


def download(visit: Visit) -> Any:
    """`by` names the author, unless the user is signed in. A download shows no notice, so its name tells."""
    if not visit.may_read_originals:
        raise RefusalError("may_not_read_originals", 403)
    result = visit.library.annotate(
        visit.fund,
        reviewer=visit.signed_in_as or visit.text("by"),
        notes=visit.text("notes") in ("1", "on"),
        as_of=visit.day("as_of"),
        playbooks=visit.listed_setting("playbooks"),
        language=visit.language,
        as_word=visit.part("ending") == "docx",
    )
    is_fresh = any(notice.code == "set_afresh" for notice in result.notices)
    stem = PurePath(visit.fund.file_name).stem
    name = markup_phrase("fresh_file_name" if is_fresh else "file_name", visit.language, name=stem)
    return visit.download(f"{name}.{result.format}", result.content)
