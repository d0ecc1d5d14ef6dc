"""Hands a paragraph that follows a list, and is about the whole of it, from the last item to the list's parent."""

from extractor.structure.cues import cue
from extractor.structure.paragraphs import is_title
from extractor.structure.tree import Node

_ENOUGH = 200


def lift_afterwords(parent: Node) -> None:
    for child in parent.children:
        lift_afterwords(child)
    if not parent.path:
        return
    items: list[Node] = []
    for child, after in zip(parent.children, [*parent.children[1:], None], strict=False):
        items.append(child)
        if after is None or (after.number and after.number.value == 1):
            start = _first_afterword(items, starts_again=after is not None)
            parent.paragraphs += child.paragraphs[start:]
            del child.paragraphs[start:]
            items = []
    parent.paragraphs.sort(key=lambda ranked: ranked[0])


def _first_afterword(items: list[Node], *, starts_again: bool) -> int:
    """The index of the first paragraph of the last item that is not its own."""
    last = items[-1]
    end_of_children = _last_rank(last.children[-1]) if last.children else -1
    is_plain_item = not last.children and not is_title(last.opening) and not last.opening.endswith(":")
    is_section = last.path.count(".") < 2 and not items[0].opening.endswith(";")
    for index, (rank, paragraph) in enumerate(last.paragraphs):
        if index == 0 or rank < end_of_children or paragraph.is_row:
            continue
        words = paragraph.words
        if cue("build_up").match(words) and len(items) > 1 and not is_section:
            return index
        if is_plain_item and index == 1 and not is_section and _is_closed(items) and not cue("sequel").match(words):
            return index
        if is_plain_item and not is_section and len(items) > 1 and cue("about_list").match(words[:_ENOUGH]):
            return index
        if starts_again and (is_title(words) or (words.endswith(":") and index == len(last.paragraphs) - 1)):
            return index
    return len(last.paragraphs)


def _is_closed(items: list[Node]) -> bool:
    """Whether the last item evidently ends with its first paragraph."""
    if len(items) < 2:
        return False
    if cue("closing_item").search(items[-1].opening[-_ENOUGH:]):
        return True
    return all(len(item.paragraphs) == 1 and item.opening.endswith(";") for item in items[:-1])


def _last_rank(node: Node) -> int:
    own = node.paragraphs[-1][0]
    return max(own, _last_rank(node.children[-1])) if node.children else own
