"""An output that cannot be written is refused before any input is read."""

import pytest

COMMANDS = {
    "compare missing --lang en --report": "out.html",
    "compare missing --lang en --plots": "plots",
    "align missing --lang en -o": "grids",
    "build missing --lang en -o": "voice.duckdb",
    "predict --file missing --lang en -o": "out.json",
    "predict --aligned missing --lang en --format csv --out-dir": "tables",
    "info missing --plot": "voice.png",
    "export missing --level word -o": "words.csv",
    "overlay missing -o": "figure.png",
    "prune missing -o": "small.duckdb",
    "demo -o": "demo",
}


@pytest.mark.parametrize("obstacle", ["under a file", "the other kind", "too long"])
@pytest.mark.parametrize(("command", "name"), COMMANDS.items())
def test_the_output_is_blamed_first(run, tmp_path, monkeypatch, command, name, obstacle):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "blocked").touch()
    output = {"under a file": f"blocked/{name}", "too long": "blocked" * 50 + name}.get(obstacle)
    if output is None:
        output = f"blocked-{name}"
        (tmp_path / output).mkdir() if "." in name else (tmp_path / output).touch()
    outcome = run(*command.split(), output)
    assert (outcome.code, outcome.err.count("\n")) == (1, 1)
    assert "blocked" in outcome.err and "missing" not in outcome.err
