"""A damaged cache or a full disk costs a compilation, and never a command or a wrong figure."""

import errno
import gc
import importlib.util
import random
import sys
from pathlib import Path

import numba
import pytest

from moo.reports.terminal import explaining_compilation
from problems.compiled import cache
from problems.compiled.jit import kernel


@pytest.fixture
def fresh(tmp_path, monkeypatch):
    """Gives a tiny kernel as a new process would have it, with a cache in `tmp_path`."""
    source = tmp_path / "source" / "tiny.py"
    source.parent.mkdir()
    source.write_text("def triple(value):\n    return 3 * value\n")
    spec = importlib.util.spec_from_file_location("tiny", source)
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    monkeypatch.setitem(sys.modules, "tiny", module)  # numba imports it to load a kernel.
    monkeypatch.setattr(cache, "_WITH_KERNELS", [source.parent])
    monkeypatch.setattr(cache, "_edition", lambda: "first")
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return lambda: kernel(module.triple)


def compiles(triple, value=14):
    assert triple(value) == 3 * value
    return bool(triple.stats.cache_misses)


def test_a_kernel_loads_once_the_one_that_was_compiled_is_gone(fresh):
    assert compiles(fresh())
    gc.collect()
    assert not compiles(fresh())


def flip_a_bit(content, rng):
    place = rng.randrange(len(content))
    return content[:place] + bytes([content[place] ^ 1 << rng.randrange(8)]) + content[place + 1 :]


DAMAGE = {
    "empty": lambda content, rng: b"",
    "cut off": lambda content, rng: content[: rng.randrange(1, len(content))],
    "zeroed": lambda content, rng: bytes(len(content)),
    "noise": lambda content, rng: rng.randbytes(len(content)),
    "one bit": flip_a_bit,
}


@pytest.mark.parametrize("damage", DAMAGE)
@pytest.mark.parametrize("pattern", ["*.nbi", "*.nbc"])
def test_a_damaged_file_is_compiled_again_and_mended(fresh, tmp_path, pattern, damage):
    rng = random.Random(1)
    assert compiles(fresh())
    for _ in range(2):
        (file,) = tmp_path.rglob(pattern)
        file.write_bytes(DAMAGE[damage](file.read_bytes(), rng))
        assert compiles(fresh())
        assert not compiles(fresh())


def fill_the_disk(monkeypatch, ending):
    def limited(path, mode):
        if "w" in mode and ending in Path(path).suffixes:
            raise OSError(errno.ENOSPC, "No space left on device")
        return Path(path).open(mode)

    monkeypatch.setattr("numba.core.caching.open", limited, raising=False)


@pytest.mark.parametrize("ending", [".nbi", ".nbc"])
def test_a_full_disk_gives_the_figures_and_one_note(fresh, tmp_path, monkeypatch, capsys, ending):
    with monkeypatch.context() as full, explaining_compilation():
        fill_the_disk(full, ending)
        assert compiles(fresh()) and compiles(fresh())
    _, note = capsys.readouterr().err.splitlines()
    assert str(tmp_path / "cache") in note and "No space left on device" in note
    assert compiles(fresh()) and not compiles(fresh())


def test_a_mended_index_never_leads_to_another_signatures_code(fresh, tmp_path, monkeypatch):
    assert compiles(fresh(), 14)
    next(tmp_path.rglob("*.nbi")).write_bytes(b"")
    with monkeypatch.context() as full:
        fill_the_disk(full, ".nbc")
        assert compiles(fresh(), 0.5)
    assert compiles(fresh(), 0.5)


def test_a_folder_in_a_files_place_is_done_without(fresh, tmp_path):
    compiles(fresh())
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    assert compiles(fresh())


def test_numbas_own_folder_stands_in_and_follows_the_source(fresh, tmp_path, monkeypatch):
    (tmp_path / "cache").write_text("not a folder")
    assert compiles(fresh()) and not compiles(fresh())
    monkeypatch.setattr(cache, "_edition", lambda: "second")
    assert compiles(fresh())


def test_with_no_folder_at_all_it_runs_and_says_so(fresh, tmp_path, monkeypatch, capsys):
    def closed(_):
        raise OSError(errno.EROFS, "Read-only file system")

    monkeypatch.setattr("numba.core.caching._CacheLocator.ensure_cache_path", closed)
    with explaining_compilation():
        assert compiles(fresh())
    assert f"Cannot keep the kernels in {tmp_path / 'cache'}" in capsys.readouterr().err
