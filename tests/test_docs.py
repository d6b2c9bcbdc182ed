"""Every `console` and `python` example of the manual runs, page by page, in an empty folder.

So does every `r` example, where R is installed. `make docs` checks the links.
"""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import entoa

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^```(\w+)\n(.*?)^```", re.MULTILINE | re.DOTALL)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*(?:\n> .*)*)", re.MULTILINE)
DECIMAL = re.compile(r"([+-]?\d+\.\d+)")


def examples(page):
    """A page's examples as one program, so that each can build on those before it."""
    lines = []
    for kind, code in BLOCK.findall(page.read_text()):
        if kind == "python":
            lines.append(code)
        if kind == "r" and shutil.which("Rscript"):
            script = ["Rscript", "-e", code]
            lines.append(f"import subprocess; subprocess.run({script!r}, check=True)")
        for command in COMMAND.findall(code) if kind == "console" else ():
            shell = ["bash", "-o", "pipefail", "-c", command.replace("\n> ", "\n")]
            lines.append(f"import subprocess; subprocess.run({shell!r}, check=True)")
    return "\n".join(lines)


def shown_output(page):
    """What a page shows under its commands. `…` stands for lines that it leaves out."""
    blocks = (code for kind, code in BLOCK.findall(page.read_text()) if kind == "console")
    return lines_of("\n".join(COMMAND.sub("", code) for code in blocks)) - {"", "…"}


def lines_of(text):
    return {" ".join(line.split()) for line in text.splitlines()}


def alike(shown, printed):
    """A figure's last digit may differ a little between processors."""
    ours, theirs = DECIMAL.split(shown), DECIMAL.split(printed)
    return ours[::2] == theirs[::2] and all(
        abs(int(one.replace(".", "")) - int(other.replace(".", ""))) <= 2
        for one, other in zip(ours[1::2], theirs[1::2], strict=True)
    )


@pytest.mark.parametrize("page", [*filter(examples, PAGES)], ids=lambda page: page.name)
def test_the_examples_run_and_print_what_is_shown(page, tmp_path):
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    command, environment = [sys.executable, "-c", examples(page)], os.environ | {"PATH": path}
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    printed = lines_of(done.stdout)
    missing = [one for one in shown_output(page) if not any(alike(one, line) for line in printed)]
    assert not missing, done.stdout


def test_the_api_reference_has_every_exported_name():
    listed = re.findall(r"^\.\. auto\w+:: entoa\.(\w+)", (ROOT / "docs/api.md").read_text(), re.M)
    assert set(entoa.__all__) <= set(listed)
