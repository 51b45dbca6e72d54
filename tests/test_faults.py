"""A full disk, a kill or Ctrl-C harms no archive, and a strange locale harms no word."""

import os
import resource
import signal
import subprocess
import sys

import pytest

import slovoform
from support import TOY

COMMAND = [sys.executable, "-m", "slovoform"]
KILLED_IN_MID_WRITE = """
import os, sys, slovoform
os.fsync = lambda _: os.kill(os.getpid(), 9)
slovoform.compile(sys.argv[1], sys.argv[2]) if sys.argv[2:] else slovoform.load(sys.argv[1])
"""


def run(*arguments, **options):
    return subprocess.run(
        [*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **options
    )


def fill_the_disk():
    resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))


@pytest.mark.parametrize("command", ["compile", "export"])
def test_a_full_disk_keeps_the_old_file(command, toy_far, tmp_path):
    before, source = toy_far.read_bytes(), tmp_path / "toy"
    slovoform.load(source)
    result = run(command, source, "-o", toy_far, preexec_fn=fill_the_disk)
    assert (result.returncode, "cannot write" in result.stderr) == (1, True), result.stderr
    assert (toy_far.read_bytes(), list(tmp_path.glob(".*.part"))) == (before, [])


def test_a_full_disk_keeps_a_store(store):
    before = store.read_bytes()
    result = run("lexicon", "add", store, "rat", "--like", "cat", preexec_fn=fill_the_disk)
    assert (result.returncode, "cannot use the store" in result.stderr) == (1, True), result.stderr
    assert store.read_bytes() == before


def test_full_standard_output(toy_far):
    with open("/dev/full", "w") as full:  # noqa: PTH123
        command = [*COMMAND, "analyze", "-g", toy_far, "cats"]
        result = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True)
    assert (result.returncode, result.stderr) == (1, "Error: output: No space left on device\n")


def test_a_kill_in_mid_write(toy_far, write_grammar, tmp_path, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))
    before, folder = toy_far.read_bytes(), write_grammar(TOY.replace("cat", "dog"))
    for arguments in [folder, toy_far], [folder]:
        assert (
            subprocess.run([sys.executable, "-c", KILLED_IN_MID_WRITE, *arguments]).returncode == -9
        )
    assert (toy_far.read_bytes(), list(tmp_path.glob("cache/*.far"))) == (before, [])
    assert slovoform.load(folder).lemmatize("dogs") == "dog"


def test_a_cache_that_cannot_be_written_is_still_read(write_grammar, tmp_path, monkeypatch):
    monkeypatch.setenv("SLOVOFORM_CACHE", str(tmp_path / "cache"))
    slovoform.load(folder := write_grammar(TOY)).archive.path.touch()
    nothing = lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))  # noqa: E731
    assert "\tcat\t" in run("analyze", "-g", folder, "cats", preexec_fn=nothing).stdout


@pytest.mark.parametrize(
    "arguments", [["analyze"], ["annotate"], ["annotate", "-j", "2"]], ids=" ".join
)
def test_ctrl_c(arguments, toy_far):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    options = {
        "start_new_session": True,
        "preexec_fn": lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    }
    with (
        subprocess.Popen(["yes", "cats"], stdout=subprocess.PIPE) as feeder,
        subprocess.Popen(
            [*COMMAND, *arguments, "-g", toy_far], **pipes | options | {"stdin": feeder.stdout}
        ) as process,
    ):
        process.stdout.readline()
        os.killpg(process.pid, signal.SIGINT)
        errors = process.communicate()[1]
        feeder.kill()
    assert (process.returncode, errors.strip()) == (1, b"Aborted!")


def test_the_c_locale_and_a_path_that_is_not_ascii(paper, tmp_path):
    (tmp_path / "слова.txt").write_text("несена\n", encoding="utf-8")
    plain = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    result = run(
        "analyze", "-g", paper.name, "-n", 1, "люблена", "-i", tmp_path / "слова.txt", env=plain
    )
    assert [line.split("\t")[2] for line in result.stdout.splitlines()] == ["любити", "нести"]


def test_version_and_completion():
    assert slovoform.__version__ in run("--version").stdout
    asking = {"_SLOVOFORM_COMPLETE": "bash_complete", "COMP_CWORD": "3"}
    asked = run(env=os.environ | asking | {"COMP_WORDS": "slovoform analyze -g tr"})
    assert asked.stdout.split() == ["plain,tr-nouns"]
