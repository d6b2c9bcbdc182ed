"""The report that `build` prints."""

from pathlib import Path

from entoa.ingest.report import Note, Report
from entoa.render.terminal.corpus import describe


def test_a_note_that_many_share_is_said_once_and_hides_no_other():
    ids = [f"take{number:02}" for number in range(30)]
    notes = [*(Note(name, "it hums") for name in ids), Note("take29", "it leaps")]
    report = Report(Path("corpus"), "general", tuple(ids), 60.0, ("",), (), tuple(notes))
    assert describe(report, most=5).splitlines()[:3] == [
        "Used, with a note:",
        "  take00 and 29 more: it hums",
        "  take29: it leaps",
    ]
