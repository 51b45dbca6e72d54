"""The classes of characters that tokens, lines and sentences are defined by."""

SPACE = r"\s\x1c-\x1f"
"""The inside of a character class for `regex`, which then agrees with `str.isspace`."""
STOPS = ".!?…"
"""The marks that may end a sentence."""
HYPHENS = "‐‑-"
"""The ASCII hyphen comes last, so that these can close a character class."""
BREAKING_HYPHENS = (*HYPHENS, "¬")
"""Text recognition writes ¬ for a hyphen at the end of a line."""
SOFT_HYPHEN = "\xad"
APOSTROPHES = "'’‘`´′"
"""What people type for an apostrophe. U+02BC is missing because Unicode counts it as a letter."""
CLOSERS = '»”")'
"""The quotes and the bracket that may follow the stop of a line's last sentence."""
DASHES = frozenset("—–-")


def has_line_break(space: str) -> bool:
    """Tell whether the white space between two tokens ends a line."""
    return "\n" in space or "\r" in space
