"""Which tiers hold the phones, the words and the utterances of which speaker."""

import re
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Container, Sequence
from itertools import pairwise
from statistics import median
from typing import NamedTuple

from ...prosody import Seconds
from ..entries import Interval, OtherTier
from ..faults import Cause, UnusableError
from ..options import ScanOptions
from .annotation import PHONES, WORDS, Tier, excerpt
from .names import ROLE_OF_TIER, SILENCE
from .tidy import bare, spoken_words
from .trigraphs import in_unicode

UTTERANCES, OTHERS = "utterances", "others"
LONGEST_USUAL_PHONE: Seconds = 0.2
# `ana - words` is the Montreal Forced Aligner's spelling, and `words@ana` is ELAN's.
_SPEAKER_AND_ROLE = (
    re.compile(r"(?P<speaker>)(?P<role>.+)"),
    re.compile(r"(?P<speaker>.+) - (?P<role>.+)"),
    re.compile(r"(?P<role>.+)@(?P<speaker>.+)"),
)
# Tried only if those find no phones, since `prosodic words` names no speaker.
_ANY_PREFIX = re.compile(r"(?P<speaker>.+)[-_:/. ](?P<role>\w+)")

Intervals = tuple[Interval, ...]
Roles = dict[str, dict[str, Intervals]]
Note = Callable[[str], None]


class SpeakerTiers(NamedTuple):
    """One speaker's tiers in one recording. A tier that is not there is empty.

    `definitive` utterances were marked by an aligner, and say what was read of the transcript.
    """

    speaker: str
    phones: Intervals = ()
    words: Intervals = ()
    utterances: Intervals = ()
    definitive: bool = False

    def scaled(self, factor: float) -> "SpeakerTiers":
        def times(tier: Intervals) -> Intervals:
            return tuple(
                Interval(start * factor, end * factor, label) for start, end, label in tier
            )

        return self._replace(phones=times(self.phones), words=times(self.words))


class SortedTiers(NamedTuple):
    """`unused` are the tiers that have labels, and give no phones, words or utterances."""

    speech: list[SpeakerTiers]
    unused: list[Tier]


def by_speaker(tiers: Sequence[Tier], options: ScanOptions, note: Note) -> SortedTiers:
    """Sort tiers by speaker and role. `note` is told of whatever had to be assumed."""
    filled = [
        in_unicode(tier) for tier in tiers if any(item.label.strip() for item in tier.intervals)
    ]
    named = [_speaker_and_role(tier.name, options, _SPEAKER_AND_ROLE) for tier in filled]
    if all(role != PHONES for _, role in named):
        loose = [
            _speaker_and_role(t.name, options, (*_SPEAKER_AND_ROLE, _ANY_PREFIX)) for t in filled
        ]
        if count := sum(role == PHONES for _, role in loose):
            named = [(speaker if count > 1 else "", role) for speaker, role in loose]
    aligned = [speaker for speaker, role in named if role == PHONES]
    roles: Roles = defaultdict(dict)
    unused = []
    for tier, (speaker, role) in zip(filled, named, strict=True):
        if role in (PHONES, WORDS, UTTERANCES):
            owner = speaker or next(iter(aligned), "")
            if roles[owner].setdefault(role, tier.intervals) != tier.intervals:
                note(f"several tiers hold {role}, so the first was read")
                unused.append(tier)
        else:
            unused.append(tier)
    _check_named_tiers(tiers, roles, options)
    _check_text_tier(tiers, roles, options)
    if not aligned and not options.get("text_tier"):
        unknown = [tier for tier, (_, role) in zip(filled, named, strict=True) if role is None]
        _place_unknown(unknown, roles, note)
        placed = [found.get(role) for found in roles.values() for role in (PHONES, WORDS)]
        unused = [tier for tier in unused if tier.intervals not in placed]
    for found in roles.values():
        if UTTERANCES in found and WORDS in found:
            found[UTTERANCES] = _in_words(found[UTTERANCES], found[WORDS], note)
    definitive = any(tier.name.endswith(UTTERANCES) for tier in filled)
    speech = [
        SpeakerTiers(speaker, **found, definitive=definitive) for speaker, found in roles.items()
    ]
    return SortedTiers(speech, unused)


def with_speaker(tier: OtherTier, speakers: Container[str]) -> OtherTier:
    """Return `ana - tones` or `tones@ana` as ana's `tones`. An owner must be one who speaks."""
    for pattern in _SPEAKER_AND_ROLE[1:]:
        match = pattern.fullmatch(tier.name)
        if match and match["speaker"].strip() in speakers:
            return OtherTier(match["role"].strip(), tier.intervals, match["speaker"].strip())
    return tier if tier.speaker in speakers else tier._replace(speaker="")


def is_named(name: str, wanted: str) -> bool:
    """Whether a tier is among those of `--text-tier`, where `tx` stands for `tx@ana` too."""
    names = {one.strip().casefold() for one in (wanted, *wanted.split(","))} - {""}
    spellings = (name, name.partition("@")[0], name.rpartition(" - ")[2])
    return not names.isdisjoint(spelling.strip().casefold() for spelling in spellings)


def _in_words(utterances: Intervals, words: Intervals, note: Note) -> Intervals:
    """Return the utterances, with its words in place of a label that only names an item."""
    spoken = sorted(spoken_words(words))
    middles = [(word.start + word.end) / 2 for word in spoken]
    worded = []
    for start, end, label in utterances:
        inside = spoken[bisect_left(middles, start) : bisect_left(middles, end)]
        said = " ".join(word.label for word in inside)
        if bare(label) and said and is_item_name(label, said):
            note("its utterance tier names items, so the text was taken from the word tier")
            label = said
        worded.append(Interval(start, end, label))
    return tuple(worded)


def is_item_name(label: str, said: str) -> bool:
    """Whether a label names an item or a condition, and is no version of what was said."""
    if label.rstrip().endswith((".", "?", "!")) or bare(label) == bare(said):
        return False
    written = set(re.findall(r"\w+", label.casefold()))
    heard = set(re.findall(r"\w+", said.casefold()))
    # `item a` may share a word with its sentence by chance.
    return written.isdisjoint(heard) or (not written <= heard and 2 * len(written) < len(heard))


def _speaker_and_role(
    name: str, options: ScanOptions, patterns: Sequence[re.Pattern[str]]
) -> tuple[str, str | None]:
    matches = [match for pattern in patterns if (match := pattern.fullmatch(name.strip(' "')))]
    spellings = [(match["speaker"].strip(), match["role"].casefold()) for match in matches]
    text_tier = options.get("text_tier")
    chosen = {PHONES: options.get("phone_tier"), WORDS: options.get("word_tier")}
    for speaker, spelling in spellings:
        for role, wanted in chosen.items():
            if wanted and spelling == wanted.strip().casefold():
                return speaker, role
    if text_tier and is_named(name, text_tier):
        # Of several tiers that are chosen by their whole names, each is a speaker's.
        return spellings[-1][0] or (name if "," in text_tier else ""), UTTERANCES
    chosen[UTTERANCES] = text_tier
    for speaker, spelling in spellings:
        if role := ROLE_OF_TIER.get(spelling):
            return speaker, OTHERS if chosen.get(role) else role
    return "", None


def _check_named_tiers(tiers: Sequence[Tier], roles: Roles, options: ScanOptions) -> None:
    for role, wanted in ((PHONES, options.get("phone_tier")), (WORDS, options.get("word_tier"))):
        missing = not any(role in found for found in roles.values())
        if wanted and missing and any(looks_like_phones(tier.intervals) for tier in tiers):
            names = ", ".join(excerpt(tier.name) for tier in tiers)
            raise UnusableError(
                Cause.MISSING_TIER, f"no tier {excerpt(wanted)}; choose one of {names}"
            )


def _check_text_tier(tiers: Sequence[Tier], roles: Roles, options: ScanOptions) -> None:
    if (wanted := options.get("text_tier")) and tiers and not roles:
        names = ", ".join(excerpt(tier.name) for tier in tiers)
        raise UnusableError(Cause.MISSING_TIER, f"no tier {excerpt(wanted)}; choose one of {names}")


def _place_unknown(tiers: list[Tier], roles: Roles, note: Note) -> None:
    """With no tier named for phones, go by content; failing that, tiers are named for speakers."""
    tiers = sorted(tiers, key=lambda tier: -len(tier.intervals))
    if tiers and looks_like_phones(tiers[0].intervals):
        phones, *others = tiers
        found = roles[next(iter(roles), "")]
        found[PHONES] = phones.intervals
        note(f"tier {excerpt(phones.name)} was taken for phones; --phone-tier names another")
        words = [tier for tier in others if looks_like_words(tier.intervals)]
        if words and WORDS not in found:
            found[WORDS] = words[-1].intervals
            note(f"tier {excerpt(words[-1].name)} was taken for words; --word-tier names another")
    elif not roles:
        for tier in tiers:
            found = roles[tier.name.strip()]
            found[UTTERANCES] = tuple(sorted(found.get(UTTERANCES, ()) + tier.intervals))


def looks_like_phones(intervals: Intervals) -> bool:
    spoken = [item for item in intervals if item.label.strip().casefold() not in SILENCE]
    touching = sum(left.end == right.start for left, right in pairwise(spoken))
    return (
        touching >= len(spoken) / 2 > 0
        and median(item.end - item.start for item in spoken) < LONGEST_USUAL_PHONE
        and median(len(item.label) for item in spoken) <= 3
    )


def looks_like_words(intervals: Intervals) -> bool:
    return all(len(interval.label.split()) <= 1 for interval in intervals)
