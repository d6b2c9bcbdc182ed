"""Which of ELAN's tiers hold speech, and whose. The others translate it or comment on it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from ..entries import Interval, Passage
from ..faults import Cause, UnusableError
from .annotation import PHONES, WORDS, Annotation, Tier, excerpt, marked, other_tier
from .names import NOT_SPEECH, ROLE_OF_TIER, SPEECH
from .tiers import UTTERANCES, is_named, looks_like_phones, looks_like_words

_WORD = re.compile(r"[^\W\d_]+")
_INITIALS = re.compile("[A-Z]{2,3}")
_CODE = re.compile(r"\S*\d\S*")


class ElanTier(NamedTuple):
    """`parents` are the tiers that it depends on, and `kind` is its linguistic type."""

    name: str
    participant: str
    intervals: tuple[Interval, ...]
    parents: tuple[str, ...] = ()
    kind: str = ""

    @property
    def owner(self) -> str:
        """Its participant, or the `ana` of `tx@ana`."""
        return self.participant or self.name.partition("@")[2]

    @property
    def name_words(self) -> set[str]:
        """The words of its name, less a speaker's initials: `MB` is not Toolbox's `mb`."""
        words = _WORD.findall(self.name.partition("@")[0])
        return {word.casefold() for word in words if self.parents or not _INITIALS.fullmatch(word)}

    @property
    def speaker(self) -> str:
        """Its owner, or what its name says besides that it is speech: `Transcription MB`."""
        if self.owner or self.name_words.isdisjoint({*SPEECH, "default"}):
            return self.owner or self.name
        words = re.findall(r"[^\W_]+", self.name)
        return " ".join(word for word in words if word.casefold() not in {*SPEECH, "default"})


def annotation_of(tiers: Sequence[ElanTier], wanted: str | None) -> Annotation:
    """Return the speech of the `wanted` tiers, or of those that plainly hold it."""
    filled = [tier for tier in tiers if tier.intervals]
    aligned = [tier for tier in filled if _aligned_role(tier)]
    if wanted:
        speech = [t for t in filled if is_named(t.name, wanted) or is_named(t.kind, wanted)]
        passed_over = []
    else:
        speech, passed_over = _speech([tier for tier in filled if tier not in aligned])
    if not filled:
        raise UnusableError(Cause.EMPTY_LABELS, "no tier holds any text; fill it in or remove it")
    if not speech and (wanted or not aligned):
        raise _choose(f"no tier {excerpt(wanted)}" if wanted else "no tier is of speech", filled)
    passages = [
        Passage(label, tier.speaker, start, end)
        for tier in speech
        for start, end, label in tier.intervals
    ]
    labels = [Tier(_label_tier_name(tier, speech), tier.intervals) for tier in aligned]
    if any(_aligned_role(tier) == PHONES for tier in aligned):
        # With phones it is an alignment, and is read as a TextGrid is.
        labels += [Tier(_named(tier.speaker, UTTERANCES), tier.intervals) for tier in speech]
        passages = []
    remarks = [
        f"tier {excerpt(tier.name)} was not taken for speech; --text-tier names those that are"
        for tier in passed_over
    ]
    others = [
        other_tier(Tier(tier.name, tier.intervals), _owner(tier, speech))
        for tier in filled
        if tier not in speech and tier not in aligned
    ]
    annotation = marked(passages)._replace(tiers=tuple(labels), others=tuple(others))
    return annotation._replace(remarks=tuple(remarks))


def _aligned_role(tier: ElanTier) -> str | None:
    """`phones` or `words`, if the tier is named so and holds them one by one."""
    role = ROLE_OF_TIER.get(tier.name.partition("@")[0].casefold())
    if role == PHONES and looks_like_phones(tier.intervals):
        return PHONES
    if role == WORDS and looks_like_words(tier.intervals):
        return WORDS
    return None


def _label_tier_name(tier: ElanTier, speech: Sequence[ElanTier]) -> str:
    return _named(_owner(tier, speech), _aligned_role(tier) or WORDS)


def _owner(tier: ElanTier, speech: Sequence[ElanTier]) -> str:
    return next((other.speaker for other in speech if other.name in tier.parents), tier.owner)


def _named(speaker: str, role: str) -> str:
    return f"{speaker} - {role}" if speaker else role


def _speech(tiers: Sequence[ElanTier]) -> tuple[list[ElanTier], list[ElanTier]]:
    """Return one tier for each speaker, and the tiers that may have been speech too."""
    worded = [tier for tier in tiers if tier.name_words.isdisjoint(NOT_SPEECH) and _has_words(tier)]
    names = {tier.name for tier in worded}
    independent = [tier for tier in worded if names.isdisjoint(tier.parents)]
    for parent in independent:
        below = [tier for tier in worded if parent.name in tier.parents]
        named = [tier for tier in below if tier.name_words & SPEECH]
        if named and not parent.name_words & SPEECH:
            raise _choose("a tier or one that depends on it could be the speech", [parent, *named])
    # Where nothing else tells, tiers are named for their speakers.
    telling = [tier for tier in independent if tier.owner or tier.name_words & SPEECH]
    by_speaker = defaultdict(list)
    for tier in telling or independent:
        by_speaker[tier.speaker].append(tier)
    speech = []
    for own in by_speaker.values():
        named = [tier for tier in own if tier.name_words & SPEECH] or own
        if len(named) > 1:
            raise _choose("several tiers could be one speaker's words", named)
        speech += named
    for pair in combinations(speech, 2):
        if _have_same_times(*pair):
            raise _choose("two tiers have the same times, so one may be a translation", pair)
    return speech, [tier for tier in independent if tier not in speech]


def _has_words(tier: ElanTier) -> bool:
    """False of a tier that numbers the utterances, as Toolbox's `ref` does."""
    return not all(_CODE.fullmatch(interval.label) for interval in tier.intervals)


def _have_same_times(first: ElanTier, second: ElanTier) -> bool:
    shared = {item[:2] for item in first.intervals} & {item[:2] for item in second.intervals}
    return len(shared) > min(len(first.intervals), len(second.intervals)) / 2


def _choose(problem: str, tiers: Sequence[ElanTier]) -> UnusableError:
    names = ", ".join(excerpt(tier.name) for tier in tiers)
    return UnusableError(Cause.MISSING_TIER, f"{problem}; give --text-tier one or more of {names}")
