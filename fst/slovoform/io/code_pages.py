"""Detect the code page of text that is not Unicode, where the text itself shows it.

Grammar files are decoded through this module too, so it cannot ask a grammar. The letters that it
names are those that the two Cyrillic code pages encode.
"""

import re

_DECLARATION = re.compile(
    rb"""<(?:meta|\?xml)\b[^>]{0,200}?(?:charset|encoding)=["']?([\w-]+)""", re.IGNORECASE
)

# The small letters of Windows-1251 are the capitals of KOI8, and the other way round.
_SMALL_IN_1251 = rb"[\xe0-\xff]"
_SMALL_IN_KOI8 = rb"[\xc0-\xdf]"
# Cyrillic words are runs of high bytes. In Western text, accented letters stand beside ASCII ones.
_HIGH_BYTE_RUN = rb"[\xa0-\xff]{3}"
_HIGH_BYTE_BESIDE_ASCII = rb"[A-Za-z][\xc0-\xff]|[\xc0-\xff][A-Za-z]"
_UNLIKELY_IN_1251 = rb"[\x80-\x83\x86-\x90\x98-\x9f\xa1-\xa4\xa6\xac-\xae]"
"""Bytes that are rare signs in Windows-1251, and letters in the DOS and Macintosh code pages."""

_FEWEST_LETTERS = 8
"""Fewer small letters than this are too little evidence."""
_CLEAR_MAJORITY = 2
"""One kind of evidence wins only if there is more than this many times as much of it."""
_LETTERS_PER_ANOMALY = 200
"""Mac Cyrillic is rare, so it is accepted only with at most one anomaly in this many letters."""

_SMALL = "а-яёіїєґ"
_CAPITAL = "А-ЯЁІЇЄҐ"
_AMBIGUOUS_LETTER = "ґ"
"""Windows-1251 has this rare letter at the byte where Mac Cyrillic has the common і."""
_ANOMALY = "|".join(
    [
        # A character that is neither ASCII, a letter nor a usual sign.
        f"[^\0-\x7f{_SMALL}{_CAPITAL}«»„“”‘’–—…№°§•©\xa0\xad]",
        # A capital or an opening sign straight after a small letter.
        f"(?<=[{_SMALL}])[{_CAPITAL}№§•©«„]",
        # A closing sign straight before a small letter.
        f"[»”№§•©°…–—](?=[{_SMALL}])",
        # The ambiguous letter beside letters that it does not occur with.
        "ґ(?![аеєиіоуюяврлґ])|(?<=[бвгджкмпстфхцчшщ])ґ",
    ]
)


def declared(data: bytes) -> str | None:
    """Find the encoding that an HTML or XML file declares, if it does."""
    match = _DECLARATION.search(data)
    if not match:
        return None
    return match[1].decode().lower().removeprefix("x-")


def cyrillic(data: bytes) -> str | None:
    """Return "cp1251" or "mac-cyrillic" if the text is plainly in one of them, and else None.

    The two share most small letters, so the one whose decoding has fewer anomalies is taken.
    """
    small_letters = _count(_SMALL_IN_1251, data)
    if not _is_in_either_code_page(data, small_letters):
        return None
    as_windows = data.decode("cp1251", "replace")
    as_mac = data.decode("mac-cyrillic", "replace")
    windows_anomalies = len(re.findall(_ANOMALY, as_windows))
    mac_anomalies = len(re.findall(_ANOMALY, as_mac))
    if mac_anomalies < windows_anomalies:
        is_clean = mac_anomalies * _LETTERS_PER_ANOMALY <= small_letters
        return "mac-cyrillic" if is_clean else None
    if mac_anomalies == windows_anomalies and _AMBIGUOUS_LETTER in as_windows:
        return None
    if _count(_UNLIKELY_IN_1251, data):
        return None
    return "cp1251"


def _is_in_either_code_page(data: bytes, small_letters: int) -> bool:
    """Rule out text that is too short, in KOI8, mostly in capitals, or in a Western code page."""
    if small_letters < _FEWEST_LETTERS:
        return False
    if small_letters <= _CLEAR_MAJORITY * _count(_SMALL_IN_KOI8, data):
        return False
    return _count(_HIGH_BYTE_RUN, data) > _CLEAR_MAJORITY * _count(_HIGH_BYTE_BESIDE_ASCII, data)


def _count(pattern: bytes, data: bytes) -> int:
    return len(re.findall(pattern, data))
