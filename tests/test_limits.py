"""Past each stated limit comes a clear refusal, within a cap on memory and processor time."""

import resource
import subprocess
import sys

import pytest

import slovoform
from support import TOY

START = "alphabet abc\nclass stem\n    a\n"
MANY = range(30)
FEATURES = "".join(f"feature F{n} = x | y\n" for n in MANY)
GRAMMARS = {
    "brackets": f"{START}word = stem\nrule r: a -> b / {'(' * 5000}a{')' * 5000} _",
    "context": f"{START}word = stem\nrule r: a -> b / a {'Letter ' * 40} _",
    "growth": f"{START}word = stem\n" + "".join(f"rule r{n}: a -> aaaa\n" for n in MANY),
    "constraints": START
    + "".join(f"class c{n}\n    a\nclass d{n}\n    b\nforbid f{n} c{n} with d{n}\n" for n in MANY)
    + f"word = stem {' '.join(f'{kind}{n}?' for kind in 'cd' for n in MANY)}",
    "values": f"{START}{FEATURES}word = stem end\nclass end has {' '.join(f'F{n}' for n in MANY)}\n"
    f"    a [{' '.join(f'F{n}=*' for n in MANY)}]",
}


def capped(*arguments, stdin=b""):
    def cap():
        resource.setrlimit(resource.RLIMIT_DATA, (1_500_000_000,) * 2)
        resource.setrlimit(resource.RLIMIT_CPU, (90,) * 2)

    command = [
        "env",
        "OPENBLAS_NUM_THREADS=1",
        sys.executable,
        "-m",
        "slovoform",
        *map(str, arguments),
    ]
    return subprocess.run(command, input=stdin, capture_output=True, preexec_fn=cap)


def is_refused(result):
    return (
        result.returncode == 1 and b"limit" in result.stderr and b"Traceback" not in result.stderr
    )


@pytest.mark.parametrize("name", GRAMMARS)
def test_a_grammar_that_grows_too_large(name, write_grammar, tmp_path):
    result = capped("compile", write_grammar(GRAMMARS[name]), "-o", tmp_path / "x.far")
    assert is_refused(result), result.stderr
    assert not list(tmp_path.glob("*x.far*"))


def test_includes_that_nest_too_deep(write_grammar):
    folder = write_grammar(TOY + 'include "0.slovo"')
    for number in range(60):
        (folder / f"{number}.slovo").write_text(f'include "{number + 1}.slovo"')
    with pytest.raises(slovoform.GrammarError, match="limit of 50"):
        slovoform.load(folder)


def test_letter_classes_built_from_each_other_stay_small(write_grammar, tmp_path):
    classes = "".join(f"letters L{n + 1} = L{n} L{n} L{n}\n" for n in range(40))
    folder = write_grammar(f"{TOY}letters L0 = a\n{classes}rule r: t -> d / L40 _")
    assert b"cad" in capped("generate", "-g", folder, "cat").stdout


@pytest.mark.parametrize("command", ["analyze", "annotate"])
def test_an_endless_line(command, toy_far):
    assert is_refused(capped(command, "-g", toy_far, stdin=b"a" * 30_000_000))


@pytest.mark.parametrize("command", ["analyze", "generate", "paradigm", "derive", "annotate"])
@pytest.mark.parametrize(
    "token", ["я" * 2_000_000, "-".join("я" * 499), "\u0301" * 999, "а." * 499], ids=len
)
def test_one_bad_token_ends_no_stream(command, token, uk):
    result = capped(command, stdin=f"{token}\nвчителька\n".encode())
    assert result.returncode == 0, result.stderr
    assert "вчитель" in result.stdout[-400:].decode(errors="ignore")
