"""Feed the reader and the walker damaged archives. Only our own errors may come back.

python tests/lookup/fuzz.py [ROUNDS] [SEED]

It runs the walker and the packer under the address and undefined-behaviour sanitisers.
The checksum is not looked at, as it would stop everything before the walker.
"""

import contextlib
import importlib.util
import os
import random
import struct
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

ROOT = Path(__file__).parents[2]
EXTENSIONS = {"lookup/walker": "_native", "archive": "_packer"}
ODD_NUMBERS = [0, 1, 255, 0x10FFFF, 0x110000, 0x110005, 2**24, 2**31 - 1, 2**31, 2**32 - 1]
ODD_NUMBERS += [0x7F800000, 0xFF800000, 0x7FC00000, 0xD800]
WORDS = ["a", "ab", "Abc", "BCA", "cabcab", "a" * 1000, "", "\ud800"]


def sanitised(rounds, seed):
    """Run the fuzzer in a process of its own, and return that process."""
    sys.path.insert(0, str(ROOT / "tests"))
    from lookup.transducers import SPREAD_SYMBOLS, archive_of, random_archive, random_transducer

    with tempfile.TemporaryDirectory() as folder:
        for number in range(12):
            path = Path(folder, f"{number:02}.far")
            rng, cyclic = random.Random(seed + number), number % 6 < 2
            if number % 2:
                archive_of(
                    *random_transducer(rng, cyclic=cyclic, more_symbols=SPREAD_SYMBOLS), path
                )
            else:
                random_archive(rng, path, cyclic=cyclic)
        flags = ["-O1", "-g", "-fsanitize=address,undefined,float-cast-overflow"]
        flags += ["-fno-sanitize-recover=all", "-shared", "-fPIC"]
        flags.append(f"-I{sysconfig.get_paths()['include']}")
        for part, name in EXTENSIONS.items():
            sources = sorted(ROOT.glob(f"fst/slovoform/{part}/native/*.c"))
            subprocess.run(["gcc", *flags, *sources, "-o", f"{folder}/{name}.so"], check=True)
        runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True)
        settings = {"LD_PRELOAD": runtime.strip(), "ASAN_OPTIONS": "detect_leaks=0"}
        return subprocess.run(
            [sys.executable, __file__, str(rounds), str(seed), folder],
            env=os.environ | settings | {"PYTHONMALLOC": "malloc"},
            capture_output=True,
            text=True,
        )


def damaged(data, spans, rng):
    data = bytearray(data)
    for _ in range(rng.randint(0, 6)):
        start, end = rng.choice(spans)
        at = rng.randrange(start, end - 4)
        number = rng.choice([rng.choice(ODD_NUMBERS), rng.randrange(40), rng.getrandbits(32)])
        if rng.random() < 0.4:
            data[at] = number & 255
            continue
        struct.pack_into("<I", data, at + (end - at) % 4 * (rng.random() < 0.8), number)
    return data[: rng.randrange(len(data))] if rng.random() < 0.03 else data


def fuzz(rounds, seed, folder):
    for part, name in EXTENSIONS.items():
        spec = importlib.util.spec_from_file_location(
            f"slovoform.{part}.{name}", folder / f"{name}.so"
        )
        sys.modules[spec.name] = importlib.util.module_from_spec(spec)
    import slovoform
    from slovoform.archive.image import Image
    from slovoform.archive.packing import packed
    from slovoform.archive.reader import Archive
    from slovoform.io import far

    rng, opened, answered = random.Random(seed), 0, 0
    originals = [path.read_bytes() for path in sorted(folder.glob("*.far"))]
    for number in range(rounds):
        # The twin is slow to reach the limits, so it gets a small share, and no cycles.
        is_twin = number % 25 == 24
        data = rng.choice(originals[2:6] if is_twin else originals)
        members = far.read(memoryview(data))
        starts = {key: data.index(bytes(member)) for key, member in members.items()}
        keys = ["image"] * 6 + ["generate"] * 2 + ["labels", "metadata"]
        spans = [(starts[key], starts[key] + len(members[key])) for key in keys]
        path = folder / f"damaged-{number}"
        path.write_bytes(damaged(data, [*spans, (len(data) - 80, len(data) - 4)], rng))
        os.environ["SLOVOFORM_PURE_PYTHON"] = "1" * is_twin
        with contextlib.suppress(slovoform.Error):
            archive = Archive(path, verify=False)
            # A copy has edges that the sanitiser guards. Some images are packed anew, as those
            # of format 1 are, from a transducer that may be damaged.
            archive.image = Image(memoryview(bytes(archive.image.data)))
            with contextlib.suppress(ValueError, struct.error):
                if number % 4 == 0:
                    generator = far.const_fst(archive.members["generate"])
                    archive.image = Image(memoryview(packed(generator, archive.labels)))
            morphology, opened = slovoform.Morphology(archive), opened + 1
            word = rng.choice(WORDS)
            for call in (morphology.analyze, morphology.generate, morphology.lemmatize):
                with contextlib.suppress(slovoform.Error):
                    answered += bool(call(word, guess="always"))
            morphology.analyze_to_tsv([word, "ba"])
            morphology.analyze_many(["ab", "ab", word] * 3)
        path.unlink()
    print(f"{rounds} archives, {opened} opened, {answered} answers")


if __name__ == "__main__":
    arguments = [int(text) for text in sys.argv[1:3]]
    rounds, seed = [*arguments, *[20_000, 0][len(arguments) :]]
    if len(sys.argv) > 3:
        fuzz(rounds, seed, Path(sys.argv[3]))
    else:
        process = sanitised(rounds, seed)
        print(process.stdout, process.stderr, sep="", end="")
        sys.exit(process.returncode)
