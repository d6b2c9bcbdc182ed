import io
import json
import socket
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import factories
import numpy as np
import pytest
import soundfile
from fastapi.testclient import TestClient

import entoa
from entoa.evaluation import original_pitch
from entoa.ingest.learning import save_voice
from entoa.prosody import VoiceError, to_semitones
from entoa.studio import create_app

LOCAL = "http://127.0.0.1:8000"
ONDE = {"text": "Onde vas?", "language": "gl"}
JSON = {"Content-Type": "application/json"}


@pytest.fixture(scope="module")
def voice(tmp_path_factory):
    """A Spanish speaker who says everything at 400 Hz."""
    path = tmp_path_factory.mktemp("studio") / "high.duckdb"
    recordings = [factories.recording(f"s{n}", "'la.na 'lo.na", [24] * 4) for n in range(3)]
    save_voice(path, recordings, [], language="es")
    return entoa.Voice.open(path)


@pytest.fixture(scope="module")
def client(voice):
    with TestClient(create_app([voice]), base_url=LOCAL) as client:
        yield client


def median_pitch(client, **ask):
    points = client.post("/v1/contour", json={"text": "La luna sale.", **ask}).json()["points"]
    return np.median(np.array(points)[:, 1])


@pytest.mark.parametrize(
    ("text", "language", "model"),
    [
        ("Onde deixaches as chaves?", "gl", "guided"),
        ("<speak>We <emphasis>walk</emphasis> home.</speak>", "en", "paper"),
        ("Wij lopen naar de haven.", "nl", "ipo"),
    ],
)
def test_a_contour_is_what_predict_prints(client, run, text, language, model):
    answer = client.post("/v1/contour", json={"text": text, "language": language, "model": model})
    assert answer.text == run("predict", text, "--lang", language, "--model", model, "--json").out


def test_a_variant_is_the_one_that_predict_prints_in_its_place(client, run):
    printed = run("predict", ONDE["text"], "--lang", "gl", "--variants", 3, "--json").out
    for number, line in enumerate(printed.splitlines(), 1):
        answer = client.post("/v1/contour", json=ONDE | {"variant": number})
        assert answer.json()["points"] == json.loads(line)["points"]


def test_speech_follows_the_contour(client):
    answer = client.post("/v1/speech", json=ONDE)
    assert answer.headers["content-type"] == "audio/wav"
    heard = original_pitch(*soundfile.read(io.BytesIO(answer.content)), 60, 500)
    times, hertz = np.array(client.post("/v1/contour", json=ONDE).json()["points"]).T
    asked = to_semitones(np.interp(heard.times, times, hertz))
    assert np.nanmedian(abs(heard.semitones - asked)) < 0.5


def test_own_phones_get_the_rows_that_python_gives(client):
    own = {"phones": ["HH", "AH0", "L", "OW1", "sp"], "durations": [0.06, 0.05, 0.07, 0.15, 0.2]}
    ask = {"text": "Hello.", "language": "en"} | own
    rows = client.post("/v1/contour", json=ask).json()["per_phone"]
    assert [row["phone"] for row in rows] == own["phones"]
    assert [row["end"] for row in rows] == pytest.approx(np.cumsum(own["durations"]))
    expected = entoa.predict(**ask).per_phone().f0.tolist()
    assert [row["f0"] for row in rows] == pytest.approx(expected, abs=0.01)
    assert client.post("/v1/speech", json=ask).content.startswith(b"RIFF")
    endless = ask | {"durations": [0.1] * 4 + [601]}
    assert client.post("/v1/export/npy", json=endless).status_code in (413, 422)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"phones": ["K", "AE1", "T", "S", "IH1", "T", "S", "AA1", "N", "IH1", "T"]}, "Hello"),
        ({"phones": ["HH", "AH0", "L", "OW1"], "durations": [0.1]}, "durations"),
        ({"durations": [0.1]}, "give both"),
        ({"phones": ["HH", 7]}, "phones.1"),
        ({"phones": []}, "phones"),
        ({"phones": ["HH", "AH0", "L", "OW1"], "rate": 2}, "rate"),
        ({"rate": 0}, "rate"),
    ],
)
def test_phones_or_times_that_do_not_fit_get_422(client, fields, cause):
    answer = client.post("/v1/contour", json={"text": "Hello.", "language": "en"} | fields)
    assert answer.status_code == 422
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize("model", ["guided", "ipo"])
def test_twice_the_rate_halves_each_phone_and_keeps_its_pitch(client, model):
    ask = {"text": "We walk home.", "language": "en", "model": model}
    plain, fast = (client.post("/v1/contour", json=ask | more).json() for more in ({}, {"rate": 2}))
    for one, other in zip(plain["phones"], fast["phones"], strict=True):
        half = (one["end"] - one["start"]) / 2
        assert other["end"] - other["start"] == pytest.approx(half, abs=0.001)
        assert other["f0"] == pytest.approx(one["f0"], abs=0.1)


def test_shifts_are_added_to_the_contour_and_nothing_outside_them(client):
    flat = ONDE | {"pitch": 100, "span": 0}
    shifts = [[0.1, 0], [0.2, 12], [0.3, 0]]
    points = client.post("/v1/contour", json=flat | {"shifts": shifts}).json()["points"]
    times, hertz = np.transpose(points)
    assert np.interp([0.05, 0.1, 0.2, 0.3, 0.35], times, hertz) == pytest.approx(
        [100, 100, 200, 100, 100], abs=0.2
    )
    for wrong in shifts[::-1], [[0.1, 99]], [[0.1]]:
        answer = client.post("/v1/contour", json=flat | {"shifts": wrong})
        assert (answer.status_code, answer.json()["detail"][:6]) == (422, "shifts")


def test_a_served_voice_is_the_default_in_its_language_and_any_can_be_named(client):
    for ask in {}, {"language": "es"}, {"voice": "high"}:
        assert median_pitch(client, **ask) == pytest.approx(400, rel=0.03)
    for ask in {"voice": "es"}, {"language": "gl"}:
        assert median_pitch(client, **ask) < 300


def test_the_voices_are_listed_without_their_paths(client, voice):
    answer = client.get("/v1/voices")
    names = [card["name"] for card in answer.json()["voices"]]
    assert sorted(names) == ["de", "en", "es", "fr", "gl", "high", "nl"]
    models = {card["code"]: card["models"] for card in answer.json()["languages"]}
    assert models["de"] == ["guided", "estimate", "paper", "kiel"]
    assert str(voice.path.parent) not in answer.text
    assert str(Path(entoa.__file__).parent) not in answer.text


def test_two_voices_of_one_name_are_refused(voice):
    with pytest.raises(VoiceError, match="also named high"):
        create_app([voice, voice])


def test_a_path_never_names_a_voice_or_another_file(client, voice):
    for field in "voice", "language", "lexicon", "piper":
        assert client.post("/v1/speech", json=ONDE | {field: str(voice.path)}).status_code == 422
    step = {"voice": "high", "level": "sentence", "pattern": voice.patterns.sentences[0].id}
    assert client.get("/v1/source", params=step).status_code == 200
    for field in "voice", "audio":
        assert client.get("/v1/source", params=step | {field: str(voice.path)}).status_code == 422
    assert client.get("/assets/..%2Fapp.py").status_code == 404


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"text": "?!", "language": "gl"}', "speak"),
        ('{"text": "Ola", "language": "xx"}', "xx"),
        ('{"text": "Ola", "language": "gl", "model": "kiel"}', "does not cover gl"),
        ('{"text": "Ola", "lang": "gl"}', "lang: no such field"),
        ('{"text": "<speak>Ola", "language": "gl"}', "SSML"),
        ('{"text": "Ola", "pitch": NaN}', "pitch"),
        ('{"text": "Ola", "voice": "high", "variant": 50}', "no variant 50"),
        ('{"text": 7}', "text"),
        ('{"text": "Ola"', "not JSON"),
        ("", "body"),
    ],
)
@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_bad_input_gets_422_with_the_cause(client, body, cause):
    answer = client.post("/v1/contour", content=body, headers=JSON)
    assert answer.status_code == 422
    assert cause in answer.json()["detail"]


@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
@pytest.mark.parametrize("field", ["text", "language", "voice", "model", "other"])
def test_text_that_is_not_unicode_is_no_server_error(client, field):
    for body in json.dumps(ONDE | {field: "a\ud800\x00"}).encode(), b'{"text": "\xf1"}':
        assert client.post("/v1/contour", content=body, headers=JSON).status_code < 500


def test_too_much_gets_413_whether_or_not_its_length_is_declared(client):
    pauses = "Ola" + '<break time="60s"/> ola' * 11
    for text in "a" * 70_000, "ola " * 1_300, pauses:
        assert client.post("/v1/speech", json=ONDE | {"text": text}).status_code == 413
    late_variant = ONDE | {"text": "ola " * 100, "variant": 20}
    assert client.post("/v1/contour", json=late_variant).status_code == 413
    assert client.post("/v1/speech", content=iter([b" " * 1000] * 70)).status_code == 413


def test_a_body_that_is_not_declared_json_is_told_so(client):
    answer = client.post("/v1/contour", data=ONDE)
    assert answer.status_code == 415
    assert "application/json" in answer.json()["detail"]


@pytest.mark.parametrize(
    ("header", "value", "status"),
    [
        ("Host", "localhost:9000", 200),
        ("Host", "example.org", 400),
        ("Host", "localhost.example.org", 400),
        ("Host", "127.0.0.1:80@example.org", 400),
        ("Origin", LOCAL, 200),
        ("Origin", "https://example.org", 403),
        ("Origin", "null", 403),
    ],
)
def test_only_this_machine_is_served(client, header, value, status):
    assert client.get("/", headers={header: value}).status_code == status


@pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")
def test_what_could_not_be_spoken_is_told_in_a_header(client):
    answer = client.post("/v1/speech", json=ONDE | {"text": "Onde 東京 vas?"})
    assert "東京" in json.loads(answer.headers["Entoa-Warnings"])[0]


def test_clients_at_once_get_what_one_gets(client):
    asks = [
        {"text": f"Son {number} nubes.", "language": language}
        for number in range(8)
        for language in ("gl", "es", "en", "nl")
    ]

    def fetch(ask):
        return client.post("/v1/contour", json=ask).raise_for_status().content

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(fetch, asks)) == list(map(fetch, asks))


def test_the_openapi_description_has_every_route(client):
    routes = "health", "voices", "contour", "speech", "export/{format}", "recording"
    routes += "takes", "source"
    paths = client.get("/openapi.json").json()["paths"]
    assert set(paths) == {f"/v1/{route}" for route in routes}
    assert "audio/wav" in paths["/v1/speech"]["post"]["responses"]["200"]["content"]


def test_a_port_in_use_is_one_line(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        code, _, err = run("serve", "--port", taken.getsockname()[1])
    assert (code, len(err.splitlines())) == (1, 1)
    assert "--port" in err
