"""Sphinx's settings. `make docs` reads from the repository's root, where the links also work."""

import shutil

from sphinx.application import Sphinx

# The root of the repository is the package, which pyright cannot follow.
import entoa  # pyright: ignore[reportMissingImports]

CONTENTS = {
    "Start": "tutorial glossary ../CHANGELOG",
    "Build a voice": "building recording corpora aligning comparing adding-a-language galician",
    "Drive a synthesiser": "synthesisers ssml languages outputs",
    "Study a corpus": "tutorial-study studying annotating database",
    "Teach": "teaching studio listening kiel ipo mingus",
    "Look up": "commands api model figures references",
    "Change the code": "architecture ../CONTRIBUTING",
    "Credits": "../corpora/voices/README ../corpora/demo/README",
}

project = html_title = "entoa"
release = entoa.__version__
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
root_doc = "README"
include_patterns = ["*.md", "docs/*.md", "corpora/*/README.md"]
exclude_patterns = [".*", "build"]

myst_heading_anchors = 4
smartquotes = False
autodoc_typehints = "description"
autodoc_typehints_description_target = "documented_params"
default_role = "literal"  # docstrings mark code as Markdown does
autodoc_member_order = "bysource"
python_maximum_signature_line_length = 88
toc_object_entries_show_parents = "hide"

html_theme = "furo"
html_copy_source = html_show_copyright = False


def add_contents(_: Sphinx, page: str, source: list[str]) -> None:
    """Give the README the site's contents, which a git host would show as code."""
    if page == root_doc:
        for caption, names in CONTENTS.items():
            pages = "\n".join(f"docs/{name}" for name in names.split())
            source[0] += f"\n```{{toctree}}\n:hidden:\n:caption: {caption}\n\n{pages}\n```\n"


def add_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        shutil.copy(app.outdir / f"{root_doc}.html", app.outdir / "index.html")


def setup(app: Sphinx) -> None:
    app.connect("source-read", add_contents)
    app.connect("build-finished", add_index)
