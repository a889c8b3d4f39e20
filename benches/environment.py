"""The virtual environment of the benchmarks' scripts: target/venv, or $MOA_VENV."""

import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]


def enter(requirements):
    """Goes on in its Python. `requirements` maps each module to what is installed from PyPI if any is missing."""
    home = Path(os.environ.get("MOA_VENV", ROOT / "target/venv")).resolve()
    python = home / "bin/python"
    if not python.exists():
        venv.create(home, with_pip=True)
    if subprocess.run([python, "-c", f"import {', '.join(requirements)}"], capture_output=True).returncode:
        if subprocess.run([python, "-m", "pip", "install", "--quiet", *requirements.values()]).returncode:
            sys.exit(f"could not install {', '.join(requirements.values())} into {home}")
    if Path(sys.prefix).resolve() != home:
        os.execv(python, [python, *sys.argv])
