"""Feed the reader, the walker and the packer damaged archives. Only our own errors may come back.

PYTHONPATH=tests python -m lookup.fuzz [ROUNDS] [SEED]

The extensions run under the sanitisers. The checksum is not looked at, as it would stop
everything before the walker.
"""

import argparse
import contextlib
import os
import random
import struct
import sys
import tempfile
from pathlib import Path

import slovoform
from native import sanitisers
from slovoform.archive.image import Image
from slovoform.archive.packing import packed
from slovoform.archive.reader import Archive
from slovoform.io import far

_EDGES_OF_INTEGERS = [0, 1, 255, 2**24, 2**31 - 1, 2**31, 2**32 - 1]
_EDGES_OF_LABELS = [0xD800, 0x10FFFF, 0x110000, 0x110005]
_INFINITIES_AND_NAN = [0x7F800000, 0xFF800000, 0x7FC00000]
ODD_NUMBERS = _EDGES_OF_INTEGERS + _EDGES_OF_LABELS + _INFINITIES_AND_NAN
WORDS = ["a", "ab", "Abc", "BCA", "cabcab", "a" * 1000, "", "\ud800"]
DAMAGED_MEMBERS = ["image"] * 6 + ["generate"] * 2 + ["labels", "metadata"]
"""The members to damage, each as often as it is listed."""
_INDEX_SIZE = 80
"""About how many bytes the index takes at the end of an archive."""


def write_archives(folder, seed):
    """Write a dozen sound archives, with and without cycles and spread features."""
    # This needs pynini, which the sanitised process does without.
    from lookup import transducers

    for number in range(12):
        rng = random.Random(seed + number)
        cyclic = number % 6 < 2
        shape = "cyclic" if cyclic else "acyclic"
        path = Path(folder, f"{number:02}-{shape}.far")
        if number % 2:
            symbols = transducers.SPREAD_SYMBOLS
            fst, table = transducers.random_transducer(rng, cyclic=cyclic, more_symbols=symbols)
            transducers.archive_of(fst, table, path)
        else:
            transducers.random_archive(rng, path, cyclic=cyclic)


def fuzz(folder, rounds, seed):
    """Look words up in damaged copies of the folder's archives, and print how many answered."""
    rng = random.Random(int(seed))
    folder = Path(folder)
    cyclic = [path.read_bytes() for path in sorted(folder.glob("*-cyclic.far"))]
    acyclic = [path.read_bytes() for path in sorted(folder.glob("*-acyclic.far"))]
    opened = 0
    answers = 0
    for number in range(int(rounds)):
        # Cycles run into the limits, which takes long. They get a small share of the rounds, and
        # none of those that the Python fallback runs.
        originals = cyclic if number % 10 == 0 else acyclic
        in_python = number % 25 == 24
        os.environ["SLOVOFORM_PURE_PYTHON"] = "1" if in_python else ""
        path = folder / f"damaged-{number}"
        path.write_bytes(_damaged(rng.choice(originals), rng))
        with contextlib.suppress(slovoform.Error):
            morphology = _open_unverified(path, packs_anew=number % 4 == 0)
            opened += 1
            answers += _count_answers(morphology, rng.choice(WORDS))
        path.unlink()
    print(f"{rounds} archives, {opened} opened, {answers} answers")


def _damaged(original, rng):
    """Copy an archive with a few bytes or numbers overwritten, and now and then cut it short."""
    spans = _spans_to_damage(original)
    data = bytearray(original)
    for _ in range(rng.randint(0, 6)):
        start, end = rng.choice(spans)
        at = rng.randrange(start, end - 4)
        number = rng.choice([rng.choice(ODD_NUMBERS), rng.randrange(40), rng.getrandbits(32)])
        if rng.random() < 0.4:
            data[at] = number & 0xFF
            continue
        if rng.random() < 0.8:
            # A member's records end where it does, so this hits one whole field.
            at += (end - at) % 4
        struct.pack_into("<I", data, at, number)
    if rng.random() < 0.03:
        return data[: rng.randrange(len(data))]
    return data


def _spans_to_damage(data):
    """List the start and the end of each of DAMAGED_MEMBERS, and of the index."""
    members = far.read(memoryview(data))
    spans = []
    for key in DAMAGED_MEMBERS:
        start = data.index(bytes(members[key]))
        spans.append((start, start + len(members[key])))
    return [*spans, (len(data) - _INDEX_SIZE, len(data) - 4)]


def _open_unverified(path, packs_anew):
    """Open an archive. With `packs_anew`, its image is made from its transducer, as in format 1."""
    archive = Archive(path, verify=False)
    # A copy has edges that the sanitiser guards.
    archive.image = Image(memoryview(bytes(archive.image.data)))
    if packs_anew:
        with contextlib.suppress(ValueError, struct.error):
            generator = far.const_fst(archive.members["generate"])
            archive.image = Image(memoryview(packed(generator, archive.labels)))
    return slovoform.Morphology(archive)


def _count_answers(morphology, word):
    """Make every kind of call with the word, and count the single ones that give something."""
    answers = 0
    for call in (morphology.analyze, morphology.generate, morphology.lemmatize):
        with contextlib.suppress(slovoform.Error):
            if call(word, guess="always"):
                answers += 1
    # A word that runs into a limit is slow, so its error ends the round before the batches.
    morphology.analyze("ab")
    morphology.analyze_to_tsv([word, "ba"])
    morphology.analyze_many(["ab", "ab", word, "ab"])
    return answers


def main():
    """Build the sanitised extensions and fuzz them."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("rounds", type=int, nargs="?", default=10_000)
    parser.add_argument("seed", type=int, nargs="?", default=0)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        write_archives(folder, options.seed)
        sanitisers.build_all(folder)
        process = sanitisers.run(folder, "lookup.fuzz:fuzz", folder, options.rounds, options.seed)
    print(process.stdout, process.stderr, sep="", end="")
    sys.exit(process.returncode)


if __name__ == "__main__":
    main()
