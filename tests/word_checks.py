"""Looks into a Word file with none of the product's code: what it is without one author's work, and if it is sound."""

import io
import zipfile
from collections import Counter

from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
_STORIES = ("word/document.xml", "word/footnotes.xml")
_ANCHORS = (f"{W}commentRangeStart", f"{W}commentRangeEnd", f"{W}commentReference")
_CHANGES = tuple(W + each for each in ("ins", "del", "moveFrom", "moveTo", "rPrChange", "pPrChange"))
_RESTORED = {f"{W}delText": f"{W}t", f"{W}delInstrText": f"{W}instrText"}
_REWRITTEN = ("comments", "people", "[Content_Types]", ".rels", "document.xml", "footnotes.xml", "endnotes.xml")


def parts_of(data):
    with zipfile.ZipFile(io.BytesIO(data)) as file:
        assert len(set(file.namelist())) == len(file.namelist())
        return {name: file.read(name) for name in file.namelist()}


def comments_in(data, author=None):
    """Each as its text and the words that it is on, with deleted ones in [ ] and inserted ones in { }."""
    parts, words, is_open = parts_of(data), {}, []
    for name in filter(parts.__contains__, _STORIES):
        for element in etree.fromstring(parts[name]).iter():
            if element.tag == _ANCHORS[0]:
                is_open.append(element.get(f"{W}id"))
            elif element.tag == _ANCHORS[1]:
                is_open.remove(element.get(f"{W}id"))
            elif element.tag in (f"{W}t", f"{W}delText"):
                form = "[{}]" if element.tag != f"{W}t" else "{{{}}}" if _inside(element, "ins") else "{}"
                for key in is_open:
                    words[key] = words.get(key, "") + form.format(element.text or "")
    return [
        ("\n".join("".join(paragraph.itertext()) for paragraph in each), _joined(words.get(each.get(f"{W}id"), "")))
        for each in etree.fromstring(parts["word/comments.xml"])
        if author in (None, each.get(f"{W}author"))
    ]


def assert_gives_back(ours, theirs, author):
    """Rejecting the author's changes and deleting their comments leaves each character as it was, in all it lay in."""
    new, old = parts_of(ours), parts_of(theirs)
    assert_sound(new)
    assert [name for name in old if new[name] != old[name] and not any(each in name for each in _REWRITTEN)] == []
    comments = list(etree.fromstring(new["word/comments.xml"])) if "word/comments.xml" in new else []
    own = {each.get(f"{W}id") for each in comments if each.get(f"{W}author") == author}
    before = list(etree.fromstring(old["word/comments.xml"])) if "word/comments.xml" in old else []
    assert [_flat(each) for each in comments if each.get(f"{W}id") not in own] == [_flat(each) for each in before]
    for name in filter(old.__contains__, _STORIES):
        rejected, original = (
            _flat(_rejected(etree.fromstring(new[name]), author, own)),
            _flat(etree.fromstring(old[name])),
        )
        first = next((at for at, pair in enumerate(zip(rejected, original, strict=False)) if pair[0] != pair[1]), None)
        assert first is None, (rejected[first], original[first])
        assert len(rejected) == len(original)


def assert_sound(parts):
    roots = {name: etree.fromstring(part) for name, part in parts.items() if name.endswith((".xml", ".rels"))}
    elements = [each for name in _STORIES if name in roots for each in roots[name].iter()]
    changes = Counter(each.get(f"{W}id") for each in elements if each.tag in _CHANGES)
    assert [key for key, times in changes.items() if times > 1] == []
    for each in elements:
        if each.tag in _RESTORED or each.tag in _RESTORED.values():
            assert (each.tag in _RESTORED) == _inside(each, "del") or _inside(each, "moveFrom")
        if each.tag in (f"{W}pPr", f"{W}rPr") and each.getparent().tag in (f"{W}p", f"{W}r"):
            assert each.getprevious() is None
    if "word/comments.xml" in roots:
        _assert_comments_complete(roots, elements)


def _assert_comments_complete(roots, elements):
    comments = roots["word/comments.xml"]
    keys = [each.get(f"{W}id") for each in comments]
    assert len(set(keys)) == len(keys)
    anchors = [each for each in elements if each.tag in _ANCHORS]
    for key in keys:
        assert tuple(each.tag for each in anchors if each.get(f"{W}id") == key) in (_ANCHORS, _ANCHORS[2:])
    assert "/word/comments.xml" in [each.get("PartName") for each in roots["[Content_Types].xml"]]
    assert [each.get("Target") for each in roots["word/_rels/document.xml.rels"]].count("comments.xml") == 1
    for name in filter(roots.__contains__, ("word/commentsExtended.xml", "word/commentsIds.xml")):
        listed = [_named(each, "paraId") for each in roots[name]]
        assert len(set(listed)) == len(listed)
        assert set(listed) == {_named(each[-1], "paraId") for each in comments} - {None}


def _rejected(root, author, comments):
    for anchor in [each for each in root.iter(*_ANCHORS) if each.get(f"{W}id") in comments]:
        assert not any(_inside(anchor, name) for name in ("ins", "del", "moveTo")), "it would go with that revision"
        anchor.getparent().remove(anchor)
    for change in [each for each in root.iter(*_CHANGES) if each.get(f"{W}author") == author]:
        _reject(change, change.getparent())
    return root


def _reject(change, parent):
    if change.tag == f"{W}pPrChange":
        parent[:] = [*change[0], *(each for each in parent if each.tag in (f"{W}rPr", f"{W}sectPr"))]
        return
    if parent.tag == f"{W}rPr" and change.tag == f"{W}ins":
        paragraph = parent.getparent().getparent()
        following = next(paragraph.itersiblings(f"{W}p", f"{W}tbl"))
        assert following.tag == f"{W}p"
        start = len(following.findall(f"{W}pPr"))
        following[start:start] = paragraph[1:]
        paragraph.getparent().remove(paragraph)
    if change.tag == f"{W}del":
        for each in change.iter(*_RESTORED):
            each.tag = _RESTORED[each.tag]
        parent[parent.index(change) : parent.index(change)] = list(change)
    parent.remove(change)


def _flat(element, around=()):
    """A character or an empty element at a time. Where runs and revisions are cut, and their ids, do not count."""
    own = (*around, _signature(element, deep=False))
    if element.tag == f"{W}r":
        own += tuple(_signature(each) for each in element.findall(f"{W}rPr"))
        content = [each for each in element if each.tag != f"{W}rPr"]
        texts = (f"{W}t", f"{W}delText")
        return [(own, x) for each in content for x in (each.text or "" if each.tag in texts else [_signature(each)])]
    if element.tag == f"{W}pPr":
        return [(around, _signature(element))] if _signature(element)[2] else []
    inner = [item for child in element for item in _flat(child, own)]
    return inner if element.tag in _CHANGES else [(own, "start"), *inner, (own, "end")]


def _signature(element, deep=True):
    attributes = sorted((k, v) for k, v in element.items() if not (element.tag in _CHANGES and k == f"{W}id"))
    children = [_signature(each) for each in element if each.tag != f"{W}rPr" or len(each)] if deep else []
    return element.tag, attributes, children, deep and (element.text or "").strip()


def _inside(element, name):
    return next(element.iterancestors(W + name), None) is not None


def _named(element, name):
    return next((value for key, value in element.items() if key.endswith(f"}}{name}")), None)


def _joined(words):
    return words.replace("][", "").replace("}{", "")
