"""What the speaker really did: corrected tiers, a modality column, emphasis and pauses."""

import random
import re
import shutil
import warnings
from dataclasses import replace
from itertools import accumulate, pairwise

import parselmouth
import pytest
from factories import recording
from hypothesis import given
from hypothesis import strategies as st
from label_files import textgrid, write
from parselmouth.praat import call
from speech import DEMO, sentences

import entoa
from entoa.db.corpus import read_recordings
from entoa.ingest import labels
from entoa.ingest.ingestion import Ingestion
from entoa.ingest.timed import aligned
from entoa.prosody import CorpusError, EntoaWarning, Modality, regrow

pytestmark = pytest.mark.filterwarnings("error")

# "Your dog likes pizza.", a tenth of a second for each phone.
SYLLABLES = ["j ʊ ɹ", "d ɔ ɡ", "l aɪ k s", "p i t", "s ə"]
WORD_OF_SYLLABLE = [0, 1, 2, 3, 3]
WORDS = ["Your", "dog", "likes", "pizza"]
TEXT = "Your dog likes pizza."


def tiers_of(pause=0.0):
    """The tiers that `annotate` writes, with a `pause` after `dog`."""
    phones, syllables, time = [], [], 0.1
    for number, sounds in enumerate(SYLLABLES):
        start = time = round(time + pause * (number == 2), 3)
        for phone in sounds.split():
            phones.append((time, time := round(time + 0.1, 3), phone))
        syllables.append((start, time, "ˈ" * (number in (1, 2, 3)) + sounds.replace(" ", "")))
    starts = [syllable[0] for syllable in syllables[:4]]
    ends = [*(syllable[1] for syllable in syllables[:3]), time]
    groups = [(0, 1), (2, 3)] if pause >= 0.05 else [(0, 3)]
    return {
        "sentences": [(0.1, time, TEXT)],
        "phonic_groups": [(starts[a], ends[b], "words") for a, b in groups],
        "tonic_groups": [
            (0.1, ends[1], "nominal oxytone"),
            (starts[2], ends[2], "verbal oxytone"),
            (starts[3], time, "nominal paroxytone"),
        ],
        "words": list(zip(starts, ends, WORDS, strict=True)),
        "syllables": syllables,
        "phones": phones,
        "modalities": [(0.1, time, "statement")],
    }


def accented(marks, mark="ˈ"):
    """The `syllables` tier with other accents."""
    old = enumerate(tiers_of()["syllables"])
    return [(a, b, mark * (n in marks) + label.lstrip("ˈ")) for n, (a, b, label) in old]


def read(folder, tiers, files=(), **options):
    grid = textgrid(*((name, tier) for name, tier in tiers.items() if tier))
    write(folder, {"a.TextGrid": grid, **dict(files)})
    items, faults = aligned(folder, "en", options)
    return items[0].utterance if items else faults[0]


def shown(tree):
    """Such as `statement: Your DOG | LIKES PIZZA`."""

    def phrase(group):
        tonics = group.tonic_groups
        words = ((w.text, at == t.head) for t in tonics for at, w in enumerate(t.words))
        return " ".join(text.upper() if is_head else text for text, is_head in words)

    parts = (f"{s.modality}: {' | '.join(map(phrase, s.phonic_groups))}" for s in tree.sentences)
    return "; ".join(parts)


def counted(tree):
    return [tuple(correction) for correction in tree.corrections]


PLAIN = "statement: Your DOG LIKES PIZZA"


@pytest.mark.parametrize(
    ("edit", "expected", "corrections"),
    [
        ({}, PLAIN, []),
        ({"syllables": [], "phonic_groups": [], "modalities": []}, PLAIN, []),
        (
            {"modalities": [(0.1, 1.6, " Yes/No Question")]},
            "yes_no_question: Your DOG LIKES PIZZA",
            [("modality", 0)],
        ),
        (
            {"phonic_groups": [(0.1, 0.73, "Your dog likes pizza"), (0.73, 1.6, "")]},
            "statement: Your DOG | LIKES PIZZA",
            [("break", 1)],
        ),
        (
            {"modalities": [(0.1, 1.08, "statement"), (1.08, 1.6, "question")]},
            "statement: Your DOG LIKES; yes_no_question: PIZZA",
            [("modality", 3)],
        ),
        (
            {"syllables": accented({0, 2, 3}, "'")},
            "statement: YOUR dog LIKES PIZZA",
            [("accent", 0), ("accent", 1)],
        ),
        (
            {"syllables": accented({1}, r"\'1"), "tonic_groups": []},
            "statement: Your DOG likes pizza",
            [("accent", 2), ("accent", 3)],
        ),
        ({"syllables": accented({1, 2, 4})}, PLAIN, [("accent", 3)]),
    ],
)
def test_a_tier_that_is_edited_as_in_praat_wins_and_is_counted(
    tmp_path, edit, expected, corrections
):
    tree = read(tmp_path, tiers_of() | edit)
    assert shown(tree) == expected
    assert counted(tree) == [(kind, "textgrid", word) for kind, word in corrections]


def test_a_function_word_that_is_given_a_group_and_an_accent_is_tonic(tmp_path):
    groups = [(0.1, 0.4, "Your"), (0.4, 1.6, "")]
    tree = read(
        tmp_path, tiers_of() | {"phonic_groups": groups, "syllables": accented({0, 1, 2, 3})}
    )
    assert all(word.tonic for word in tree.words)


def test_a_break_at_a_real_pause_can_be_removed_whatever_the_min_pause(tmp_path):
    tiers = tiers_of(pause=0.3) | {"phonic_groups": [(0.1, 1.9, "joined")]}
    tree = read(tmp_path, tiers, min_pause=0.2)
    assert (shown(tree), counted(tree)) == (PLAIN, [("break", "textgrid", 1)])


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        (
            {"modalities": [(0.1, 1.6, "yes_no_qestion")]},
            "modalities at 0.10 s.*yes_no_question\\?",
        ),
        ({"syllables": accented({3, 4})}, "syllables has accents at 1.10 and 1.40 s.*'pizza'"),
    ],
)
def test_a_correction_that_cannot_be_followed_names_its_file_tier_and_time(tmp_path, edit, words):
    fault = read(tmp_path, tiers_of() | edit)
    assert (fault.cause, fault.file) == ("unusable correction", str(tmp_path / "a.TextGrid"))
    assert re.search(words, fault.detail)


def test_a_boundary_deep_in_a_word_and_a_group_with_no_accent_are_noted(tmp_path):
    tree = read(tmp_path, tiers_of() | {"phonic_groups": [(0.1, 0.5, "Your"), (0.5, 1.6, "")]})
    assert shown(tree) == "statement: YOUR | DOG LIKES PIZZA"
    assert "0.50 s, inside 'dog'" in tree.warnings[0]
    assert "no accent in the phonic group at 0.10 s" in tree.warnings[1]


def test_the_stress_marks_of_another_programs_syllables_are_no_accents(tmp_path):
    theirs = {name: tiers_of()[name] for name in ("sentences", "words", "phones")}
    assert shown(read(tmp_path, theirs | {"syllables": accented({0, 1, 2, 3})})) == PLAIN


@pytest.mark.parametrize(
    ("files", "expected", "corrections"),
    [
        ({"a.txt": "Your dog likes pizza?"}, "yes_no_question: Your DOG LIKES PIZZA", []),
        (
            {"metadata.csv": f"id,text,Modality\na,{TEXT},Exclamation\n"},
            "exclamation: Your DOG LIKES PIZZA",
            [("modality", "table", 0)],
        ),
        *(
            ({name: text}, "statement: YOUR dog likes pizza", [("emphasis", "transcript", 0)])
            for name, text in [
                ("a.txt", "*Your* dog likes pizza."),
                ("a.txt", "<speak><emphasis>Your</emphasis> dog likes pizza.</speak>"),
                ("metadata.csv", 'a|<emphasis level="strong">Your</emphasis> dog likes pizza.'),
            ]
        ),
    ],
)
def test_the_transcript_and_the_table_win_over_tiers_that_nobody_edited(
    tmp_path, files, expected, corrections
):
    tree = read(tmp_path, tiers_of(), files)
    assert (shown(tree), counted(tree)) == (expected, corrections)


def test_an_edited_tier_wins_over_the_column_with_a_note(tmp_path):
    table = {"metadata.csv": f"id,text,modality\na,{TEXT},command\n"}
    tree = read(tmp_path, tiers_of() | {"modalities": [(0.1, 1.6, "wh")]}, table)
    assert (tree.sentences[0].modality, counted(tree)) == (
        "wh_question",
        [("modality", "textgrid", 0)],
    )
    assert "differs from the table's modality" in tree.warnings[0]


def test_a_modality_column_of_another_meaning_is_only_a_condition(tmp_path):
    with pytest.warns(EntoaWarning, match="'sung', so it is only a condition"):
        tree = read(tmp_path, tiers_of(), {"metadata.csv": f"id,text,modality\na,{TEXT},sung\n"})
    assert (shown(tree), counted(tree)) == (PLAIN, [])


def test_an_earlier_releases_split_at_a_short_gap_is_followed_but_is_no_correction(tmp_path):
    with pytest.warns(EntoaWarning, match="show no editing"):
        tree = read(tmp_path, tiers_of(pause=0.07))
    assert counted(tree) == [("break", "unedited", 1)]
    assert shown(read(tmp_path, tiers_of(pause=0.07), min_pause=0.1)) == PLAIN


@pytest.mark.parametrize(
    ("pause", "min_pause", "text", "groups"),
    [
        (0.09, None, TEXT, 1),
        (0.1, None, TEXT, 2),
        (0.03, 0.02, TEXT, 2),
        (0.3, "0.31", TEXT, 1),
        (0.02, 0.3, "Your dog, likes pizza.", 2),
    ],
)
def test_min_pause_ends_a_group_and_moves_no_sound(tmp_path, pause, min_pause, text, groups):
    tiers = {name: tiers_of(pause)[name] for name in ("words", "phones")}
    tree = read(tmp_path, tiers, {"a.txt": text}, min_pause=min_pause)
    assert (len(tree.phonic_groups), tree.words[1].end) == (groups, 0.7)


@pytest.mark.parametrize("value", ["100ms", -1, "nan"])
def test_a_min_pause_that_is_no_time_is_refused(tmp_path, value):
    with pytest.raises(CorpusError, match="--min-pause"):
        read(tmp_path, tiers_of(), min_pause=value)


def test_a_corpus_with_no_punctuation_is_told_how_to_mend_that(tmp_path):
    grid = textgrid(*((name, tiers_of()[name]) for name in ("words", "phones")))
    write(tmp_path, {"a.TextGrid": grid, "b.TextGrid": grid})
    with pytest.warns(EntoaWarning, match="all its 2 sentences were read as statements.*column"):
        aligned(tmp_path, "en", {})
    aligned(write(tmp_path, {"b.txt": TEXT}), "en", {})


def structure(tree):
    """The modality, the words that end a group, and each accent's word and syllable."""
    ends = set(accumulate(len(group.words) for group in tree.phonic_groups))
    accents = {(p.word, p.syllable) for p in tree.walk() if p.stressed}
    return [sentence.modality for sentence in tree.sentences], ends, accents


def edit_in_praat(source, target, tree, rng):
    """Give one sentence's TextGrid other accents, breaks and modality, and return its structure."""
    grid = parselmouth.read(str(source))
    number = {tier.name: n for n, tier in enumerate(labels.read(source).tiers, 1)}

    def relabel(tier, time, change):
        interval = call(grid, "Get interval at time", number[tier], time)
        label = call(grid, "Get label of interval", number[tier], interval)
        call(grid, "Set interval text", number[tier], interval, change(label))

    modality = rng.choice(list(Modality))
    relabel("modalities", tree.words[0].end, lambda _: rng.choice([modality, modality.upper()]))
    words = tree.words
    old_ends = structure(tree)[1]
    ends = {end for end in range(1, len(words)) if rng.random() < 0.3} | {len(words)}
    for end in old_ends - ends:
        for time in {words[end - 1].end, words[end].start}:
            call(grid, "Remove boundary at time", number["phonic_groups"], round(time, 6))
    for end in ends - old_ends:
        time = words[end].start + rng.uniform(-0.012, 0.012)
        call(grid, "Insert boundary", number["phonic_groups"], time)
    chosen = {at for at in range(len(words)) if rng.random() < 0.4}
    bounds = sorted({0, *ends})
    chosen |= {rng.randrange(*pair) for pair in pairwise(bounds)}
    accents, first = set(), 0
    for at, word in enumerate(words):
        stress = rng.randrange(len(word.syllables)) if at in chosen else None
        for index, syllable in enumerate(word.syllables):
            mark = "ˈ" * (index == stress)
            relabel("syllables", syllable.vowel.middle, lambda old, m=mark: m + old.lstrip("ˈ"))
            accents |= {(at, first + index)} if mark else set()
        first += len(word.syllables)
    grid.save(str(target), rng.choice(["TEXT", "SHORT_TEXT", "BINARY"]))
    return [modality], ends, accents


@pytest.fixture(scope="module")
def annotated(tmp_path_factory):
    """Our own TextGrids of some real sentences, each with its audio and its tree."""
    folder = tmp_path_factory.mktemp("annotated")
    entries = {entry.id: entry for entry in sentences()[::6][:8]}
    with warnings.catch_warnings(action="ignore", category=EntoaWarning):
        contours = entoa.annotate_many(DEMO, language="en", only=entries, jobs=1)
    for name, contour in contours.items():
        contour.save(folder / f"{name}.TextGrid")
    return [
        (folder / f"{name}.TextGrid", entries[name].audio, contour.utterance)
        for name, contour in contours.items()
        if len(contour.utterance.sentences) == 1
    ]


@given(st.integers(0, 2**32))
def test_any_edit_of_our_textgrid_is_read_as_exactly_that(annotated, tmp_path_factory, seed):
    rng = random.Random(seed)
    grid, _, tree = rng.choice(annotated)
    folder = tmp_path_factory.mktemp("edited")
    expected = edit_in_praat(grid, folder / "a.TextGrid", tree, rng)
    [item], _ = aligned(folder, "en", {})
    assert structure(item.utterance) == expected


def test_random_edits_are_exactly_what_the_database_holds_after_build_and_append(
    annotated, tmp_path, run
):
    corpus, voice = tmp_path / "corpus", tmp_path / "voice.duckdb"
    corpus.mkdir()
    warnings.simplefilter("ignore", EntoaWarning)
    for grid, audio, _ in annotated:
        shutil.copy(grid, corpus)
        shutil.copy(audio, corpus)
    assert (
        "Taken from you" not in run("build", corpus, "--lang", "en", "-o", voice, "--jobs", 1).out
    )

    rng = random.Random(24)
    expected = {g.stem: edit_in_praat(g, corpus / g.name, tree, rng) for g, _, tree in annotated}
    report = run("build", corpus, "--lang", "en", "-o", voice, "--append", "--jobs", 1).out
    assert {one.id: structure(one.utterance) for one in read_recordings(voice)} == expected
    breaks = sum(len(structure(tree)[1] ^ expected[g.stem][1]) for g, _, tree in annotated)
    assert f"{breaks} breaks added or removed" in report

    first, audio, _ = annotated[0]
    again = entoa.annotate(corpus / audio.name, language="en", jobs=1)
    trial = entoa.compare(voice, corpus / audio.name, models=["estimate"], jobs=1).trials[0]
    assert structure(again.utterance) == structure(trial.utterance) == expected[first.stem]

    corrected = {
        one.id for one in read_recordings(voice) for c in one.corrections if c.kind == "break"
    }
    shutil.rmtree(corpus)
    entoa.build(DEMO, voice, language="en", append=True, only=["conf-full"], min_pause=9, jobs=1)
    stored = {one.id: structure(one.utterance) for one in read_recordings(voice)}
    assert corrected and all(stored[name] == expected[name] for name in corrected)


def test_append_phrases_the_stored_utterances_anew_only_with_a_min_pause():
    warnings.simplefilter("ignore", EntoaWarning)
    paused = recording("old", "'ka.sa 'ko.me, 'me.sa", [8, 7, 6, 5, 4, 3])
    words = [word._replace(punctuation="") for word in paused.utterance.words]
    joined = regrow(paused.utterance, words=words, breaks=())
    stored = replace(paused, fingerprint="gone", utterance=joined)

    def groups_after(**options):
        ingestion = Ingestion("en", {"only": ["conf-full"], **options}, jobs=1)
        return len(ingestion.run(DEMO, [stored]).recordings[1].utterance.phonic_groups)

    # Its pause lasts 0.2 s.
    assert [groups_after(min_pause=0.3), groups_after(), groups_after(min_pause=0.2)] == [1, 1, 2]


def test_a_misspelt_modality_in_a_table_names_that_table_and_costs_one_utterance(tmp_path):
    grid = textgrid(*tiers_of().items())
    table = "id,modality\na,statement\nb,exclamtion\n"
    write(tmp_path, {"a.TextGrid": grid, "b.TextGrid": grid, "design.csv": table})
    [_], [fault] = aligned(tmp_path, "en", {})
    assert (fault.utterance, fault.file) == ("b", str(tmp_path / "design.csv"))
    assert "did you mean exclamation?" in fault.detail
