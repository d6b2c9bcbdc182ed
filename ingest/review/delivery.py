"""Judging how each take is spoken, against the other takes of its speaker."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from math import log
from statistics import fmean, mode
from typing import NamedTuple

import numpy as np

from ...prosody import Allophone, Floats, Modality, Recording, Seconds, Semitones, to_hertz
from .findings import Finding, Flaw, Scale
from .norms import FEWEST_TAKES, Norm

FEWEST_VOWELS = 5  # a word or two may be said at any pitch and pace, and on one note
# Intervals under 3 semitones seldom carry meaning in speech ('t Hart, 1981).
LEAST_INTERVAL: Semitones = 3.0
LEAST_PACE_RATIO = 1.25  # five times the least change of tempo that is heard (Quené, 2007)
LEAST_RATE_RATIO = 1.15  # less, as a text's own syllables may be a tenth longer than most
LIKE_LENGTH = 1.5  # times as many syllables, or as few: short phrases are said more slowly
FAST_OUTLIER = 3.0  # deviations: speakers slow down for effect far more than they can speed up
ONE_NOTE: Semitones = 1.0  # consonants alone move the pitch of vowels this much
MONOTONE_SHARE = 1 / 3  # of the speaker's usual range
WIDEST_MONOTONE: Semitones = 2.0  # a wider range holds an accent that can be heard
ENDING_SYLLABLES = 2  # the last may have no voice
ENDING: Seconds = 0.1  # of voice: about a vowel
QUESTIONS_THAT_RISE = 0.7  # of a speaker's, so that one that does not is an exception


def delivery_of(recordings: Sequence[Recording], rates: Mapping[str, int]) -> list[Finding]:
    """Return what is odd in one speaker's recordings. `rates` has their sample rates, by id."""
    vowels = {one.id: _vowels(one) for one in recordings}
    long = [one for one in recordings if len(vowels[one.id]) >= FEWEST_VOWELS]
    findings = _monotones({one.id: vowels[one.id] for one in long})
    if len(long) >= FEWEST_TAKES:
        pitches = {one.id: float(np.median(vowels[one.id])) for one in long}
        findings += _odd_pitches(pitches, rates)
    findings += _odd_paces(recordings)
    return findings + _flat_questions(recordings)


def _vowels(recording: Recording, sentence: int | None = None) -> Floats:
    """The semitones of the measured nuclei: all, or those of one sentence."""
    places = recording.utterance.walk()
    wanted = [place.nucleus and sentence in (None, place.sentence) for place in places]
    return recording.semitones[recording.measured & np.array(wanted)]


def _monotones(vowels: Mapping[str, Floats]) -> list[Finding]:
    ranges = {name: float(np.ptp(np.percentile(own, [5, 95]))) for name, own in vowels.items()}
    limit = ONE_NOTE
    usually = ""
    if len(ranges) >= FEWEST_TAKES:
        usual = float(np.median([*ranges.values()]))
        limit = float(np.clip(MONOTONE_SHARE * usual, ONE_NOTE, WIDEST_MONOTONE))
        usually = f", and its speaker's {usual:.1f}"
    scale = Scale(Flaw.MONOTONE, "semitones", limit, ruin=0.0)
    findings = []
    for name, width in ranges.items():
        findings += scale.judge(name, width, f"its pitch spans {width:.1f} semitones{usually}")
    return findings


def _odd_pitches(pitches: Mapping[str, Semitones], rates: Mapping[str, int]) -> list[Finding]:
    norm = Norm.of([*pitches.values()], LEAST_INTERVAL)
    usual_rate = mode(rates.values()) if rates else 1
    findings = []
    for name, pitch in pitches.items():
        distance = pitch - norm.median
        kind = Flaw.PITCH
        detail = (
            f"at {to_hertz(pitch):.0f} Hz it is {abs(distance):.1f} semitones"
            f" {'above' if distance > 0 else 'below'} its speaker's {to_hertz(norm.median):.0f} Hz"
        )
        rate = rates.get(name, usual_rate)
        # Samples that are played at another rate than their own move in pitch by that ratio.
        if abs(distance - 12 * np.log2(rate / usual_rate)) < min(norm.reach, LEAST_INTERVAL):
            kind = Flaw.SAMPLE_RATE
            detail += (
                f", and its file says {rate:,} Hz where the others say {usual_rate:,}, which would"
                " change both its pitch and its pace"
            )
        limit = float(np.copysign(norm.reach, distance))
        findings += Scale(kind, "semitones", limit, ruin=3 * limit).judge(name, distance, detail)
    return findings


def _paces(recordings: Sequence[Recording]) -> dict[str, float]:
    """Each take's log pace: the mean of how much shorter its phones are than the speaker's."""
    timed = {recording.id: _unlengthened(recording) for recording in recordings}
    logs = defaultdict(list)
    for allophones in timed.values():
        for allophone in allophones:
            logs[allophone.phone].append(log(allophone.duration))
    means = {phone: fmean(own) for phone, own in logs.items()}
    return {
        name: fmean(means[one.phone] - log(one.duration) for one in allophones)
        for name, allophones in timed.items()
        if sum(one.features.vowel for one in allophones) >= FEWEST_VOWELS
    }


def _unlengthened(recording: Recording) -> list[Allophone]:
    """All but the syllables before a pause, which would make every list or short take seem slow."""
    groups = recording.utterance.phonic_groups
    syllables = [syllable for group in groups for syllable in group.syllables[:-1]]
    return [one for syllable in syllables for one in syllable.allophones if one.duration > 0]


def _syllable_rate(recording: Recording) -> float:
    """The log of the syllables in a second, pauses apart."""
    groups = recording.utterance.phonic_groups
    return log(len(recording.utterance.syllables) / sum(one.end - one.start for one in groups))


def _relative_rate(recording: Recording, recordings: Sequence[Recording]) -> float:
    """Its log rate of syllables, less that of the takes of like length, or of all if few are."""
    count = len(recording.utterance.syllables)
    alike = [
        one
        for one in recordings
        if count / LIKE_LENGTH <= len(one.utterance.syllables) <= count * LIKE_LENGTH
    ]
    peers = alike if len(alike) >= FEWEST_TAKES else recordings
    return _syllable_rate(recording) - float(np.median([*map(_syllable_rate, peers)]))


def _odd_paces(recordings: Sequence[Recording]) -> list[Finding]:
    """A few ill-placed labels can make phones odd, so the count of syllables must agree."""
    paces = _paces(recordings)
    if len(paces) < FEWEST_TAKES:
        return []
    by_id = {one.id: one for one in recordings}
    logs = [*paces.values()]
    slow = Norm.of(logs, np.log(LEAST_PACE_RATIO))
    fast = Norm.of(logs, np.log(LEAST_PACE_RATIO), FAST_OUTLIER)
    findings = []
    for name, pace in paces.items():
        ratio = np.exp(pace - slow.median)
        limit = np.exp(fast.reach if ratio > 1 else -slow.reach)
        scale = Scale(Flaw.PACE, "times the speaker's pace", limit, ruin=limit**3)
        manner = "fast" if ratio > 1 else "slow"
        detail = f"it is {manner}, at {ratio:.2f} times its speaker's pace"
        for finding in scale.judge(name, ratio, detail):
            rate = _relative_rate(by_id[name], recordings)
            if np.sign(ratio - 1) * rate > log(LEAST_RATE_RATIO):
                findings.append(finding)
    return findings


class _Ending(NamedTuple):
    """How far a sentence ends above its own median."""

    utterance: str
    height: Semitones


def _flat_questions(recordings: Sequence[Recording]) -> list[Finding]:
    """Only yes/no questions are judged: others have a word that asks, and may well fall."""
    statements = [ending.height for ending in _endings(recordings, Modality.STATEMENT)]
    questions = _endings(recordings, Modality.YES_NO_QUESTION)
    if min(len(statements), len(questions)) < FEWEST_TAKES:
        return []
    stating, high = np.percentile(statements, [50, 75])
    heights = np.array([ending.height for ending in questions])
    asking = np.median(heights)
    if asking - high < LEAST_INTERVAL or np.mean(heights > high) < QUESTIONS_THAT_RISE:
        return []
    # It must end like most statements, and be nearer to them than to the questions.
    limit = min(max(high, stating + ONE_NOTE), (stating + asking) / 2)
    scale = Scale(Flaw.QUESTION, "semitones", limit, ruin=limit - 2 * (asking - stating))
    findings = []
    for name, height in questions:
        detail = (
            f"it ends at {height:+z.1f} semitones from its median, where its speaker's"
            f" questions end at {asking:+z.1f} and statements at {stating:+z.1f}"
        )
        findings += scale.judge(name, height, detail)
    return findings


def _endings(recordings: Sequence[Recording], modality: Modality) -> list[_Ending]:
    endings = []
    for recording in recordings:
        for number, sentence in enumerate(recording.utterance.sentences):
            if sentence.modality is not modality:
                continue
            vowels = _vowels(recording, number)
            final = _final_pitch(recording, number)
            if len(vowels) > ENDING_SYLLABLES and np.isfinite(final):
                endings.append(_Ending(recording.id, float(final - np.median(vowels))))
    return endings


def _final_pitch(recording: Recording, sentence: int) -> Semitones:
    """The median of its `ENDING`, or NaN if its last syllables have none."""
    words = recording.utterance.sentences[sentence].words
    last = [syllable for word in words for syllable in word.syllables][-ENDING_SYLLABLES:]
    track = recording.track
    inside = (track.times >= last[0].start) & (track.times <= last[-1].end)
    voiced = track.semitones[inside & np.isfinite(track.semitones)]
    frames = round(ENDING / track.hop)
    return float(np.median(voiced[-frames:])) if len(voiced) >= frames // 2 else np.nan
