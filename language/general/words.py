"""Putting what a voice has learned about words into a tree."""

from collections.abc import Container, Iterator, Sequence
from dataclasses import replace

from ...prosody import (
    CorrectionKind,
    Modality,
    Sentence,
    Utterance,
    Word,
    WordClass,
    breaks_of,
    regrow,
)
from ...prosody.patterns import LearnedWord, LearnedWords
from ..lexicon import Lexicon
from .front_end import ASKING_CLASS, GeneralLanguage, bears_accent
from .questions import LONGEST_LEAD_IN_WORDS, Cue, QuestionPart

_OPEN_QUESTIONS = (Modality.YES_NO_QUESTION, Modality.WH_QUESTION)


def with_learned_words(
    utterance: Utterance,
    language: GeneralLanguage,
    learned: LearnedWords,
    lexicon: Lexicon | None = None,
    *,
    keep: Container[int] = (),
) -> Utterance:
    """Give words their classes and accents, and questions their kind. Phones and breaks stay.

    The lexicon wins over what was learned. `keep` indexes the words whose accent is settled.
    """
    words: list[Word] = []
    sentences = []
    modality_is_given = any(one.kind is CorrectionKind.MODALITY for one in utterance.corrections)
    for sentence in utterance.sentences:
        entries = [
            correction(word, language, lexicon) or _look_up(word, language, learned)
            for word in sentence.words
        ]
        pairs = enumerate(zip(sentence.words, entries, strict=True))
        own = [_classed(word, entry, language, first=not index) for index, (word, entry) in pairs]
        if sentence.modality in _OPEN_QUESTIONS and not modality_is_given:
            sentence = Sentence(_ask(own, entries, language), sentence.phonic_groups)
        sentences.append(sentence)
        words += own
    pairs = enumerate(zip(words, utterance.words, strict=True))
    words = [old if index in keep else new for index, (new, old) in pairs]
    asked = replace(utterance, sentences=tuple(sentences))
    return regrow(asked, words=with_users_accents(words, utterance), breaks=breaks_of(utterance))


def with_users_accents(words: Sequence[Word], utterance: Utterance) -> list[Word]:
    """Return new words for a tree, but with the accents that the user has settled in it.

    A corrected tier settles them all. Emphasis settles the rest of its phonic group.
    """
    settled: set[int] = set()
    for kind, _, word in utterance.corrections:
        if kind is CorrectionKind.ACCENT:
            settled.update(range(len(words)))
        elif kind is CorrectionKind.EMPHASIS:
            last = min(end for end in breaks_of(utterance) if end >= word)
            tail = [at for at in range(word + 1, last + 1) if not utterance.words[at].tonic]
            settled.update([word, *tail])
    return [
        word._replace(tonic=utterance.words[index].tonic) if index in settled else word
        for index, word in enumerate(words)
    ]


def correction(
    word: Word, language: GeneralLanguage, lexicon: Lexicon | None
) -> LearnedWord | None:
    """What the lexicon says of a word's class or accent, if anything."""
    key = language.key(word.text)
    entry = lexicon and (lexicon.get(word.text) or lexicon.get(key))
    if not entry or (entry.word_class is None and entry.stress is None):
        return None
    word_class = entry.word_class or language.usual_class(key)
    tonic = bears_accent(word_class) if entry.stress is None else entry.stress > 0
    return LearnedWord(entry.word, word_class, tonic, entry.asks, corrected=True)


def openers(words: Sequence[Word]) -> Iterator[int]:
    """Where a question word can stand: first in a clause, or after one atonic word there."""
    starts = [0] + [at + 1 for at, w in enumerate(words[:LONGEST_LEAD_IN_WORDS]) if w.punctuation]
    for start in starts:
        if start < len(words):
            yield start
        if start + 1 < len(words) and not words[start].tonic and not words[start].punctuation:
            yield start + 1


def _look_up(word: Word, language: GeneralLanguage, learned: LearnedWords) -> LearnedWord | None:
    return learned.get(word.text) or learned.get(language.key(word.text))


def _classed(
    word: Word, entry: LearnedWord | None, language: GeneralLanguage, *, first: bool
) -> Word:
    is_letter = word.text.isupper() and word.tonic and not (first and len(word.text) == 1)
    if (is_letter or word.word_class is WordClass.NUMERAL) and not (entry and entry.corrected):
        return word
    if entry:
        return word._replace(word_class=entry.word_class, tonic=entry.tonic)
    return word


def _ask(
    words: list[Word], entries: Sequence[LearnedWord | None], language: GeneralLanguage
) -> Modality:
    """Tell the kind of a question, and accent the word that asks it.

    A correction wins over the language's table, and the table over what was learned.
    """
    parts = [QuestionPart(language.key(word.text), word.tonic, word.punctuation) for word in words]
    cues = language.questions.cues([part.key for part in parts])
    opening = set(openers(words))
    for index, entry in enumerate(entries):
        if entry and entry.corrected:
            cues.pop(index, None)
        if entry and entry.asks and (index in opening or entry.corrected):
            cues.setdefault(index, Cue.ASKING)
    asking = language.questions.asking_word(parts, cues)
    if asking is None:
        return Modality.YES_NO_QUESTION
    words[asking] = words[asking]._replace(word_class=ASKING_CLASS, tonic=True)
    return Modality.WH_QUESTION
