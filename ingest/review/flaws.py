"""Judging the sound of one speaker's takes. docs/recording.md has these limits as a table."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ...prosody import Seconds, Syllable, Utterance
from .findings import Finding, Flaw, Scale
from .hearing import Edge, SoundMeasures
from .norms import FEWEST_TAKES, Norm
from .restarts import Restart
from .sound import DECAY, HOP, Decibels, SuddenGap, decibels

# At the limit, a loud vowel loses the top of every period. A stray full-scale peak is not heard.
CLIPPING = Scale(Flaw.CLIPPING, "% of samples", limit=0.2, ruin=10.0)
# Weak consonants lie about 20 dB under the speech's level, so from there on noise covers them.
NOISE = Scale(Flaw.NOISE, "dB signal-to-noise", limit=20.0, ruin=0.0)
PAUSE_MARGIN: Seconds = 0.1  # in which a word still swells or fades, outside its labels
LEAST_PAUSE: Seconds = 0.2
PAUSE_PERCENTILE = 30  # a breath may fill over half of a pause
# These are the falls of rooms that ring for a third of a second, more than a booth, and for one.
REVERBERATION = Scale(Flaw.ECHO, "dB in 0.1 s", limit=18.0, ruin=6.0)
LEAST_SPARE_HEADROOM: Decibels = 8.0  # with less, it is the noise that stops the fall
LEAST_UNVOICED: Seconds = 0.25  # a decay of 0.1 s, and a floor to follow it
LONGEST_UNBROKEN: Seconds = 2.0  # a longer take has some dip, whatever its labels say
# Speech alone gives cepstral peaks of up to -20 dB.
REFLECTION = Scale(Flaw.ECHO, "dB", limit=-16.0, ruin=0.0)
DROPOUTS = Scale(Flaw.DROPOUTS, "ms", limit=0.0, ruin=200.0)  # a syllable
DEEPER_THAN_A_STOP: Decibels = 45.0  # a closure starts with the ring of the voice and the room
LABEL_ERROR: Seconds = 0.04  # a few frames of an aligner
SHORTEST_LOST_PACKET: Seconds = 0.015  # 20 ms, less what a codec smears into it
# A voice swells from, and fades to, far less than this.
LOUD_EDGE: Decibels = -12.0
TIGHT_CUT_MARGIN: Decibels = 15.0  # above the speaker's usual start, at the least
# Labels must put sounds that are missing somewhere, and no one speaks 40 phones a second.
SHORTEST_PHONES_MS = 25.0
FALSE_START = Scale(Flaw.FALSE_START, "s", limit=0.0, ruin=1.0)  # a few words
SAME_WORDS = 0.46  # the distance of words said again is mostly less, and of other words more
SAME_MOMENT: Seconds = 0.2


class HeardTake(NamedTuple):
    """`utterance` is None for a take that was left out, and so has no times."""

    id: str
    text: str
    heard: SoundMeasures
    utterance: Utterance | None


def flaws_of(takes: Sequence[HeardTake]) -> list[Finding]:
    """Return what is wrong with the sound of one speaker's takes."""
    start_limit = _edge_limit([take.heard.start for take in takes])
    findings = []
    for take in takes:
        findings += _clipping(take)
        if _shows_its_room(take):
            # An echo fills the pauses in which noise is measured.
            findings += _echo(take) or _noise(take)
        findings += _dropouts(take)
        findings += _cut_start(take, start_limit)
        findings += _cut_end(take)
        findings += _false_start(take)
    return findings


def _clipping(take: HeardTake) -> list[Finding]:
    percent = 100 * take.heard.clipped_share
    return CLIPPING.judge(take.id, percent, f"{percent:.1f}% of the samples are flattened")


def _shows_its_room(take: HeardTake) -> bool:
    """A short take that is all voice has no moment in which noise or an echo could be heard."""
    allophones = take.utterance.allophones if take.utterance else ()
    voiced = sum(allophone.duration for allophone in allophones if allophone.features.voiced)
    start, end = take.heard.span
    return end - start > LONGEST_UNBROKEN or end - start - voiced > LEAST_UNVOICED


def _noise(take: HeardTake) -> list[Finding]:
    ratio = min(take.heard.signal_to_noise, _depth_of_pauses(take))
    return NOISE.judge(take.id, ratio, f"the signal-to-noise ratio is {ratio:z.0f} dB")


def _depth_of_pauses(take: HeardTake) -> Decibels:
    """How far the pauses lie under the speech. The floor misses noise that comes and goes."""
    if take.utterance is None:
        return np.inf
    levels = take.heard.levels
    times = take.heard.span[0] + HOP * np.arange(len(levels))
    paused = np.ones(len(levels), bool)
    for group in take.utterance.phonic_groups:
        paused &= (times < group.start - PAUSE_MARGIN) | (times > group.end + PAUSE_MARGIN)
    if paused.sum() * HOP < LEAST_PAUSE:
        return np.inf
    return -float(np.percentile(levels[paused], PAUSE_PERCENTILE))


def _echo(take: HeardTake) -> list[Finding]:
    findings = []
    fall, headroom = take.heard.decay
    if fall > 0 and headroom - fall >= LEAST_SPARE_HEADROOM:
        detail = (
            f"the sound falls by only {fall:.0f} dB in {DECAY} s, as in a room that rings for"
            f" {60 * DECAY / fall:.1f} s or more"
        )
        findings += REVERBERATION.judge(take.id, fall, detail)
    if reflection := take.heard.reflection:
        level = float(decibels(reflection.gain**2))
        detail = f"the sound comes again after {reflection.delay:.2f} s, at {level:z.0f} dB"
        findings += REFLECTION.judge(take.id, level, detail)
    return sorted(findings, key=lambda finding: finding.severity)[-1:]


def _dropouts(take: HeardTake) -> list[Finding]:
    gaps = [gap for gap in take.heard.gaps if _is_dropout(gap, take.utterance)]
    if (restart := take.heard.restart) and restart.distance <= SAME_WORDS:
        # A speaker who starts again may break off dead.
        gaps = [gap for gap in gaps if abs(gap.end - restart.resumed) > SAME_MOMENT]
    if not gaps:
        return []
    lost = 1000 * sum(gap.end - gap.start for gap in gaps)
    where = "at" if len(gaps) == 1 else f"in {len(gaps)} gaps, the first at"
    detail = f"{lost:.0f} ms of the speech are missing {where} {gaps[0].start:.2f} s"
    return DROPOUTS.judge(take.id, lost, detail)


def _is_dropout(gap: SuddenGap, utterance: Utterance | None) -> bool:
    """A shallow gap counts only inside a word, and among vowels and sonorants."""
    if gap.depth > DEEPER_THAN_A_STOP:
        return True
    if gap.end - gap.start < SHORTEST_LOST_PACKET:
        return False
    start = gap.start - LABEL_ERROR
    end = gap.end + LABEL_ERROR
    for word in utterance.words if utterance else ():
        if word.start < start and end < word.end:
            around = [one for one in word.allophones if one.start < end and one.end > start]
            return not any(one.features.obstruent for one in around)
    return False


def _edge_limit(edges: Sequence[Edge | None]) -> Decibels:
    """A start may be as loud as the speaker's others, which an editor may have cut tightly."""
    levels = [edge.level for edge in edges if edge]
    if len(levels) < FEWEST_TAKES:
        return LOUD_EDGE
    norm = Norm.of(levels, TIGHT_CUT_MARGIN)
    return max(LOUD_EDGE, norm.median + norm.reach)


def _cut_start(take: HeardTake, limit: Decibels) -> list[Finding]:
    edge = take.heard.start
    if edge is None:
        return []
    findings = _loud_edge(take.id, Flaw.CUT_START, "first", edge, limit)
    if take.utterance and take.utterance.start < edge.time + LABEL_ERROR:
        findings += _squeezed(take.id, Flaw.CUT_START, "first", take.utterance.syllables[0])
    return findings[:1]


def _cut_end(take: HeardTake) -> list[Finding]:
    edge = take.heard.end
    if edge is None:
        return []
    findings = _loud_edge(take.id, Flaw.CUT_END, "last", edge, LOUD_EDGE)
    if take.utterance and take.utterance.end > edge.time - LABEL_ERROR:
        findings += _squeezed(take.id, Flaw.CUT_END, "last", take.utterance.syllables[-1])
    return findings[:1]


def _loud_edge(name: str, kind: Flaw, which: str, edge: Edge, limit: Decibels) -> list[Finding]:
    detail = f"its {which} moment is at {edge.level:+z.0f} dB from the level of the speech"
    return Scale(kind, "dB", limit, ruin=limit - LOUD_EDGE).judge(name, edge.level, detail)


def _squeezed(name: str, kind: Flaw, which: str, syllable: Syllable) -> list[Finding]:
    if len(syllable.allophones) == 1:  # No aligner can say where a vowel ends beside another.
        return []
    length = round(1000 * (syllable.end - syllable.start))
    limit = SHORTEST_PHONES_MS * len(syllable.allophones)
    detail = f"only {length} ms are left for its {which} syllable"
    return Scale(kind, "ms", limit, ruin=limit / 2).judge(name, length, detail)


def _false_start(take: HeardTake) -> list[Finding]:
    restart = take.heard.restart
    if restart is None or restart.distance > SAME_WORDS or _text_repeats(take, restart):
        return []
    detail = f"its first {restart.length:.1f} s of speech are said again at {restart.resumed:.1f} s"
    return FALSE_START.judge(take.id, restart.length, detail)


def _text_repeats(take: HeardTake, restart: Restart) -> bool:
    """Whether the text has its first word again: at the restart, if the take has times."""
    if take.utterance is None:
        words = re.findall(r"\w+", take.text.casefold())
        return bool(words) and words[0] in words[1:]
    first, *others = take.utterance.words
    return any(
        word.text.casefold() == first.text.casefold()
        for word in others
        if abs(word.start - restart.resumed) < SAME_MOMENT
    )
