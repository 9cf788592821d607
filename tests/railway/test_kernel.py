import os
import shutil
import subprocess
import sys
from pathlib import Path

import numba
import pytest

from trainctl.railway import kernel
from trainctl.runs.compiling import NOTICE, announcing_compilation

CALLEE = "from trainctl.railway.kernel import kernel\n@kernel\ndef value(): return {}\n"
CALLER = """from trainctl.railway import callee
from trainctl.railway.kernel import kernel
@kernel
def twice(): return 2 * callee.value()
"""
TWICE = "from trainctl.railway.caller import twice; print(twice())"


@pytest.mark.parametrize(("home", "cache"), [("home", "home/.cache/trainctl"), ("blocked/home", "tmp")])
@pytest.mark.slow
def test_a_read_only_install_caches_elsewhere_and_follows_an_upgrade(tmp_path, home, cache):
    """A file in a folder's place blocks even root."""
    package = tmp_path / "trainctl/railway"
    package.mkdir(parents=True)
    (tmp_path / "tmp").mkdir()
    for name in ("trainctl/__init__.py", "trainctl/__pycache__", "trainctl/railway/__init__.py", "blocked"):
        (tmp_path / name).touch()
    (package / "__pycache__").touch()
    shutil.copy(kernel.__file__, package)
    (package / "caller.py").write_text(CALLER)
    environment = {name: value for name, value in os.environ.items() if "CACHE" not in name}
    environment |= {"HOME": str(tmp_path / home), "TMPDIR": str(tmp_path / "tmp")}
    for value in (1, 2):
        (package / "callee.py").write_text(CALLEE.format(value))
        command = [sys.executable, "-c", TWICE]
        assert subprocess.check_output(command, cwd=tmp_path, env=environment, text=True) == f"{2 * value}\n"
    assert list(Path(tmp_path, cache).rglob("*.nbi"))


def test_an_edit_after_an_import_does_not_store_the_old_code_as_the_new(tmp_path):
    package = tmp_path / "trainctl/railway"
    package.mkdir(parents=True)
    (tmp_path / "trainctl/__init__.py").touch()
    shutil.copy(kernel.__file__, package)
    (package / "units.py").write_text("VALUE = 1")
    (package / "callee.py").write_text("from trainctl.railway.units import VALUE\n" + CALLEE.format("VALUE"))
    (package / "caller.py").write_text(CALLER)
    code = f"from trainctl.railway import units; open(units.__file__, 'w').write('VALUE = 20'); {TWICE}; "
    code += "print(sum(twice.stats.cache_hits.values()))"
    outputs = [subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True) for _ in range(3)]
    assert outputs == ["2\n0\n", "40\n0\n", "40\n1\n"]


def test_a_compilation_is_announced_once_and_a_compiled_kernel_not_at_all(capfd):
    def fresh(value):
        return value + 1

    fresh.__module__ = "trainctl.railway.forces"
    compiled = numba.njit(fresh)
    for expected in (f"{NOTICE}\n", ""):
        with announcing_compilation():
            compiled(1), compiled(1.0)
        assert capfd.readouterr().out == expected
