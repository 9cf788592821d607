"""Headless Chromium, which can reach nothing but loopback."""

import os
import shutil
import subprocess

CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = (
    "--headless --disable-gpu --disable-quic --no-first-run --disable-background-networking --disable-sync "
    "--disable-component-update --no-proxy-server --window-size=1366,768 --virtual-time-budget=20000"
)


def rendered(link, folder):
    """The page's HTML once its scripts have run. Its first screen is saved as screen.png in `folder`."""
    flags = [*FLAGS.split(), "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"]
    flags += [f"--user-data-dir={folder}/profile", f"--screenshot={folder}/screen.png", "--dump-dom"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)  # or it refuses to start
    return subprocess.run([CHROMIUM, *flags, link], capture_output=True, text=True, check=True, timeout=180).stdout
