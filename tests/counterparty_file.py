"""A sample agreement as the other side would send it back: a Word file with tracked, untracked and commented edits.

`counterparty_file()` is the usual reply, and `our_file()` the text that it answers. Everything in them is invented.
"""

import io
import zipfile
from itertools import count
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from extractor.bundled import bundled_folder

THEM = "云汀银行 某某"
US = "青岚基金 某某"
DATE = "2026-03-09T14:30:00Z"
NAMESPACES = (
    'xmlns:w="http://schemas.openxmlformats.org/wordprocessingml/2006/main" '
    'xmlns:w14="http://schemas.microsoft.com/office/word/2010/wordml" '
    'xmlns:w15="http://schemas.microsoft.com/office/word/2012/wordml" '
    'xmlns:w16cid="http://schemas.microsoft.com/office/word/2016/wordml/cid"'
)
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_RELATED = {
    "commentsExtended": "http://schemas.microsoft.com/office/2011/relationships",
    "people": "http://schemas.microsoft.com/office/2011/relationships",
    "commentsIds": "http://schemas.microsoft.com/office/2016/09/relationships",
}
_LOOK = '<w:rPr><w:rFonts w:eastAsia="宋体"/><w:sz w:val="24"/></w:rPr>'


class Edit(NamedTuple):
    """`old` gives way to `new` where it stands between `before` and `after`. A line break is a paragraph's end."""

    before: str
    old: str
    new: str
    after: str = ""
    author: str = THEM
    moved: bool = False


class Comment(NamedTuple):
    words: str
    text: str
    replies: tuple[str, ...] = ()
    """Ours."""
    resolved: bool = False
    author: str = THEM


TRACKED = (
    Edit("为基数，按", "0.20", "0.25", "%的年费率"),
    Edit("双方承担连带赔偿责任。", "", "基金托管人的赔偿责任以其已收取的托管费总额为限。"),
)
UNTRACKED = (
    Edit("核对无误后及时执行。", "", "指令系伪造、变造的，基金托管人不承担责任。"),
    Edit("基金托管人因自身", "过错", "重大过失", "漏执行"),
)
COMMENTS = (
    Comment("0.25%的年费率", "按我行现行收费标准调整。"),
    Comment("以其已收取的托管费总额为限", "我行总行要求设置赔偿上限。", replies=("我司需要再研究。",)),
    Comment("当日15:00前发送", "截止时间已与运营部门确认。", resolved=True),
)


def sample_text(name="mixed"):
    return (bundled_folder("corpus") / "documents" / f"{name}.txt").read_text(encoding="utf-8")


def our_file(text=None):
    return counterparty_file(text, tracked=(), untracked=(), comments=())


def counterparty_file(text=None, *, tracked=TRACKED, untracked=UNTRACKED, comments=COMMENTS):
    """A comment's words are looked for in the text as edited."""
    text = "".join(f"{line}\n" for line in (text or sample_text()).splitlines() if line.strip())
    # Each character with the revision that it is in.
    characters = [(each, None) for each in text]
    for edit in untracked:
        start, end = _span(characters, edit.before, edit.old, edit.after)
        characters[start:end] = [(each, None) for each in edit.new]
    for edit in tracked:
        start, end = _span(characters, edit.before, edit.old, edit.after)
        gone, come = ("moveFrom", "moveTo") if edit.moved else ("del", "ins")
        old = [(each, (*(within or ()), (gone, edit.author))) for each, within in characters[start:end]]
        characters[start:end] = old + [(each, ((come, edit.author),)) for each in edit.new]
    anchors, parts = _comments(characters, comments)
    return word_file(_body(characters, anchors), **parts)


def word_file(body, **parts):
    """`parts` are whole XML parts by their kinds, such as `comments` or `numbering`."""
    types = "application/vnd.openxmlformats-officedocument.wordprocessingml"
    package = "http://schemas.openxmlformats.org/package/2006"
    overrides = "".join(f'<Override PartName="/word/{kind}.xml" ContentType="{types}.{kind}+xml"/>' for kind in parts)
    related = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATED.get(kind, _OFFICE)}/{kind}" Target="{kind}.xml"/>'
        for number, kind in enumerate(parts, 1)
    )
    files = {
        "[Content_Types].xml": f'<Types xmlns="{package}/content-types">'
        '<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        f'<Override PartName="/word/document.xml" ContentType="{types}.document.main+xml"/>{overrides}</Types>',
        "_rels/.rels": f'<Relationships xmlns="{package}/relationships">'
        f'<Relationship Id="rId1" Type="{_OFFICE}/officeDocument" Target="word/document.xml"/></Relationships>',
        "word/_rels/document.xml.rels": f'<Relationships xmlns="{package}/relationships">{related}</Relationships>',
        "word/document.xml": f"<w:document {NAMESPACES}><w:body>{body}<w:sectPr/></w:body></w:document>",
        **{f"word/{kind}.xml": part for kind, part in parts.items()},
    }
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as file:
        for name, part in files.items():
            file.writestr(zipfile.ZipInfo(name), f'<?xml version="1.0" encoding="UTF-8"?>{part}', zipfile.ZIP_DEFLATED)
    return content.getvalue()


def _span(characters, before, words, after):
    shown = [at for at, (_, within) in enumerate(characters) if not _is_gone(within)]
    text = "".join(characters[at][0] for at in shown)
    assert text.count(before + words + after) == 1, f"not once in the text: {before + words + after}"
    start = text.index(before + words + after) + len(before)
    first = shown[start] if start < len(shown) else len(characters)
    return first, shown[start + len(words) - 1] + 1 if words else first


def _is_gone(within):
    return any(name in ("del", "moveFrom") for name, _ in within or ())


def _comments(characters, comments):
    """What stands before the character at each place, and the parts that hold the comments."""
    anchors, said, extended, numbers = {}, "", "", count()
    for comment in comments:
        (start, end), parent = _span(characters, "", comment.words, ""), ""
        for author, text in ((comment.author, comment.text), *((US, each) for each in comment.replies)):
            number = next(numbers)
            key, named = f"{number + 1:08X}", f'w:id="{number}"'
            anchors[start] = anchors.get(start, "") + f"<w:commentRangeStart {named}/>"
            anchors[end] = (
                anchors.get(end, "") + f"<w:commentRangeEnd {named}/><w:r><w:commentReference {named}/></w:r>"
            )
            said += f'<w:comment {named} w:author={quoteattr(author)} w:date="{DATE}">'
            said += f'<w:p w14:paraId="{key}"><w:r><w:t>{escape(text)}</w:t></w:r></w:p></w:comment>'
            extended += f'<w15:commentEx w15:paraId="{key}" {parent} w15:done="{int(comment.resolved)}"/>'
            parent = parent or f'w15:paraIdParent="{key}"'
    parts = {
        "comments": f"<w:comments {NAMESPACES}>{said}</w:comments>",
        "commentsExtended": f"<w15:commentsEx {NAMESPACES}>{extended}</w15:commentsEx>",
        "people": f'<w15:people {NAMESPACES}><w15:person w15:author="{THEM}"/></w15:people>',
    }
    return anchors, parts if comments else {}


def _body(characters, anchors):
    ids, body, runs, words = count(100), "", "", ""

    def opening(name, author):
        return f'<w:{name} w:id="{next(ids)}" w:author={quoteattr(author)} w:date="{DATE}"'

    for at, (character, within) in enumerate(characters):
        runs += anchors.get(at, "")
        if character == "\n":
            marks = "".join(f"{opening(*each)}/>" for each in within or ())
            body, runs = f"{body}<w:p><w:pPr><w:rPr>{marks}</w:rPr></w:pPr>{runs}</w:p>", ""
            continue
        words += character
        # Word cuts a paragraph into runs wherever it was once edited.
        if characters[at + 1][0] in "\n，" or characters[at + 1][1] != within or at + 1 in anchors:
            tag = "w:delText" if any(name == "del" for name, _ in within or ()) else "w:t"
            run = f'<w:r>{_LOOK}<{tag} xml:space="preserve">{escape(words)}</{tag}></w:r>'
            for name, author in reversed(within or ()):
                run = f"{opening(name, author)}>{run}</w:{name}>"
            runs, words = runs + run, ""
    return body
