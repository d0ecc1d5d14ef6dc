"""Writes the numbers that Word and browsers generate for lists."""

_CHINESE_FORMATS = ("chinese", "japanese", "taiwanese", "ideographDigital", "ideographLegal")
_DIGITS = "零一二三四五六七八九"
_ROMAN_UNITS = ("", "i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix")
_ENCLOSED_FROM = {
    "decimalEnclosedCircle": "①",
    "decimalEnclosedCircleChinese": "①",
    "decimalEnclosedParen": "⑴",
    "decimalEnclosedFullstop": "⒈",
}


def read_count(attribute: str | None, default: int) -> int:
    return int(attribute) if attribute and len(attribute) <= 6 and attribute.isdecimal() else default


def write_number(value: int, format: str) -> str:
    """`format` is Word's name for it. What a format cannot write, and a format not known, is written in digits."""
    if format.startswith(_CHINESE_FORMATS) and 0 < value < 1000:
        return _chinese(value)
    if format in _ENCLOSED_FROM and 0 < value <= 20:
        return chr(ord(_ENCLOSED_FROM[format]) + value - 1)
    if format in _ENCLOSED_FROM:
        return f"○{value} "
    if format.endswith("Letter") and 0 < value <= 26:
        numeral = chr(ord("a") + value - 1)
    elif format.endswith("Roman") and 0 < value < 40:
        numeral = "x" * (value // 10) + _ROMAN_UNITS[value % 10]
    else:
        numeral = str(value)
    return numeral.upper() if format.startswith("upper") else numeral


def _chinese(value: int) -> str:
    hundreds, tens, units = value // 100, value // 10 % 10, value % 10
    written = f"{_DIGITS[hundreds]}百" if hundreds else ""
    if tens:
        written += "十" if tens == 1 and not hundreds else f"{_DIGITS[tens]}十"
    elif hundreds and units:
        written += "零"
    return written + (_DIGITS[units] if units else "")
