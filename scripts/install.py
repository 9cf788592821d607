"""Install the checkout into .venv, for the Makefile: `python3 scripts/install.py [EXTRA ...]`.

uv is several times faster than pip, but does not read pip's settings, which may name a mirror or a CPU build of
torch. So they are handed over. Where they cannot be, or uv fails, pip does the work.
"""

import ast
import compileall
import os
import subprocess
import sys
import venv
from pathlib import Path

PYTHON = ".venv/bin/python"
PIP = [PYTHON, "-m", "pip", "--disable-pip-version-check"]
FLAGS = ("index-url", "extra-index-url", "find-links", "constraint", "trusted-host")  # the same in uv
VARIABLES = {"cert": "SSL_CERT_FILE", "client-cert": "SSL_CLIENT_CERT", "proxy": "ALL_PROXY"}
# These have no bearing on what is installed, or from where.
IDLE = (
    "break-system-packages cache-dir default-timeout disable-pip-version-check no-cache-dir no-color no-input "
    "progress-bar quiet require-virtualenv retries root-user-action timeout"
)


def pip_listing(pip):
    """A quiet pip would print nothing. The environment overrides `quiet` in its files too."""
    return subprocess.check_output([*pip, "config", "list"], text=True, env=os.environ | {"PIP_QUIET": "0"})


def pip_settings(listing):
    """From the output of `pip config list`. The environment overrides [install], and that [global]."""
    lines = [line.partition("=") for line in listing.splitlines()]
    return {
        name.removeprefix(section): ast.literal_eval(value)
        for section in ("global.", "install.", ":env:.")
        for name, _, value in lines
        if name.startswith(section)
    }


def for_uv(settings):
    """Its flags and environment variables, or None if it cannot follow a setting."""
    if settings.keys() - {*FLAGS, *VARIABLES, *IDLE.split()}:
        return None
    flags = [f"--{name}={value}" for name in FLAGS for value in settings.get(name, "").split()]
    variables = {variable: settings[name] for name, variable in VARIABLES.items() if name in settings}
    return [*flags, "--index-strategy=unsafe-best-match"], variables  # which is how pip treats several indexes


def main(extras):
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("trainctl needs Python 3.11 or newer: make PYTHON=python3.11 ...")
    if not Path(PYTHON).with_name("pip").exists():
        venv.create(".venv", with_pip=True, symlinks=True)
    install = ["install", "--quiet", "-c", "constraints.txt"]
    checkout = ["-e", f".[{','.join(extras)}]" if extras else "."]
    uv = for_uv(pip_settings(pip_listing(PIP)))
    if uv and subprocess.call([*PIP, *install, "--only-binary=uv", "uv"]) == 0:
        flags, variables = uv
        flags += ["--compile-bytecode"] * bool(extras)  # `make run` compiles only what it imports
        command = [PYTHON, "-m", "uv", "pip", *install, *checkout, "--python", PYTHON, *flags]
        if subprocess.call(command, env=os.environ | variables) == 0:
            return 0
        print("uv failed, so pip takes over.", flush=True)
    return subprocess.call([*PIP, *install, *checkout])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]) or not compileall.compile_dir("trainctl", quiet=1))
