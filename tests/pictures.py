"""Reads an SVG picture back as shapes, to find what a reader could not follow."""

from itertools import combinations, pairwise

from lxml import etree

from extractor.export.svg import width_of

SVG = "{http://www.w3.org/2000/svg}"


def _frame(rect):
    x, y, width, height = (float(rect.get(name)) for name in ("x", "y", "width", "height"))
    return x, y, x + width, y + height


def _overlap(one, other):
    return one[0] < other[2] - 1 and other[0] < one[2] - 1 and one[1] < other[3] - 1 and other[1] < one[3] - 1


def _extent(text):
    size = float(text.get("font-size"))
    width, x, y = width_of(text.text or "", size), float(text.get("x")), float(text.get("y"))
    left = x - width * {"middle": 0.5, "end": 1}.get(text.get("text-anchor"), 0)
    return left, y - size * 0.8, left + width, y


class Picture:
    def __init__(self, svg):
        self.root = etree.fromstring(svg.encode())
        self.width, self.height = float(self.root.get("width")), float(self.root.get("height"))
        self.texts = [text.text or "" for text in self.root.iter(f"{SVG}text")]
        self.links = [link.get("href") for link in self.root.iter(f"{SVG}a")]
        self.boxes = [_frame(rect) for rect in self.root.iter(f"{SVG}rect") if rect.get("stroke")]

    def faults(self):
        """Boxes that overlap, arrows that run through a box, and words that collide or leave the picture."""
        faults = [f"boxes overlap at {one}" for one, other in combinations(self.boxes, 2) if _overlap(one, other)]
        for line in self.root.iter(f"{SVG}polyline"):
            points = [tuple(map(float, point.split(","))) for point in line.get("points").split()]
            for (x1, y1), (x2, y2) in pairwise(points):
                way = (min(x1, x2), min(y1, y2), max(x1, x2), max(y1, y2))
                faults += [f"an arrow crosses the box at {box}" for box in self.boxes if _overlap(way, box)]
        words = {text: _extent(text) for text in self.root.iter(f"{SVG}text")}
        faults += [f"{text.text} sticks out" for text, at in words.items() if at[0] < 0 or at[2] > self.width]
        pairs = combinations(words, 2)
        return faults + [f"{one.text} hits {other.text}" for one, other in pairs if _overlap(words[one], words[other])]
