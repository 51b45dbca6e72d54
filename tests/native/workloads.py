"""What the sanitised process runs. Nothing here imports pynini: the tests compile beforehand."""

import contextlib
import ctypes
import importlib
import itertools
import math
import random
from pathlib import Path
from unittest import mock

import slovoform
from native import builds
from slovoform.archive.packing import packed
from slovoform.labels import LabelTable
from slovoform.network.trie_builder import FINAL, Network

_ROUNDS = 50
"""How often a failing call is made, so that one object lost in each is noticed."""
_ARCS_PER_SCAN = 64
"""The walker scans a state with more arcs than this in several goes."""


@contextlib.contextmanager
def _must_call(extension, name):
    """Fail unless the block calls this function or class of an extension, and not its fallback."""
    module = importlib.import_module(extension)
    with mock.patch.object(module, name, wraps=getattr(module, name)) as spy:
        yield
    spy.assert_called()


def look_words_up(folder):
    """Make every kind of call to the walker, on each archive in the folder."""
    spellings = map("".join, itertools.product("abc", repeat=3))
    words = ["a", "b", "Ab", "BC", "x", "", *spellings]
    for path in sorted(Path(folder).glob("*-acyclic.far")):
        morphology = slovoform.load(path)
        assert morphology.engine == "C"
        for word in words[:10]:
            morphology.analyze(word)
            morphology.lemmatize(word, pos="V")
            morphology.generate(word, guess="always")
        # A word is remembered when it comes again, and a large batch releases the GIL.
        for _ in range(3):
            morphology.analyze_many(words * 2)
            morphology.lemmatize_many(words * 2)
        morphology.analyze_to_tsv(words, guess="always")
        for _ in range(_ROUNDS):
            with contextlib.suppress(slovoform.InputError):
                morphology.analyze_many(["ab", None])
    # A word may run into a limit here, which takes long, so there is only one.
    for path in sorted(Path(folder).glob("*-cyclic.far")):
        morphology = slovoform.load(path)
        morphology.analyze_many(["a"])
        with contextlib.suppress(slovoform.LimitError):
            morphology.generate("a")


def look_names_up(archive):
    """Match loosely, give capitals to the parts of names, and scan a state of many arcs."""
    morphology = slovoform.load(archive)
    assert morphology.engine == "C"
    assert morphology.lemmatize("cafes") == "café"
    assert morphology.generate("cafe", "Number=Plur")[0].text == "cafés"
    assert morphology.lemmatize("stoke-on-trent") == "Stoke-on-Trent"
    assert morphology.lemmatize("nato") == "NATO"

    common = morphology.analyze("bankers")[0]
    as_name = morphology.analyze("Bankers")[0]
    assert common.source == as_name.source == "derived"
    name_cost = morphology.archive.conventions.name_costs["derived"]
    assert as_name.weight > common.weight + name_cost

    letters = filter(str.isalpha, morphology.archive.conventions.alphabet)
    plurals = [f"{letter}oxs" for letter in letters]
    assert len(plurals) > _ARCS_PER_SCAN
    assert all(morphology.analyze(word)[0].source == "lexicon" for word in plurals)

    others = ["cafe", "stoke-on-trent", "port-of-", "nato", "eoxer", "bank-cafes", "-", "zz"]
    for word in [*others, *map(str.title, others), *map(str.upper, others)]:
        morphology.analyze(word, guess="always")
        morphology.generate(word, guess="always")
    morphology.analyze_to_tsv(plurals + others)


def look_names_up_portably(archive):
    """Do the same with a walker that must have been built without AVX2."""
    assert not importlib.import_module(builds.WALKER).uses_avx2()
    look_names_up(archive)


def build_tries():
    """Build tries, pack them, and make the calls that the trie builder refuses."""
    rng = random.Random(0)
    network = Network()
    assert type(network.states).__module__ == "slovoform.network._states"
    letters = ["a", "b", "я", network.deleted("x"), network.inserted("y")]
    for size in [0, 1, 2, 2000, *range(_ROUNDS)]:
        keys = ["".join(rng.choices(letters, k=rng.randrange(9))) for _ in range(size)]
        _, root = network.trie((key, (0, 0, rng.randrange(8) / 4, FINAL)) for key in keys)
        start = network.add_state(network.states[root], rng.choice([math.inf, 1.0]))
        network.has_path(start)
        with _must_call(builds.PACKER, "pack"):
            packed(network.const_fst(start), LabelTable())

    sound_arc = (1, 1, 0.0, FINAL)
    dangling = network.add_state([(1, 1, 0.0, 10**9)])
    refused_calls = [
        lambda: network.trie([("a", sound_arc), ("b", None)]),
        lambda: network.trie(("a", (0, 0, 1 / number, FINAL)) for number in (1, 0)),
        lambda: network.add_state([sound_arc, ("a",)]),
        lambda: network.const_fst(dangling),
        lambda: network.states[10**9],
    ]
    for call in refused_calls * _ROUNDS:
        with contextlib.suppress(TypeError, IndexError, ZeroDivisionError):
            call()
            raise AssertionError("the call was not refused")


def train_and_tag(archive, treebank, model):
    """Train a context model and tag with it, and then with damaged copies of it."""
    from slovoform.cli import commands

    with _must_call(builds.DECODER, "NativeDecoder"):
        commands.main(["train", "-g", archive, treebank, "-o", model], standalone_mode=False)
    with _must_call(builds.DECODER, "NativeDecoder"):
        morphology = slovoform.load(archive, context=model)
        assert morphology.tag(["we", "fish"])[1].pos == "VERB"
    assert morphology.tag(["we", "fish"], [None, "pos=NOUN"])[1].pos == "NOUN"
    rng = random.Random(0)
    words = ["we", "fish", "These", "sheep", "this", "unknown", ",", "25", "", "\ud800"]
    morphology.tag_many([rng.choices(words, k=length) for length in range(_ROUNDS)])

    sound = Path(model).read_bytes()
    for _ in range(20):
        damaged = bytearray(sound)
        # The description of the features comes first, and the weights after it.
        damaged[rng.randrange(min(len(sound), 2000))] = rng.choice(b"0123456789")
        Path(model).write_bytes(damaged)
        with contextlib.suppress(slovoform.InputError):
            slovoform.load(archive, context=model).tag(words)


def leak_memory():
    """Lose some blocks from `malloc`."""
    for _ in range(_ROUNDS):
        ctypes.CDLL(None).malloc(100)


def leak_lists():
    """Lose some lists, as C does when it forgets to drop a reference."""
    for _ in range(_ROUNDS):
        ctypes.pythonapi.Py_IncRef(ctypes.py_object([]))
