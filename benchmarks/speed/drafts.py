"""Invented agreements that are long in one way, each as two versions, for the growth of `diff` and `check`."""

import re
from collections.abc import Callable, Iterable
from itertools import count

Versions = tuple[str, str]

_HEAD = """某某甲混合型证券投资基金托管协议
基金管理人：某某甲基金管理有限公司
基金托管人：某某乙银行股份有限公司
一、基金托管人对基金管理人的业务监督和核查
（一）本基金的投资遵循以下限制：
"""
_TAIL = "\n二、争议解决方式\n争议交由北京仲裁委员会仲裁。\n"
_FIGURE = re.compile("[0-9]+(?=%|个)")
_HIGHEST_NUMBER = 900


def amended(text: str, every: int = 10) -> Versions:
    """The text, and the text with one in so many figures raised by one."""
    seen = count(1)
    return text, _FIGURE.sub(lambda figure: str(int(figure[0]) + (next(seen) % every == 0)), text)


def with_body(body: str) -> str:
    return _HEAD + body + _TAIL


def with_items(items: Iterable[str], step: int = 1) -> str:
    return with_body("\n".join(f"（{index * step % _HIGHEST_NUMBER + 1}）{item}" for index, item in enumerate(items)))


def limit(index: int) -> str:
    """Each has another figure, also after it is amended."""
    return f"本基金持有一家公司发行的证券，其市值不超过基金资产净值的{index // 400 + 1}.{index % 400 * 2 + 101}%"


def _broken_up(size: int) -> Versions:
    sentences = [f"{limit(index)}。" for index in range(size)]
    return with_body("".join(sentences)), with_body("\n".join(sentences))


def _reworded(size: int) -> Versions:
    text = with_body("".join(f"管理人因过错丢失第{index}号箱子并" for index in range(size)) + "应赔偿。")
    return text, text.replace("过错", "重大过失")


SHAPES: dict[str, Callable[[int], Versions]] = {
    "list items of one pattern": lambda size: amended(with_items(f"{limit(index)}；" for index in range(size))),
    "identical list items": lambda size: amended(with_items([f"{limit(0)}；"] * size)),
    "paragraphs of one clause": lambda size: amended(with_body("\n".join(f"{limit(i)}。" for i in range(size))), 2),
    "phrases of one sentence": lambda size: amended(with_body("基金管理人应在3个工作日内通知基金托管人，" * size)),
    "words changed all through one phrase": _reworded,
    "sentences broken into paragraphs": _broken_up,
    "skipped numbers and broken references": lambda size: amended(
        with_items((f"依照本协议第{index % 50 + 4}条办理，期限为3个月。" for index in range(size)), step=2)
    ),
}
"""Each makes two versions with so many of the thing."""
