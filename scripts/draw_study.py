"""Draw the picture of docs/tutorial-study.md, on the corpus that its first example makes."""

import re
import tempfile
from contextlib import chdir
from pathlib import Path

import entoa
from entoa.engine.overlay import overlay
from entoa.render.pictures.groups import to_bytes

DOCS = Path(__file__).resolve().parents[1] / "docs"
SCREEN_DPI = 140

if __name__ == "__main__":
    page = (DOCS / "tutorial-study.md").read_text(encoding="utf-8")
    with tempfile.TemporaryDirectory() as scratch, chdir(scratch):
        exec(re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0])
        voice = entoa.build("corpus", "allison.duckdb", language="en")
        endings = overlay(voice.path, "tonic_group", {"tonic_group_from_end": 0}, "kind", "accent")
    (DOCS / "images/study-endings.png").write_bytes(to_bytes(endings, "png", SCREEN_DPI))
