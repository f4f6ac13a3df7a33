"""Build .venv from a file of pinned versions. Called by setup.sh; needs only the standard library."""

import fcntl
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"


def wanted(pins: str) -> bytes:
    return (ROOT / "pyproject.toml").read_bytes() + (ROOT / pins).read_bytes()


def build(pins: str) -> None:
    python, checkout, stamp = VENV / "bin/python", VENV / "checkout", VENV / f"{pins}.installed"
    # A virtual environment holds absolute paths, so a moved or copied checkout needs a new one.
    if not (python.exists() and checkout.exists() and checkout.read_text() == f"{ROOT}\n"):
        venv.create(VENV, clear=True, symlinks=True, with_pip=True)
        checkout.write_text(f"{ROOT}\n")
    elif stamp.exists() and stamp.read_bytes() == wanted(pins):
        return
    print(f"Installing {pins} into {VENV} ...", flush=True)
    install = [str(python), "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-deps"]
    subprocess.run([*install, "-r", str(ROOT / pins), "-e", str(ROOT)], check=True)
    # With PYTHONDONTWRITEBYTECODE set, every start would otherwise compile the source anew.
    sources = [str(ROOT / folder) for folder in ("api", "checker", "cli", "kb")]
    subprocess.run([str(python), "-m", "compileall", "-q", *sources], check=False)
    for installed in {pins, "requirements.txt"}:  # the developers' pins include those for running
        (VENV / f"{installed}.installed").write_bytes(wanted(installed))


if __name__ == "__main__":
    with Path(__file__).open() as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)  # two first runs at once must not build over each other
        try:
            build(sys.argv[1])
        except (OSError, subprocess.CalledProcessError) as error:
            sys.exit(f"Could not set up {VENV}: {error}\nCheck the network and the folder's permissions.")
