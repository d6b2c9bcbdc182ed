"""What worked in a release still works. Additions are free. `released/` describes each."""

import gzip
import inspect
import json
import re
import shutil
import subprocess
import sys
import tomllib
from importlib.resources import files
from operator import attrgetter
from pathlib import Path

import duckdb
import httpx
import numpy as np
import pytest
import soundfile

import entoa
from entoa.engine.models import MODELS, model_named
from entoa.ingest.cache import fingerprint
from entoa.language import Language, Lexicon

RELEASED = Path(__file__).parent / "released"
RELEASES = {
    path.stem: tomllib.loads(path.read_text(encoding="utf-8"))
    for path in sorted(RELEASED.glob("*.toml"))
}
DEMO = Path(str(files("entoa.corpora") / "demo"))
TEXT = "Please hold, and try again."
BAD_INPUT = 1  # and not 2, which is bad usage


each_release = pytest.mark.parametrize("release", RELEASES)


def cases(section):
    """Give a test the name and the content of each entry of this section, in every release."""
    entries = [
        pytest.param(name, released, id=f"{release}-{name}")
        for release, interface in RELEASES.items()
        for name, released in interface[section].items()
    ]
    return pytest.mark.parametrize(("name", "released"), entries)


def unpack(name, folder):
    path = folder / f"{name}.duckdb"
    path.write_bytes(gzip.decompress((RELEASED / f"{name}.duckdb.gz").read_bytes()))
    return path


def query(voice, sql):
    with duckdb.connect(voice, read_only=True) as connection:
        return connection.sql(sql).fetchall()


def keys(value, parent=""):
    """Every key of some JSON, as a path such as `words[].text`."""
    if isinstance(value, list):
        return {key for item in value for key in keys(item, f"{parent}[]")}
    if not isinstance(value, dict):
        return set()
    children = {f"{parent}.{key}".lstrip("."): child for key, child in value.items()}
    return {*children, *(key for path, child in children.items() for key in keys(child, path))}


def missing(released, present):
    return set(released.split()) - set(present)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The released voices, and a corpus new to them, with a fault and a note among its four."""
    folder = tmp_path_factory.mktemp("release")
    for release in RELEASES:
        unpack(f"{release}-full", folder)
        unpack(f"{release}-pruned", folder)
    (folder / "answers.csv").write_text("listener,trial,a,b,choice\nL1,1,x,y,a\nL2,1,x,y,b\n")
    (folder / "story.txt").write_text(f"{TEXT}\n\nGoodbye.")
    job = {"id": "hi", "text": "Hi.", "phones": ["HH", "AY1"], "durations": [0.1, 0.3]}
    (folder / "jobs.jsonl").write_text(json.dumps(job))
    corpus = folder / "corpus"
    corpus.mkdir()
    texts = {
        "vm-next": "Press 6 to play the next message.",
        "vm-rec-name": "After the tone say your name and then press the pound key.",
        "vm-review-urgent": "Press 4 to mark this message as urgent. ☃",
        "vm-whichbox": "To leave a message, please enter a mailbox number.",
    }
    for name, text in texts.items():
        shutil.copy(DEMO / f"audio/{name}.opus", corpus)
        shutil.copy(DEMO / f"textgrid/{name}.TextGrid", corpus)
        (corpus / f"{name}.txt").write_text(text, encoding="utf-8")
    (corpus / "vm-whichbox.opus").write_text("no sound")
    return folder


@pytest.fixture(scope="module")
def built(folder):
    """A voice that this version wrote."""
    with pytest.warns(entoa.EntoaWarning):
        return entoa.build(folder / "corpus", folder / "new.duckdb", language="en", jobs=1)


# Commands


@cases("commands")
def test_a_command_takes_its_flags(name, released, run):
    """An unknown flag, or a switch with a value, is refused before `--help` is heeded."""
    for flag in released["flags"]:
        outcome = run(name, *flag.split(), "--help")
        assert (outcome.code, "Usage" in outcome.out) == (0, True), flag


@cases("commands")
def test_a_command_needs_no_more_than_its_released_arguments(
    name, released, run, tmp_path, monkeypatch
):
    """Each usage names something unusable, so a command that understands it stops at once."""
    monkeypatch.chdir(tmp_path)
    Path("file").touch()
    for usage in released["usages"]:
        outcome = run(name, *usage.split())
        assert outcome.code == BAD_INPUT, outcome.err


@cases("json")
def test_json_keeps_its_keys(name, released, run, folder, monkeypatch):
    monkeypatch.chdir(folder)
    outcome = run(*released["command"], "--json")
    assert outcome.code == 0, outcome.err
    assert not missing(released["keys"], keys(json.loads(outcome.out.splitlines()[0])))


@each_release
def test_every_format_is_written_and_csv_keeps_its_columns(release, tmp_path):
    contour = entoa.predict("Hello.", language="en")
    for extension in RELEASES[release]["files"]["formats"].split():
        contour.save(path := tmp_path / f"hello.{extension}")
        assert path.stat().st_size
    header = (tmp_path / "hello.csv").read_text(encoding="utf-8-sig").splitlines()[0]
    assert not missing(RELEASES[release]["files"]["csv"], header.split(","))


def test_the_answers_that_the_listening_test_of_0_2_0_saved_are_counted(tmp_path):
    (tmp_path / "answers-L0a1b2c3d4e.csv").write_bytes(
        b"\xef\xbb\xbftest,listener,trial,utterance,a,b,choice\r\n"
        b"T0123456789,L0a1b2c3d4e,1,'=1,natural,guided,a\r\n"
        b'T0123456789,L0a1b2c3d4e,2,"u 2",guided,natural,none\r\n'
    )
    [pair] = entoa.tally(tmp_path).pairs.itertuples()
    assert (pair.first, pair.answers, pair.preference) == ("natural", 2, 0.75)


# Python


@each_release
def test_the_package_exports_its_names(release):
    assert not missing(RELEASES[release]["python"]["exported"], entoa.__all__)
    assert issubclass(entoa.EntoaError, Exception)
    assert issubclass(entoa.EntoaWarning, Warning)


@cases("signatures")
def test_a_function_takes_its_parameters(name, released):
    """In the released order, by name, with the same defaults, and with nothing more required."""
    signature = inspect.signature(attrgetter(name.removeprefix("entoa."))(entoa))
    positional, keywords = released["positional"].split(), released.get("keywords", "").split()
    bound = signature.bind(*positional, **{keyword: keyword for keyword in keywords})
    assert [bound.arguments.get(parameter) for parameter in positional] == positional
    signature.bind(**dict.fromkeys(released["required"].split()))
    for parameter, default in released.get("defaults", {}).items():
        assert signature.parameters[parameter].default == default, parameter


@each_release
def test_results_keep_their_attributes(release, folder):
    voice, corpus = entoa.Voice.open(folder / f"{release}-full.duckdb"), folder / "corpus"
    contour, utterance = voice.predict(TEXT), entoa.analyse(TEXT, "en")
    results = {
        "Voice": voice,
        "Prediction": contour,
        "Frames": contour.sample(),
        "Report": entoa.check(corpus, language="en", jobs=1),
        "Comparison": entoa.compare(voice, corpus, only=["vm-next"], jobs=1),
        "Tally": entoa.tally(folder / "answers.csv"),
        "Utterance": utterance,
        "Word": utterance.words[0],
        "Gender": entoa.language.Gender,
    }
    for name, attributes in RELEASES[release]["attributes"].items():
        assert not missing(attributes, dir(results[name])), name
    for name in results.keys() & entoa.__all__:
        assert isinstance(results[name], getattr(entoa, name))
    times, f0, voiced = contour.sample(0.01)
    assert (times[1], voiced.dtype) == (0.01, bool)
    assert f0 == pytest.approx(contour.at(times))


def test_every_way_to_predict_heeds_the_options(tmp_path):
    (tmp_path / "words.tsv").write_text("hold\tˈhuːld\n", encoding="utf-8")
    options = {
        "model": "paper",
        "language": "en",
        "lexicon": Lexicon.read(tmp_path / "words.tsv"),
        "modality": "exclamation",
        "pitch": 400,
        "span": 4,
        "sentence_level": False,
    }
    voice = entoa.Voice.bundled("en")
    for contour in (
        entoa.predict(TEXT, voice=voice, **options),
        voice.predict(TEXT, **options),
        *voice.predict_many([TEXT], **options),
        *voice.variants(TEXT, 1, **options),
    ):
        record = contour.to_dict(explain=True)
        assert record["model"] == "paper"
        assert record["phonic_groups"][0]["modality"] == "exclamation"
        assert "uː" in [phone["phone"] for phone in record["phones"]]
        assert "sentence" not in [step["level"] for step in record["explanation"]]
        assert np.median(contour.f0) == pytest.approx(400, rel=0.2)


def test_a_language_written_for_the_release_has_every_hook_called(tmp_path, monkeypatch):
    toy = shutil.copytree(RELEASED / "toy", tmp_path / "toy")
    monkeypatch.setenv("ENTOA_LANGUAGES", str(tmp_path))
    text = "Kuna li 5 shalaki tomu? Tomu li 2o shalaki 1984.\n\nLi shalaki tomu"
    command = [Path(sys.executable).with_name("entoa"), "analyse", text, "--lang", toy.name]
    done = subprocess.run(command, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    called = re.findall(r"^hook (\w+)", done.stderr, re.MULTILINE)
    for interface in RELEASES.values():
        assert not missing(interface["python"]["hooks"], dir(Language))
        assert not missing(interface["python"]["hooks"], called)


# HTTP


@pytest.fixture(scope="module")
def service():
    command = [Path(sys.executable).with_name("entoa"), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT) as server:
        try:
            address = re.search(rb"http://\S+", server.stdout.readline())[0].decode()
            with httpx.Client(base_url=address, timeout=60, trust_env=False) as client:
                yield client
        finally:
            server.terminate()


@cases("routes")
def test_a_route_takes_its_fields_and_answers_as_it_did(name, released, service):
    method, path = name.split()
    if "upload" in released:
        audio = (DEMO / released["upload"]).read_bytes()
        requests = [{"content": audio, "headers": {"Content-Type": "audio/ogg"}}]
    elif method == "POST":
        bodies = (body for one in RELEASES.values() for body in one["requests"].values())
        requests = [{"json": body} for body in bodies]
    else:
        requests = [{}]
    answered = set()
    for request in requests:
        response = service.request(method, path, params=released.get("query"), **request)
        assert response.status_code == 200, response.text
        assert response.headers["content-type"].startswith(released["type"])
        if "keys" in released:
            answered |= keys(response.json())
    assert not missing(released.get("keys", ""), answered)


def test_the_service_tells_of_warnings_and_refusals(service):
    warned = service.post("/v1/contour", json={"text": "Hello ☃.", "language": "en"})
    assert "☃" in json.loads(warned.headers["Entoa-Warnings"])[0]
    refused = service.post("/v1/contour", json={"text": "", "language": "en"})
    assert (refused.status_code, type(refused.json()["detail"])) == (422, str)


# Voices


@cases("columns")
def test_a_new_voice_has_the_documented_columns(name, released, built):
    columns = [row[0] for row in query(built.path, f"DESCRIBE {name}")]
    assert not missing(released, columns)


@each_release
def test_a_voice_of_each_released_format_is_kept_for_later_versions(release, folder):
    [(version,)] = query(folder / f"{release}-full.duckdb", "SELECT format_version FROM metadata")
    assert (RELEASED / f"format-{version}.duckdb.gz").exists()


@pytest.mark.parametrize("packed", sorted(RELEASED.glob("format-*")), ids=lambda path: path.name)
def test_a_voice_of_each_format_keeps_its_melody(packed, tmp_path):
    path = unpack(packed.name.partition(".")[0], tmp_path)
    for model in ("guided", "paper"):
        phones = entoa.predict("Casa come.", voice=path, model=model).to_dict()["phones"]
        vowels = np.array([phone["f0"] for phone in phones if phone["vowel"]])
        assert 12 * np.log2(vowels / 100) == pytest.approx([9, 6, 4, 0], abs=1.5)


@cases("voices")
def test_a_released_voice_opens_whole(name, released, run, folder):
    facts = json.loads(run("info", folder / f"{name}.duckdb", "--json").out)
    facts["faults"] = [fault["utterance"] for fault in facts["faults"]]
    for key, expected in released.items():
        present = facts[key]
        if isinstance(expected, dict):
            present = {part: present[part] for part in expected}
        assert present == expected, key


@cases("voices")
@pytest.mark.parametrize("model", ["guided", "paper"])
def test_a_released_voice_predicts_from_its_own_patterns(name, released, model, folder):
    path, limits = folder / f"{name}.duckdb", released["range"]
    contour = entoa.predict(TEXT, voice=path, model=model)
    assert limits["low"] < np.median(contour.f0) < limits["high"]
    steps = contour.to_dict(explain=True)["explanation"]
    used = {(step["source"], step["pattern"]) for step in steps if step["level"] == "tonic_group"}
    assert used
    assert used <= set(query(path, "SELECT utterance, id FROM tonic_groups"))


@cases("voices")
def test_a_released_voice_speaks_through_every_model(name, released, folder):
    """A model for another language borrows the voice's range."""
    voice, limits = entoa.Voice.open(folder / f"{name}.duckdb"), released["range"]
    for model in MODELS:
        language, *_ = model_named(model).languages or ["en"]
        contour = voice.predict(TEXT, model=model, language=language)
        assert contour.model == model
        assert limits["low"] < np.median(contour.f0) < limits["high"], model


@each_release
def test_a_released_voice_of_several_speakers_speaks_at_the_pitch_of_each(release, tmp_path):
    path = unpack(f"{release}-full", tmp_path)
    with duckdb.connect(path) as connection:
        connection.execute("""
            UPDATE utterances SET speaker = if(id < 'conf', 'ana', 'ben');
            UPDATE allophones SET semitones = semitones - 12, f0 = f0 / 2 WHERE utterance >= 'conf'
        """)
    voice = entoa.Voice.open(path)
    assert list(voice.speakers) == ["ana", "ben"]
    ana, ben = (np.median(voice.predict(TEXT, speaker=name).f0) for name in voice.speakers)
    assert ana / ben == pytest.approx(2, rel=0.15)


@cases("voices")
def test_a_released_voice_can_be_pruned(name, released, folder, tmp_path):
    """So small a voice loses no pattern, and so keeps its contours."""
    path = folder / f"{name}.duckdb"
    small = entoa.prune(path, tmp_path / "small.duckdb")
    assert query(small.path, "SELECT pruned FROM metadata") == [(True,)]
    assert small.predict(TEXT).f0 == pytest.approx(entoa.predict(TEXT, voice=path).f0, rel=0.01)


def corpus_rows(voice, but=()):
    """Every released column of the corpus tables, but for the ids of patterns, which move."""
    renumbered = {"tonic_group", "phonic_group", "sentence"}
    rows = {}
    for table in "utterances", "words", "syllables", "allophones", "pitch_tracks":
        released = RELEASES["0.1.0"]["columns"][table].split()
        columns = [name for name in released if name not in {*renumbered, *but}]
        rows[table] = {
            repr([round(value, 6) if isinstance(value, float) else value for value in row])
            for row in query(voice, f"SELECT {', '.join(columns)} FROM {table}")
        }
    return rows


@pytest.mark.parametrize(
    ("release", "tracker", "notes"),
    [
        ("0.1.0", 1, []),
        ("0.2.0", 2, [("agent-alreadyon-1", "hum", 50), ("agent-alreadyon-2", "channel", 2)]),
    ],
)
def test_a_released_voice_takes_more_recordings_and_loses_none(
    release, tracker, notes, run, folder, tmp_path
):
    path = unpack(f"{release}-full", tmp_path)
    before = corpus_rows(path)
    earlier = {name for (name,) in query(path, "SELECT id FROM utterances")}
    outcome = run("build", folder / "corpus", "-o", path, "--lang", "en", "--append", "--jobs", 1)
    assert outcome.code == 0, outcome.err
    for table, rows in corpus_rows(path).items():
        assert before[table] < rows, table
    versions = dict(query(path, "SELECT utterance, tracker_version FROM pitch_tracks"))
    assert {versions[name] for name in earlier} == {tracker}
    assert query(path, "SELECT utterance, code, value FROM pitch_notes") == notes
    assert versions.keys() - earlier == {"vm-next", "vm-rec-name", "vm-review-urgent"}
    assert set(query(path, "SELECT utterance FROM faults")) == {("conf-full",), ("vm-whichbox",)}
    assert query(path, "SELECT count(DISTINCT utterance) FROM tonic_groups") == [(23 + 3,)]


def test_a_released_voice_that_is_tracked_again_keeps_even_what_the_new_tracker_refuses(
    run, folder, tmp_path
):
    """Two recordings have their audio at hand, and in one of them no pitch is to be found."""
    path, hiss = unpack("0.2.0-full", tmp_path), tmp_path / "hiss.wav"
    soundfile.write(hiss, np.random.default_rng(0).normal(0, 0.1, 80_000), 16_000)
    at_hand = {"agent-loginok": DEMO / "audio/agent-loginok.opus", "agent-loggedoff": hiss}
    with duckdb.connect(path) as connection:
        connection.executemany(
            "UPDATE utterances SET audio = ?, fingerprint = ? WHERE id = ?",
            [(str(audio), fingerprint(audio), name) for name, audio in at_hand.items()],
        )
    tracked = ("f0", "semitones", "measured", "floor", "ceiling", "start_time", "audio")
    before = corpus_rows(path, but=tracked)
    outcome = run("build", folder / "corpus", "-o", path, "--lang", "en", "--append", "--jobs", 1)
    for table, rows in corpus_rows(path, but=tracked).items():
        assert before[table] < rows, table
    assert "agent-loggedoff: 1 earlier recordings such as this are unusable" in outcome.err
    versions = dict(query(path, "SELECT utterance, tracker_version FROM pitch_tracks"))
    assert versions["agent-loginok"] > versions["agent-loggedoff"] == 2


@each_release
def test_a_released_pruned_voice_refuses_more_recordings_and_stays_whole(
    release, run, folder, tmp_path
):
    path = unpack(f"{release}-pruned", tmp_path)
    before = path.read_bytes()
    outcome = run("build", folder / "corpus", "-o", path, "--lang", "en", "--append", "--jobs", 1)
    assert (outcome.code, "pruned" in outcome.err) == (BAD_INPUT, True)
    assert path.read_bytes() == before
