"""Build the index from forms to the codes of their stresses, and the one for typical endings."""

import collections
import itertools
import sys
from collections.abc import Mapping, Sequence

import dawg

from slovoform.speech.stress.data import LONGEST_ENDING, NAME_MARK, VARIES, coded
from slovoform.speech.stress.paradigm_sorting import SourceEntry, has_one_stress
from slovoform.speech.stress.vowels import Vowels

_SAMPLE = 300_000
"""Endings are counted on at most this many common forms, and as many names, to save time."""
_DAWG_UNIT = 4
"""In bytes. A stored DAWG starts with one unit that has the number of the others."""


def sections(
    entries: Mapping[str, Sequence[SourceEntry]], vowels: Vowels, alternates: Mapping[str, str]
) -> dict[str, bytes]:
    """Make the sections `forms`, `guide` and `endings` of a stress file.

    Args:
        alternates: A typed letter, and another that it may stand for.
    """
    codes = _codes(entries, vowels)
    _add_typed_spellings(codes, alternates)
    index = dawg.IntCompletionDAWG(codes).tobytes()
    # Only listing the forms needs the guide that follows the DAWG, so lookup does not unpack it.
    units = int.from_bytes(index[:_DAWG_UNIT], sys.byteorder)
    guide_start = _DAWG_UNIT * (1 + units)
    return {
        "forms": index[:guide_start],
        "guide": index[guide_start:],
        "endings": dawg.IntDAWG(_typical_endings(codes)).tobytes(),
    }


def _codes(entries: Mapping[str, Sequence[SourceEntry]], vowels: Vowels) -> dict[str, int]:
    """Give each form the code of its first stress, and flag those that have others."""
    codes = {}
    for form, own_entries in entries.items():
        stress, _, _ = own_entries[0]
        code = coded(stress, vowels.count(form))
        codes[form] = code if has_one_stress(own_entries) else code | VARIES
    return codes


def _add_typed_spellings(codes: dict[str, int], alternates: Mapping[str, str]) -> None:
    """Enter each form as people type it too, as with Russian е for ё. A clash makes it vary."""
    for typed, meant in alternates.items():
        for form in [form for form in codes if meant in form.lower()]:
            as_typed = form.replace(meant, typed).replace(meant.upper(), typed.upper())
            if codes.setdefault(as_typed, codes[form]) != codes[form]:
                codes[as_typed] |= VARIES


def _typical_endings(codes: Mapping[str, int]) -> dict[str, int]:
    """Give the commonest code of each ending, spelt backward. Names are counted apart."""
    common = [form for form in codes if form.islower()]
    names = [form for form in codes if not form.islower()]
    endings = _endings_of(common, codes)
    for ending, code in _endings_of(names, codes).items():
        endings[NAME_MARK + ending] = code
    return endings


def _endings_of(forms: Sequence[str], codes: Mapping[str, int]) -> dict[str, int]:
    """Find the commonest code of each ending, but keep it only if a shorter one gives another."""
    step = len(forms) // _SAMPLE + 1
    sample = [
        (form[::-1].lower(), _last_stress(codes[form]))
        for form in itertools.islice(forms, 0, None, step)
        if not codes[form] & VARIES
    ]
    kept = {}
    of_shorter: dict[str, int] = {}
    for length in range(1, LONGEST_ENDING + 1):
        counts = collections.Counter(
            (backward[:length], code) for backward, code in sample if len(backward) >= length
        )
        of_this_length: dict[str, int] = {}
        for (ending, code), count in counts.most_common():
            if ending in of_this_length:
                continue
            inherited = of_shorter.get(ending[:-1])
            if inherited and counts[ending, inherited] == count:
                of_this_length[ending] = inherited
            else:
                of_this_length[ending] = code
                kept[ending] = code
        of_shorter = of_this_length
    return kept


def _last_stress(code: int) -> int:
    """Keep only the lowest bit of a code, which is that of the last stressed vowel."""
    return code & -code
