"""Install this checkout on a Windows Python under Wine, and run `try_on_windows.py` there.

    sudo apt-get install locales wine wine64 gcc-mingw-w64-x86-64-win32
    python scripts/under_wine.py [CHECK ...]

It needs `uv` and `micromamba` on the path. conda-forge's Python, the locked wheels and Wine's
prefix take 3 GB, and are kept in `WYCENA_WINE` (default ~/.cache/wycena-wine) for the next run.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

ROOT = Path(__file__).resolve().parents[1]
KEPT = Path(os.environ.get("WYCENA_WINE", "~/.cache/wycena-wine")).expanduser().resolve()
PYTHON = KEPT / "python"
# As the README has it, and in a folder like a user's. Its python.exe only launches the real one.
VENV = KEPT / "Mój folder" / ".venv"
PACKAGES = VENV / "Lib" / "site-packages"
WINE = {
    "WINEPREFIX": str(KEPT / "prefix"),
    "WINEDEBUG": "-all",
    # No prompts to download Mono and Gecko, and no debugger to wait for after a crash.
    # NumPy needs Microsoft's C library, which comes with this Python: Wine's lacks `creal`.
    "WINEDLLOVERRIDES": "mscoree,mshtml,winedbg.exe=;ucrtbase=n,b",
    # Polish Windows: code page 1250.
    "LC_ALL": "pl_PL.UTF-8",
    "LOCPATH": str(KEPT),
    "WYCENA_SHARE": r"\\biuro\dane",
}

# Wine 8 lacks this function, which Rust's libraries call.
_RANDOM = """
#include <windows.h>
BOOLEAN NTAPI SystemFunction036(PVOID, ULONG);
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE data, SIZE_T size) {
    return SystemFunction036(data, size);
}
"""


def run(*words: object) -> str:
    line = [str(word) for word in words]
    return subprocess.run(line, cwd=ROOT, check=True, stdout=subprocess.PIPE, text=True).stdout


def windows_python(*words: object, folder: Path = VENV / "Scripts") -> int:
    """Through pipes: Wine cannot hand a Windows program every kind of stream."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "PREFECT_"))}
    line = ["wine", str(folder / "python.exe"), "-u", *map(str, words)]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with subprocess.Popen(line, env=inherited | WINE, cwd=KEPT, **pipes) as process:
        for printed in process.stdout:
            print(printed.decode("utf-8", "replace").rstrip(), flush=True)
    return process.returncode


def install_python_and_wheels() -> None:
    locked = run("uv", "export", "--frozen", "--no-dev", "--no-emit-project", "--no-header")
    installed = PYTHON / "requirements.txt"
    if installed.exists() and installed.read_text() == locked:
        return
    for folder in (PYTHON, VENV):
        shutil.rmtree(folder, ignore_errors=True)
    create = ("micromamba", "create", "--quiet", "--yes", "--platform", "win-64")
    create += ("--override-channels", "--channel", "conda-forge")
    run(*create, "--prefix", PYTHON, "python=3.11")
    # micromamba puts pip where Linux would have it, and Wine would take lib for Lib.
    shutil.rmtree(PYTHON / "lib")
    if status := windows_python("-m", "venv", "--without-pip", VENV, folder=PYTHON):
        sys.exit(status)
    install = ("uv", "pip", "install", "--quiet", "--no-deps", "--link-mode", "copy")
    install += ("--python-platform", "x86_64-pc-windows-msvc", "--python-version", "3.11")
    (wanted := PYTHON / "wanted.txt").write_text(locked)
    run(*install, "--target", PACKAGES, "--requirements", wanted)
    run(*install, "--target", PACKAGES, "pip")
    (source := PYTHON / "bcryptprimitives.c").write_text(_RANDOM)
    run("x86_64-w64-mingw32-gcc", "-shared", "-o", source.with_suffix(".dll"), source, "-ladvapi32")
    wanted.rename(installed)


def install_wycena() -> int:
    """By Windows' own pip, which makes wycena.exe."""
    with TemporaryDirectory() as scratch:
        run("uv", "build", "--quiet", "--wheel", "--out-dir", scratch)
        [wheel] = Path(scratch).glob("*.whl")
        flags = ("--quiet", "--no-index", "--no-deps", "--force-reinstall", "--no-compile")
        return windows_python("-m", "pip", "install", *flags, "--no-warn-script-location", wheel)


def main(checks: list[str]) -> int:
    for tool in ("uv", "micromamba", "localedef", "wine", "x86_64-w64-mingw32-gcc"):
        if not shutil.which(tool):
            sys.exit(f"{tool} is not on the path.\n\n{__doc__}")
    KEPT.mkdir(parents=True, exist_ok=True)
    run("localedef", "-i", "pl_PL", "-f", "UTF-8", KEPT / WINE["LC_ALL"])
    install_python_and_wheels()
    # A local folder that Windows programs take for a network drive.
    (KEPT / "prefix/dosdevices/unc/biuro/dane").mkdir(parents=True, exist_ok=True)
    return install_wycena() or windows_python(ROOT / "scripts" / "try_on_windows.py", *checks)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
