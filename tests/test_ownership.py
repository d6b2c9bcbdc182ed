"""No command, and no function, replaces an input or an output that the user has changed."""

import json
import os
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import soundfile
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from speech import RATE, record, sentences, tier

import entoa
from entoa import db, ledger
from entoa.ingest.labels.writing import to_textgrid
from entoa.language import Lexicon
from entoa.render import FORMATS

pytestmark = pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")

TAKE = ["corpus/take.wav", "corpus/take.TextGrid", "corpus/take.json", "corpus/metadata.csv"]
TRACK = "pitch/take.PitchTier"
UNPICKED = ["corpus/other.wav", "corpus/other.txt"]
CORPUS = [*TAKE, *UNPICKED, "ids.txt", "lexicon.tsv"]
READING = "--lang en --only ids.txt --lexicon lexicon.tsv"
PREDICT = "predict --voice voice.duckdb --lexicon lexicon.tsv --tunes tunes.tsv"
MODEL = ["voice.duckdb", "lexicon.tsv"]
COMPARE = f"compare corpus --voice voice.duckdb {READING}"
# Each command, the files that it may be asked to write, and its inputs.
FILE = [f"out/result.{format}" for format in FORMATS]
NAMED = [f"out/take.{format}" for format in FORMATS]
FOLDER = "--out-dir out --format {format}"
COMMANDS = [
    ("annotate corpus/take.wav -o {path}", FILE, TAKE),
    (f"annotate corpus/take.wav {READING} -o {{path}}", FILE, [*TAKE, "ids.txt", "lexicon.tsv"]),
    (
        "annotate corpus/take.wav --lang en --transcript text.txt -o {path}",
        FILE,
        [*TAKE, "text.txt"],
    ),
    ("annotate corpus/take.wav --pitch-dir pitch -o {path}", FILE, [TRACK]),
    (f"annotate corpus {READING} {FOLDER}", NAMED, CORPUS),
    (f"annotate corpus --only ids.txt {FOLDER}", NAMED, [*TAKE, *UNPICKED, "ids.txt"]),
    (f"{PREDICT} Hello. -o {{path}}", FILE, [*MODEL, "tunes.tsv"]),
    (f"{PREDICT} Hello. --variants 2 {FOLDER}", [f"out/0001-2.{f}" for f in FORMATS], MODEL),
    (f"{PREDICT} --file text.txt -o {{path}}", FILE, ["text.txt", *MODEL]),
    (f"{PREDICT} --document text.txt {FOLDER}", [f"out/text.{f}" for f in FORMATS], ["text.txt"]),
    (f"{PREDICT} Hello. --piper p.onnx -o {{path}}", ["out/a.wav"], ["p.onnx", "p.onnx.json"]),
    (f"{PREDICT} Hello. --recording corpus/take.wav -o {{path}}", FILE, TAKE),
    (f"{PREDICT} --aligned corpus --only ids.txt {FOLDER}", NAMED, [*CORPUS, "voice.duckdb"]),
    ("compare corpus/take.wav --lang en -o {path}", ["out/a.png", "out/a.svg"], TAKE),
    (f"{COMPARE} --report {{path}}", ["out/a.html"], [*CORPUS, "voice.duckdb"]),
    (f"{COMPARE} --listening-test {{path}}", ["out/a.html"], [*CORPUS, "voice.duckdb"]),
    (f"{COMPARE} --plots out", ["out/take.png"], [*CORPUS, "voice.duckdb"]),
    (f"align corpus {READING} -o out --overwrite", ["out/take.TextGrid"], [TAKE[0], *CORPUS[2:]]),
    (
        f"build corpus {READING} --tunes tunes.tsv -o {{path}}",
        ["out/a.duckdb"],
        [*CORPUS, "tunes.tsv"],
    ),
    ("prune voice.duckdb -o {path}", ["out/a.duckdb"], ["voice.duckdb"]),
    ("export voice.duckdb --level word -o {path}", ["out/a.csv", "out/a.parquet"], MODEL[:1]),
    ("overlay voice.duckdb -o {path}", ["out/a.png", "out/a.pdf"], MODEL[:1]),
    ("info voice.duckdb --plot {path}", ["out/a.png", "out/a.svg"], ["voice.duckdb"]),
]


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A user's folder with every kind of input, none of which entoa wrote."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ENTOA_CACHE", str(tmp_path / ".cache"))
    first, second = sentences()[:2]
    _, length = record(Path("corpus/take.wav"), [first])
    record(Path("corpus/other.wav"), [second], second.text)
    texts = {
        "corpus/take.TextGrid": to_textgrid([first], float(length)),
        "corpus/take.json": json.dumps({"segments": [{"text": first.text}]}),
        "corpus/metadata.csv": f"take|{first.text}\n",
        "text.txt": first.text,
        "ids.txt": "take\n",
        TRACK: 'File type = "ooTextFile"\nObject class = "PitchTier"\n0 1 1 0.5 200\n',
        "tunes.tsv": "modality anchor level lift\ncommand end -0.5 -\n",
        "lexicon.tsv": "entoa\tɛnˈtoʊə\n",
        "p.onnx": "weights",
        "p.onnx.json": "{}",
    }
    Path("pitch").mkdir()
    for name, text in texts.items():
        Path(name).write_text(text, encoding="utf-8")
    shutil.copyfile(entoa.Voice.bundled("en").path, "voice.duckdb")
    # Opening the voice for each of hundreds of refusals would take a minute.
    monkeypatch.setattr(db, "read_knowledge", cache(db.read_knowledge))
    Path("out").mkdir()
    return tmp_path


@pytest.fixture
def take(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("ENTOA_CACHE", str(tmp_path / ".cache"))
    record(tmp_path / "take.wav", sentences()[:1], sentences()[0].text)
    return Path("take.wav")


def contents():
    files = (path for path in Path().rglob("*") if path.parts[0] != ".cache")
    return {path: path.read_bytes() for path in files if path.is_file()}


def refused(run, *arguments):
    before = contents()
    outcome = run(*arguments)
    assert (outcome.code, contents() == before) == (1, True), (arguments, outcome.err)
    assert "left as it is" in outcome.err, (arguments, outcome.err)
    return outcome.err


@pytest.mark.parametrize(("command", "outputs", "inputs"), COMMANDS, ids=[c[0] for c in COMMANDS])
def test_no_command_writes_any_format_over_any_input(run, home, command, outputs, inputs):
    for output in map(Path, outputs):
        for source in inputs:
            output.symlink_to(home / source)
            refused(run, *command.format(path=output, format=output.suffix[1:]).split())
            output.unlink()


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(
    source=st.sampled_from(TAKE),
    way=st.sampled_from(["corpus", "./corpus/../corpus", "out/../corpus", "linked", "hard"]),
    absolute=st.booleans(),
)
def test_an_input_is_known_however_its_path_is_spelt(run, home, source, way, absolute):
    if not Path("linked").exists():
        Path("linked").symlink_to("corpus")
        shutil.copytree("corpus", "hard", copy_function=os.link)
    target = Path(home if absolute else "", way, Path(source).name)
    refused(run, "annotate", "corpus/take.wav", "-o", target)


def test_a_result_is_not_saved_over_what_it_was_made_from(home):
    before = contents()
    annotated = entoa.annotate("corpus/take.wav")
    made_from = [
        (annotated, TAKE),
        (entoa.annotate_many("corpus", only="ids.txt")["take"], [*TAKE, *UNPICKED, "ids.txt"]),
        (entoa.predict("Hello.", voice="voice.duckdb", lexicon="lexicon.tsv").shifted(1), MODEL),
        (entoa.predict("Ja.", language="de", model="kiel", lexicon="lexicon.tsv"), MODEL[1:]),
        (entoa.predict("Hi.", language="en", lexicon=Lexicon.read("lexicon.tsv")), MODEL[1:]),
        (entoa.predict(sentences()[0].text, language="en", recording=annotated), TAKE),
    ]
    for result, inputs in made_from:
        for source in inputs:
            with pytest.raises(entoa.EntoaError, match="is an input"):
                result.save(source, format="csv")
    comparison = entoa.compare("voice.duckdb", "corpus", only="ids.txt", jobs=1)
    for name, save in [
        ("out/take.png", comparison.save_figure),
        ("out/take.png", lambda _: comparison.save_plots("out")),
        ("out/a.html", comparison.save_report),
        ("out/a.html", comparison.save_listening_test),
    ]:
        Path(name).symlink_to(home / "corpus/other.txt")
        with pytest.raises(entoa.EntoaError, match="is an input"):
            save(name)
        Path(name).unlink()
    assert contents() == before


def test_a_file_that_only_another_result_was_made_from_may_be_written(take):
    entoa.annotate(take)
    entoa.predict("Hello.", language="en").save("take.txt", format="csv")
    assert Path("take.txt").read_text(encoding="utf-8").startswith("phone,")


@pytest.mark.parametrize("output", ["take.TextGrid", "take.csv", "take.json", "melody.PitchTier"])
def test_an_output_is_replaced_until_the_user_changes_it(run, take, output):
    command = ("annotate", take, "--lang", "en", "-o", output)
    assert [run(*command)[::2] for _ in range(2)] == [(0, "")] * 2
    with Path(output).open("a") as file:
        file.write("\n")
    assert "changed since entoa wrote it" in refused(run, *command)
    Path(output).unlink()
    assert run(*command).code == 0


def test_one_changed_output_stops_them_all(run, take):
    Path("lines.txt").write_text("One.\nTwo.\n")
    command = (
        "predict",
        "--file",
        "lines.txt",
        "--lang",
        "en",
        "--out-dir",
        "o",
        "--format",
        "csv",
    )
    run(*command)
    Path("o/0001.csv").unlink()
    Path("o/0002.csv").write_text("mine")
    refused(run, *command)


@pytest.mark.parametrize("content", ["", "something else"])
def test_a_file_that_is_no_input_and_was_never_ours_is_replaced(run, take, content):
    Path("result.csv").write_text(content)
    assert run("annotate", take, "-o", "result.csv").code == 0
    assert Path("result.csv").read_text().startswith("time,f0,tone")


def test_one_commands_labels_are_not_replaced_by_another(run, take):
    run("align", ".", "--lang", "en", "-o", ".")
    refused(run, "annotate", take, "-o", "take.TextGrid")


def test_overwriting_spares_a_textgrid_that_holds_the_users_text(run, take):
    command = ("align", ".", "--lang", "en", "-o", ".", "--overwrite")
    run(*command)
    Path("take.txt").unlink()
    assert run(*command).code == 0
    with Path("take.TextGrid").open("a") as file:
        file.write("\n")
    refused(run, *command)
    Path("take.txt").write_text(sentences()[0].text)
    assert run(*command).code == 0


def test_without_a_ledger_a_run_works_and_replaces_no_labels(run, take, monkeypatch):
    monkeypatch.setenv("ENTOA_CACHE", "take.txt/cache")
    assert [run("annotate", take, "-o", "take.csv").code for _ in range(2)] == [0, 0]
    assert run("annotate", take, "-o", "take.TextGrid").code == 0
    refused(run, "annotate", take, "-o", "take.TextGrid")


def test_the_ledger_forgets_its_oldest_records_and_outlives_damage(take, monkeypatch):
    monkeypatch.setattr(ledger, "MOST_RECORDS", 2)
    Path(".cache").mkdir()
    Path(".cache/outputs.sqlite").write_text("damaged" * 100)
    for name in "abcd":
        ledger.add(Path(name), ledger.LedgerRecord(name, "predict", ""))
    assert [name for name in "abcd" if ledger.written_at(Path(name))] == ["c", "d"]


@pytest.mark.parametrize("language", [(), ("--lang", "en")])
def test_our_results_are_never_taken_for_transcripts(run, take, monkeypatch, language):
    for output in ("take.csv", "take.json"):
        assert run("annotate", take, *language, "-o", output).code == 0
    assert run("annotate", ".", *language, "-o", "all.csv").code == 0
    assert run("annotate", take, "-o", "take.TextGrid").code == 0
    monkeypatch.setenv("ENTOA_CACHE", ".another")
    for source in (take, "."):
        outcome = run("annotate", source, "--lang", "en", "--json")
        assert json.loads(outcome.out)["text"] == sentences()[0].text
        assert "take." not in outcome.err and "all.csv" not in outcome.err
    Path("take.txt").unlink()
    assert "no text was found" in run("annotate", take, "--lang", "en").err


def test_a_predictions_textgrid_gives_its_words_and_not_its_modality(run, take):
    Path("take.txt").unlink()
    run("predict", sentences()[0].text, "--lang", "en", "--recording", take, "-o", "take.TextGrid")
    words = [word.text for word in entoa.annotate(take, language="en").utterance.words]
    assert words == [word.label for word in tier(Path("take.TextGrid"), "words")]


@pytest.mark.parametrize("command", ["annotate take.wav -o take.TextGrid", "align . -o ."])
def test_our_times_are_not_reused_when_the_audio_has_changed(run, take, command):
    run(*command.split(), "--lang", "en")
    start = tier(Path("take.TextGrid"), "words")[1].start
    samples, _ = soundfile.read(take)
    soundfile.write(take, np.roll(samples, round(0.3 * RATE)), RATE)
    with pytest.warns(entoa.EntoaWarning, match="other audio, so its times were not used"):
        spoken = entoa.annotate(take, language="en")
    assert spoken.utterance.words[1].start == pytest.approx(start + 0.3, abs=0.05)
    with Path("take.TextGrid").open("a") as file:
        file.write("\n")
    assert "other audio, and its times were used" in run("annotate", take, "--lang", "en").err


def test_without_a_ledger_the_length_tells_that_the_audio_has_changed(run, take, monkeypatch):
    run("annotate", take, "--lang", "en", "-o", "take.TextGrid")
    monkeypatch.setenv("ENTOA_CACHE", ".another")
    record(take.absolute(), sentences()[:1], pause=1.0)
    assert "other audio" in run("annotate", take, "--lang", "en").err
