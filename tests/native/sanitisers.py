"""Run a workload with all the extensions under the address, leak and undefined-behaviour checks.

`run` starts a process, in which `_main` puts the sanitised libraries in place of the installed
ones, calls the workload, and looks for leaks. Any finding makes the process fail.
"""

import atexit
import ctypes
import gc
import importlib
import os
import subprocess
import sys
from pathlib import Path

from native import builds

FLAGS = [
    "-O1",
    "-g1",
    "-fsanitize=address,undefined,float-cast-overflow",
    "-fno-sanitize-recover=all",
]
LEAKED_MEMORY = "the workload leaked memory"
LEAKED_OBJECTS = "the workload leaked objects"
_OBJECT_SLACK = 20
"""How many more objects a repeated run may leave, for the interpreter's own bounded caches."""
_RUNTIME = ctypes.CDLL(None) if builds.CAN_BUILD else None
"""The C functions of this process, among which are those of the sanitisers."""


def build_all(folder):
    """Compile every extension into the folder, with the sanitisers."""
    for extension in builds.EXTENSIONS:
        builds.build(extension, folder, FLAGS)


def run(libraries, workload, *arguments):
    """Call a function in a sanitised process, and return that process when it has ended.

    Args:
        libraries: The folder that `build_all` filled.
        workload: The function, as "module:name". It is called twice, and must do the same twice.
        arguments: What to call it with. It gets them as strings.
    """
    runtime = subprocess.check_output(["gcc", "-print-file-name=libasan.so"], text=True)
    settings = {
        "LD_PRELOAD": runtime.strip(),
        # Python does not free everything as it exits, so we look for leaks just before that.
        "ASAN_OPTIONS": "detect_leaks=1:leak_check_at_exit=0:malloc_context_size=8",
        # Python's own allocator would hide the edges of objects from the sanitiser.
        "PYTHONMALLOC": "malloc",
        "PYTHONPATH": str(Path(__file__).parents[1]),
        "SLOVOFORM_PURE_PYTHON": "",
    }
    command = [sys.executable, "-m", "native.sanitisers", libraries, workload, *arguments]
    return subprocess.run(
        list(map(str, command)), env=os.environ | settings, capture_output=True, text=True
    )


def _check_loaded(libraries):
    """Fail unless the sanitised libraries are the only copies of the extensions in this process."""
    mappings = Path("/proc/self/maps").read_text()
    assert str(builds.PACKAGE.resolve()) not in mappings, "an installed extension was loaded"
    for extension in builds.EXTENSIONS:
        library = builds.library_in(libraries, extension)
        content = library.read_bytes()
        assert b"__asan_report" in content
        assert b"__ubsan_handle" in content


def _count_objects():
    """Count the live containers, of the kinds that the extensions make or are given."""
    gc.collect()
    gc.collect()
    return len([item for item in gc.get_objects() if isinstance(item, list | tuple | dict | set)])


def _main(libraries, workload, *arguments):
    """Run the workload in this process, and exit with a message if it leaks."""
    for extension in builds.EXTENSIONS:
        library = builds.library_in(libraries, extension)
        sys.modules[extension] = builds.load(extension, library)
    module, name = workload.split(":")

    # The first run imports modules and fills caches. Some libraries, such as numpy, lose a little
    # memory as they load, so only what the second run allocates can count as a leak.
    _RUNTIME.__lsan_disable()
    function = getattr(importlib.import_module(module), name)
    function(*arguments)
    _RUNTIME.__lsan_enable()

    objects_before = _count_objects()
    function(*arguments)
    objects_left = _count_objects() - objects_before

    _check_loaded(libraries)
    # The collector links all lists, dicts and the like, so to the sanitiser none of them is lost.
    if objects_left > _OBJECT_SLACK:
        sys.exit(f"{LEAKED_OBJECTS}: {objects_left}")
    # The sanitiser cannot see into Python's frames, so it waits until none is left.
    atexit.register(_check_memory)


def _check_memory():
    """End the process with a report if any memory has no pointer to it."""
    if _RUNTIME.__lsan_do_recoverable_leak_check():
        print(LEAKED_MEMORY, file=sys.stderr, flush=True)
        os._exit(1)


if __name__ == "__main__":
    _main(*sys.argv[1:])
