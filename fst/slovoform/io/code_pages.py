"""Tell which code page holds text that is not Unicode, where the text itself shows it."""

import re

_DECLARED = re.compile(
    rb"""<(?:meta|\?xml)\b[^>]{0,200}?(?:charset|encoding)=["']?([\w-]+)""", re.I
)
# The small letters of Windows-1251 are the capitals of KOI8, and the other way round.
_SMALL_IN_1251, _SMALL_IN_KOI8 = rb"[\xe0-\xff]", rb"[\xc0-\xdf]"
_HIGH_RUN = rb"[\xa0-\xff]{3}"
_MIXED_SCRIPTS = rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]"
_STRAYS_IN_1251 = rb"[\x80-\x83\x86-\x90\x98-\x9f\xa1-\xa4\xa6\xac-\xae]"
"""Rare signs there, and letters in DOS and Macintosh."""
_FEWEST_LETTERS = 8
_LETTERS_PER_ODDITY = 200
_SMALL, _CAPITAL = "а-яёіїєґ", "А-ЯЁІЇЄҐ"
_ODDITY = "|".join(
    [
        f"[^\0-\x7f{_SMALL}{_CAPITAL}«»„“”‘’–—…№°§•©\xa0\xad]",
        f"(?<=[{_SMALL}])[{_CAPITAL}№§•©«„]",
        f"[»”№§•©°…–—](?=[{_SMALL}])",
        # Macintosh has і where Windows has ґ, which stands beside few letters.
        "ґ(?![аеєиіоуюяврлґ])|(?<=[бвгджкмпстфхцчшщ])ґ",
    ]
)


def declared(data: bytes) -> str | None:
    """The one that an HTML or XML file names."""
    match = _DECLARED.search(data)
    return match[1].decode().lower().removeprefix("x-") if match else None


def cyrillic(data: bytes) -> str | None:
    """Windows-1251 or Mac Cyrillic, or None unless it is plainly one of them.

    The two share most small letters, so the one that gives fewer oddities is taken.
    """

    def count(pattern: bytes) -> int:
        return len(re.findall(pattern, data))

    small = count(_SMALL_IN_1251)
    if small < _FEWEST_LETTERS or small <= 2 * count(_SMALL_IN_KOI8):
        return None
    if count(_HIGH_RUN) <= 2 * count(_MIXED_SCRIPTS):
        return None
    windows, mac = (data.decode(codec, "replace") for codec in ("cp1251", "mac-cyrillic"))
    odd_in_windows, odd_in_mac = (len(re.findall(_ODDITY, text)) for text in (windows, mac))
    if odd_in_mac < odd_in_windows:
        return "mac-cyrillic" if odd_in_mac * _LETTERS_PER_ODDITY <= small else None
    is_doubtful = odd_in_mac == odd_in_windows and "ґ" in windows
    return None if is_doubtful or count(_STRAYS_IN_1251) else "cp1251"
