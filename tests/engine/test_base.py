import gzip
from pathlib import Path

import factories
import numpy as np
import pytest
from signals import write_corpus

import entoa
from entoa.estimation.codebook import Codebook
from entoa.estimation.estimator import Estimator
from entoa.estimation.inheritance import heritable, inherit
from entoa.ingest.basing import Loan
from entoa.ingest.learning import save_voice

pytestmark = pytest.mark.filterwarnings("ignore::entoa.EntoaWarning")

WORDS = ["'mo.no", "'la.na", "'ne.ma", "'mi.lo", "'lu.na", "'ma.la"]
# Semitones at six syllables. This speaker asks with a deep fall, where the Spanish tune rises.
STATEMENT = [1, 1, 1, 0, 0, 0]
QUESTION = [1, 1, 2, 2, 3, -6]
RELEASED = Path(__file__).parents[1] / "released"


def take(number, shape, modality="statement", level=0):
    rng = np.random.default_rng(number)
    text = " ".join(rng.permutation(WORDS)[:3])
    semitones = level + np.array(shape) + rng.normal(0, 0.2, 6)
    return factories.recording(f"{modality}-{number}", text, semitones, modality)


@pytest.fixture(scope="module")
def base(voice_of, tmp_path_factory):
    takes = [take(n, STATEMENT) for n in range(40)]
    takes += [take(n, QUESTION, "yes_no_question") for n in range(40, 80)]
    path = tmp_path_factory.mktemp("base") / "asker.duckdb"
    return entoa.prune(voice_of(*takes), path, credit="Asker, CC BY")


def based(path, takes, base):
    save_voice(path, takes, [], language="es", loan=Loan.of(base.knowledge, "asker", "es"))
    return entoa.Voice.open(path)


@pytest.fixture(scope="module")
def voice(base, tmp_path_factory):
    """Ten statements, an octave above the base."""
    takes = [take(n, [4, 2, 2, 0, -1, -3], level=12) for n in range(100, 110)]
    return based(tmp_path_factory.mktemp("based") / "voice.duckdb", takes, base)


def sources(contour):
    return [step.source for step in contour.steps if step.source]


@pytest.mark.parametrize("model", ["guided", "estimate", "paper"])
def test_a_question_that_she_never_asked_is_the_bases_in_her_range(voice, model):
    asked = voice.predict("¿Lola mima nenas?", model=model)
    vowels = [syllable.vowel.middle for syllable in asked.utterance.syllables]
    nuclei = np.interp(vowels, asked.times, asked.semitones)
    assert nuclei[-2] - nuclei[-1] > 5
    assert 9 < np.median(nuclei) < 16  # her lowest and her highest; the base stays under 4
    assert not [step for step in asked.steps if step.level == "tune"]
    if model != "estimate":
        last = [step for step in asked.steps if step.level == "tonic_group"][-1]
        assert last.source.startswith("base:yes_no_question")
        assert "borrowed from the base, asker" in last.description


@pytest.mark.parametrize("model", ["guided", "paper"])
def test_her_own_patterns_come_before_the_bases(voice, model):
    said = voice.predict("Lola mima nenas.", model=model)
    assert {name.partition("-")[0] for name in sources(said)} == {"statement"}


def test_the_bases_credit_stays_through_pruning_and_a_further_base(voice, tmp_path):
    assert "Asker, CC BY" in voice.credit
    small = entoa.prune(voice, tmp_path / "small.duckdb", credit="Eva, CC0")
    assert small.credit == "Eva, CC0. Built on: Asker, CC BY"
    assert any(name.startswith("base:") for name in sources(small.predict("¿Lola mima nenas?")))
    third = based(tmp_path / "third.duckdb", [take(200, STATEMENT)], small)
    assert small.credit in third.credit


def test_a_base_lends_no_recording_that_the_corpus_has_itself(base, tmp_path):
    voice = based(tmp_path / "voice.duckdb", [take(0, STATEMENT)], base)
    names = {sentence.source for sentence in voice.patterns.sentences}
    assert {"statement-0", "base:statement-1"} <= names
    assert "base:statement-0" not in names


def test_inherited_networks_say_the_same_though_words_and_phones_change_their_ranks():
    old = entoa.Voice.bundled("nl").knowledge
    known = Codebook.load(old.weights)
    # The same phones backwards, and counts by which the commonest words of all change places.
    own = Codebook(
        words=known.words[:260][::-1],
        counts=np.zeros(260),
        phones=np.append(known.phones[:40][::-1], known.phones[40:]),
        mean_lengths=np.append(known.mean_lengths[:40][::-1], known.mean_lengths[40:]),
        length_spreads=np.append(known.length_spreads[:40][::-1], known.length_spreads[40:]),
    )
    heir = inherit(heritable(old.weights, old.range, same_language=True), own, old.range)
    assert (heir.codebook.words[:260] != known.words[:260]).any()
    networks = {**heir.pitch.weights("pitch"), **heir.duration.weights("duration")}
    tree = entoa.analyse("Wij hebben gisteren met de kinderen een nieuw huis gezien.", "nl")
    said = []
    for weights in (old.weights, {**old.weights, **heir.codebook.weights(), **networks}):
        estimator = Estimator(weights)
        features = estimator.features([tree])
        estimator.time(features)
        said.append(estimator.estimate(features).semitones)
    assert said[1] == pytest.approx(said[0], abs=0.02)


@pytest.fixture(scope="module")
def corpus(tmp_path_factory):
    folder = write_corpus(tmp_path_factory.mktemp("corpus"), range(3))
    (folder / "moods.csv").write_text("id,Mood\nu00,calm\nu01,calm\nu02,glad\n")
    return folder


def test_appending_keeps_the_base_and_the_styles_without_being_told(corpus, base, tmp_path):
    options = {"language": "es", "jobs": 1}
    (lent := tmp_path / "lent.duckdb").write_bytes(base.path.read_bytes())
    told = {"base": lent, "style": "mood", **options}
    whole = entoa.build(corpus, tmp_path / "whole.duckdb", **told)
    entoa.build(corpus, tmp_path / "grown.duckdb", only=["u00", "u01"], **told)
    lent.unlink()
    grown = entoa.build(corpus, tmp_path / "grown.duckdb", append=True, **options)
    assert (grown.base, grown.styles, grown.credit) == (
        "lent.duckdb",
        ["calm", "glad"],
        whole.credit,
    )
    for text in ("Lola mima nenas.", "¿Lola mima nenas?"):
        said = [one.predict(text, style="glad", model="estimate").f0 for one in (grown, whole)]
        assert said[0] == pytest.approx(said[1], abs=0.1)
    assert len(grown.patterns.sentences) == 3 + 80
    assert set(grown.table("syllable").utterance) == {"u00", "u01", "u02"}


def test_a_small_corpus_is_told_of_a_base_unless_it_has_one(corpus, run, tmp_path):
    command = "build", corpus, "--lang", "es", "--jobs", 1, "-o", tmp_path / "voice.duckdb"
    assert "--base es" in run(*command).out
    assert "--base" not in run(*command, "--base", "nl").out
    voice = entoa.Voice.open(tmp_path / "voice.duckdb")
    assert "nathalie" in voice.credit
    # Spanish has a tune of its own, so it borrows no Dutch question.
    assert {sentence.modality for sentence in voice.patterns.sentences[3:]} == {"statement"}


@pytest.mark.parametrize("name", ["format-1", "format-2", "0.1.0-pruned", "0.2.0-full"])
def test_a_released_voice_can_be_a_base(name, tmp_path):
    path = tmp_path / "old.duckdb"
    path.write_bytes(gzip.decompress((RELEASED / f"{name}.duckdb.gz").read_bytes()))
    takes = [take(n, STATEMENT, level=12) for n in range(3)]
    voice = based(tmp_path / "voice.duckdb", takes, entoa.Voice.open(path))
    assert len(voice.patterns.sentences) > 3
    assert np.median(voice.predict("Lola mima nenas.").semitones) == pytest.approx(12.5, abs=1.5)


def test_a_base_is_never_overwritten_and_an_unknown_column_is_named(corpus, base, tmp_path):
    with pytest.raises(entoa.EntoaError, match="it is the base"):
        entoa.build(corpus, base.path, language="es", base=base)
    with pytest.raises(entoa.EntoaError, match=r"no recording has a condition 'tone'.*Mood"):
        entoa.build(corpus, tmp_path / "voice.duckdb", language="es", style="tone", jobs=1)
