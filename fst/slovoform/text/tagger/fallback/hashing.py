"""The 32-bit hashes of native/decoder.h and native/lattice.c. Stored models depend on them."""

MASK_32 = 0xFFFFFFFF
"""Cuts a number to 32 bits, as unsigned arithmetic in C does."""

# Each kind of hash starts from its own seed, so that equal values do not give equal hashes.
CONTEXT_SEED = 1
LABEL_SEED = 2
AGREEMENT_SEED = 3
TEMPLATE_SEED = 4

_GOLDEN_MULTIPLIER = 0x9E3779B1
"""2^32 divided by the golden ratio, which spreads near values far apart (Fibonacci hashing)."""
_TEXT_MULTIPLIER = 65599
"""The multiplier of the sdbm string hash."""


def mix(seed: int, *values: int) -> int:
    """Mix values into a hash, one after another. The shift brings the well-mixed high bits down."""
    for value in values:
        seed = ((seed ^ value) * _GOLDEN_MULTIPLIER) & MASK_32
        seed ^= seed >> 15
    return seed


def hash_text(text: str) -> int:
    """Hash a string by its code points."""
    total = 1
    for character in text:
        total = (total * _TEXT_MULTIPLIER + ord(character)) & MASK_32
    return total
