"""Growing the tree from words, and growing it again with other words, breaks or times."""

from collections.abc import Container, Iterable, Sequence
from dataclasses import replace
from functools import partial
from itertools import accumulate, islice

from .categories import Modality
from .tree import Allophone, PhonicGroup, Sentence, Syllable, TonicGroup, Utterance, Word
from .units import Seconds

# A named tuple's own constructor is written in Python, and takes twice as long as these.
_new_allophone = partial(tuple.__new__, Allophone)
_new_syllable = partial(tuple.__new__, Syllable)
_new_word = partial(tuple.__new__, Word)


def phonic_group(words: Sequence[Word]) -> PhonicGroup:
    """Lean atonic words on the next tonic word, and trailing ones on the last.

    Where no word is tonic, the last one takes the accent.
    """
    heads = [index for index, word in enumerate(words) if word.tonic] or [len(words) - 1]
    ends = [head + 1 for head in heads[:-1]] + [len(words)]
    words = tuple(words)
    edges = zip([0, *ends], heads, ends, strict=False)
    groups = [TonicGroup(words[start:end], head - start) for start, head, end in edges]
    return PhonicGroup(tuple(groups))


def sentence(
    words: Sequence[Word], modality: Modality, *, breaks: Iterable[int] | None = None
) -> Sentence:
    """End a phonic group after each word that `breaks` indexes, or else at punctuation."""
    if breaks is None:
        breaks = (index for index, word in enumerate(words) if word.punctuation)
    ends = sorted({index + 1 for index in breaks} | {len(words)})
    groups = (phonic_group(words[start:end]) for start, end in zip([0, *ends], ends, strict=False))
    return Sentence(modality, tuple(groups))


def pausing_marks(words: Sequence[Word]) -> list[str]:
    """Return each word's punctuation, but none before a reporting clause, a name or a courtesy."""
    marks = [word.punctuation for word in words]
    for index, word in enumerate(words[1:]):
        if marks[index] and word.role.appended:
            marks[index] = ""
    return marks


def breaks_of(utterance: Utterance) -> set[int]:
    """Return the indexes of the words that end a phonic group."""
    return {end - 1 for end in accumulate(len(group.words) for group in utterance.phonic_groups)}


def regrow(
    utterance: Utterance,
    *,
    words: Sequence[Word] | None = None,
    breaks: Container[int] | None = None,
) -> Utterance:
    """Replace the words one for one, or the breaks, which index `utterance.words`."""
    words = utterance.words if words is None else words
    breaks = breaks_of(utterance) if breaks is None else breaks
    sentences, start = [], 0
    for old in utterance.sentences:
        count = len(old.words)
        inside = [index for index in range(count) if start + index in breaks]
        sentences.append(sentence(words[start : start + count], old.modality, breaks=inside))
        start += count
    return replace(utterance, sentences=tuple(sentences))


def with_modality(utterance: Utterance, modality: Modality) -> Utterance:
    """Give every sentence the same modality."""
    sentences = tuple(Sentence(modality, old.phonic_groups) for old in utterance.sentences)
    return replace(utterance, sentences=sentences)


def with_times(
    utterance: Utterance, starts: Iterable[Seconds], ends: Iterable[Seconds]
) -> Utterance:
    """Give each allophone, in order, its start and end."""
    phones = [allophone.phone for allophone in utterance.allophones]
    timed = iter([*map(_new_allophone, zip(phones, starts, ends, strict=True))])
    syllables = (
        _new_syllable((text, tuple(islice(timed, len(allophones))), nucleus, secondary))
        for text, allophones, nucleus, secondary in utterance.syllables
    )
    words = (
        _new_word((text, word_class, tuple(islice(syllables, len(untimed))), *rest))
        for text, word_class, untimed, *rest in utterance.words
    )

    def group(old: PhonicGroup) -> PhonicGroup:
        tonics = [
            TonicGroup(tuple(islice(words, len(own))), head) for own, head in old.tonic_groups
        ]
        return PhonicGroup(tuple(tonics))

    sentences = (Sentence(kind, tuple(map(group, groups))) for kind, groups in utterance.sentences)
    return replace(utterance, sentences=tuple(sentences))
