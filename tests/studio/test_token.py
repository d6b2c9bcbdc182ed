"""The service as a container runs it. Nothing here listens beyond loopback."""

# ruff: noqa: F811 (fixtures are imported, then named as arguments)

import io
import socket
from dataclasses import replace

import factories
import numpy as np
import pytest
from browser import chromium, server_process  # noqa: F401
from fastapi.testclient import TestClient

import entoa
from entoa.ingest.learning import save_voice
from entoa.studio import create_app

TOKEN = "s3cret:key"
BEARER = {"Authorization": f"Bearer {TOKEN}"}
ONDE = {"text": "Onde vas?", "language": "gl"}


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    """It calls the application in this process, under a name such as a container has."""
    lexicon = tmp_path_factory.mktemp("service") / "lexicon.tsv"
    lexicon.write_text("entoa\tˈmu.mu\n", encoding="utf-8")
    takes = [
        replace(
            factories.recording(f"{name}{mood}{n}", "'la.na 'lo.na", level + shape, speaker=name),
            conditions={"mood": mood},
        )
        for name, level in (("ana", 12), ("ben", 0))
        for mood, shape in (("calm", np.array([2, 1, 0, -3])), ("amazed", np.array([0, -1, 0, 5])))
        for n in range(3)
    ]
    save_voice(lexicon.with_name("cast.duckdb"), takes, [], language="es", style_column="mood")
    voice = entoa.Voice.open(lexicon.with_name("cast.duckdb"))
    app = create_app([voice], lexicon=lexicon, token=TOKEN)
    with TestClient(app, headers={"Host": "entoa:8000"}) as client:
        yield client


def test_without_the_token_only_the_health_check_answers(client):
    assert client.get("/v1/health").status_code == 200
    for path in "/", "/assets/studio.js", "/openapi.json", "/v1/voices", "/nothing", "/v1/health/":
        assert client.get(path).status_code == 401
    for route in "contour", "speech", "export/csv", "recording", "health":
        assert client.post(f"/v1/{route}", content=b" " * 70_000).status_code == 401


@pytest.mark.parametrize(
    "wrong",
    [
        "Bearer",
        f"Bearer {TOKEN[:-1]}",
        f"Bearer {TOKEN}x",
        TOKEN,
        "Basic ?",
        b"Basic \xf1",
        b"Bearer \xf1",
    ],
)
def test_a_wrong_token_gets_401(client, wrong):
    assert client.get("/v1/voices", headers={"Authorization": wrong}).status_code == 401


def test_the_token_is_a_bearer_token_or_a_password(client):
    assert client.get("/", auth=("anyone", TOKEN)).status_code == 200
    assert client.get("/", auth=(TOKEN, "")).status_code == 401
    assert client.get("/openapi.json", headers=BEARER).json()["security"] == [{"token": []}]


@pytest.mark.parametrize(
    ("origin", "status"),
    [("http://entoa:8000", 200), ("http://entoa:9000", 403), ("https://example.org", 403)],
)
def test_another_sites_page_cannot_use_a_browsers_token(client, origin, status):
    assert client.get("/", headers=BEARER | {"Origin": origin}).status_code == status


def test_the_lexicon_is_read_at_the_start(client):
    answer = client.post("/v1/contour", json=ONDE | {"text": "Entoa."}, headers=BEARER)
    assert [phone["phone"] for phone in answer.json()["phones"]] == [*"mumu"]


def test_a_request_names_a_speaker_and_a_style(client):
    def answer(**fields):
        return client.post("/v1/contour", json={"text": "Lana lona.", **fields}, headers=BEARER)

    def last_hertz(speaker, style):
        return answer(speaker=speaker, style=style).json()["points"][-1][1]

    card = client.get("/v1/voices", headers=BEARER).json()["voices"][0]
    assert (sorted(card["speakers"]), sorted(card["styles"])) == (
        ["ana", "ben"],
        ["amazed", "calm"],
    )
    assert last_hertz("ben", "calm") < 100 < last_hertz("ben", "amazed") < last_hertz("ana", "calm")
    assert "ana" in answer(speaker="eva").json()["detail"]


def test_frames_take_a_hop(client):
    def export(**fields):
        return client.post("/v1/export/npy", json=ONDE | fields, headers=BEARER)

    seconds = entoa.predict(**ONDE).end
    assert len(np.load(io.BytesIO(export(hop=0.02).content))) == int(seconds / 0.02) + 1
    assert export(hop=0).status_code == 422
    assert export(hop=0.0001, text='Ola <break time="60s"/> ola.').status_code == 413


@pytest.fixture
def no_listening(monkeypatch):
    monkeypatch.delenv("ENTOA_TOKEN", raising=False)
    monkeypatch.setattr(socket, "create_server", lambda *_, **__: pytest.fail("it would listen"))


@pytest.mark.parametrize("host", ["0.0.0.0", "::", "", "192.0.2.1", "localhost.example.org"])
def test_a_host_beyond_loopback_needs_a_token(run, no_listening, host):
    code, _, err = run("serve", "--host", host)
    assert code == 1 and "--token" in err


@pytest.mark.parametrize("token", ["", "two words", "señal"])
def test_a_token_that_no_header_can_hold_is_refused(run, no_listening, token):
    code, _, err = run("serve", "--token", token)
    assert code == 1 and "ASCII" in err


def test_the_page_works_in_a_browser_that_is_given_the_token(chromium):
    with (
        server_process(variables={"ENTOA_TOKEN": TOKEN}) as (_, address),
        chromium.new_context(http_credentials={"username": "", "password": TOKEN}) as context,
        chromium.new_context() as stranger,
    ):
        assert stranger.request.get(address).status == 401
        page = context.new_page()
        page.goto(address)
        page.wait_for_selector("#word-0")
