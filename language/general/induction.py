"""Learning a language's function words and question words from the sentences of a corpus."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from ...prosody import Modality, Sentence, Utterance, Word, WordClass, regrow
from ...prosody.patterns import LearnedWord, LearnedWords
from ..lexicon import Lexicon
from .front_end import CONTENT_CLASS, FUNCTION_CLASS, GeneralLanguage, bears_accent
from .questions import Cue
from .words import correction, openers, with_learned_words, with_users_accents

FEWEST_USES = 5
# The least share of all running words, by a word's syllables and its most phones.
FREQUENT = {1: (0.0025, 4), 2: (0.01, 3)}
# A function word leans on what follows, so it seldom stands before punctuation.
MOST_FINAL = 0.15

FEWEST_QUESTIONS = 3
LEAST_ASKING = 0.6  # of the sentences that the word opens
LEAST_OPENING = 0.25  # of all its uses
MOST_BEFORE_ASKING = 0.25  # of the questions that it opens: `And why ...?` asks with `why`
MOST_ALONE = 0.4  # of the questions that it opens: `See, ...?` is no question word
MOST_BEFORE_SUBJECTS = 0.6  # of those questions: nor is the verb of `Can you ...?`
LEAST_SUBJECT = 0.015  # of all statements, for a word that opens them to count as a subject


def learn_words(
    utterances: Sequence[Utterance],
    language: GeneralLanguage,
    lexicon: Lexicon | None = None,
    earlier: LearnedWords | None = None,
) -> dict[str, LearnedWord]:
    """Return the words worth storing, commonest first. Of `earlier`, the corrections are kept."""
    words = [word for utterance in utterances for word in utterance.words]
    counts = Counter(language.key(word.text) for word in words)
    corrections = {key: word for key, word in (earlier or {}).items() if word.corrected}
    for word in {word.text: word for word in words}.values():
        if entry := correction(word, language, lexicon):
            corrections[entry.word] = entry
    leaning = _function_words(words, language)
    learned = {key: LearnedWord(key, FUNCTION_CLASS, tonic=False) for key in leaning}
    trees = [with_learned_words(one, language, learned | corrections) for one in utterances]
    for key in _question_words([s for tree in trees for s in tree.sentences], language):
        if Cue.POLAR in language.questions.cues([key]).values():
            continue
        word_class = language.usual_class(key)
        learned[key] = LearnedWord(key, word_class, bears_accent(word_class), asks=True)
    # A lexicon may list every word of the corpus, and most of that changes nothing here.
    corrections = {
        key: word
        for key, word in corrections.items()
        if language.key(key) in learned or not word.tonic or word.word_class is not CONTENT_CLASS
    }
    counted = (
        word._replace(uses=counts[language.key(key)])
        for key, word in (learned | corrections).items()
    )
    return {word.word: word for word in sorted(counted, key=lambda word: (-word.uses, word.word))}


def unlearn(utterance: Utterance, language: GeneralLanguage, learned: LearnedWords) -> Utterance:
    """Give the words that an earlier build had learned the class and accent that they had."""

    def as_analysed(word: Word) -> Word:
        entry = learned.get(key := language.key(word.text))
        is_letter = word.text.isupper() and word.word_class is CONTENT_CLASS
        if entry is None or entry.corrected or is_letter or word.word_class is WordClass.NUMERAL:
            return word
        word_class = language.usual_class(key)
        return word._replace(word_class=word_class, tonic=bears_accent(word_class))

    words = [*map(as_analysed, utterance.words)]
    return regrow(utterance, words=with_users_accents(words, utterance))


def _function_words(words: Sequence[Word], language: GeneralLanguage) -> set[str]:
    """Those that eSpeak NG destresses, and those that are frequent, short and seldom final."""
    uses: dict[str, list[Word]] = defaultdict(list)
    for word in words:
        if word.word_class is not WordClass.NUMERAL:
            uses[language.key(word.text)].append(word)
    return {
        key
        for key, own in uses.items()
        if (any(not word.tonic for word in own) and language.destresses(key))
        or _is_frequent_and_short(own, len(words))
    }


def _is_frequent_and_short(uses: Sequence[Word], total: int) -> bool:
    usual = sorted(uses, key=lambda word: len(word.allophones))[len(uses) // 2]
    share, phones = FREQUENT.get(len(usual.syllables), (1.0, 0))
    frequent = len(uses) >= max(FEWEST_USES, share * total)
    is_acronym = all(word.text.isupper() for word in uses)
    final = _share(bool(word.punctuation) for word in uses)
    return frequent and len(usual.allophones) <= phones and final <= MOST_FINAL and not is_acronym


def _question_words(sentences: Sequence[Sentence], language: GeneralLanguage) -> set[str]:
    """Those that open questions rather than statements, and longer words that start with one."""
    statements = [s.words for s in sentences if s.modality is Modality.STATEMENT]
    telling = Counter(language.key(words[at].text) for words in statements for at in openers(words))
    first = Counter(language.key(words[0].text) for words in statements)
    subjects = {key for key, count in first.items() if count >= LEAST_SUBJECT * len(statements)}
    uses = Counter(language.key(word.text) for s in sentences for word in s.words)
    opened: dict[str, list[tuple[Sequence[Word], int]]] = defaultdict(list)
    for words in (sentence.words for sentence in sentences if sentence.modality.question):
        for at in openers(words):
            opened[language.key(words[at].text)].append((words, at))

    def before(key: str, others: set[str]) -> float:
        following = (words[at + 1] for words, at in opened[key] if at + 1 < len(words))
        return _share(language.key(word.text) in others for word in following)

    def asks(key: str) -> bool:
        places = opened[key]
        return (
            sum(at == 0 for _, at in places) >= FEWEST_QUESTIONS
            and len(places) >= LEAST_ASKING * (len(places) + telling[key])
            and len(places) >= LEAST_OPENING * uses[key]
            and _share(words[at].punctuation == "," for words, at in places) <= MOST_ALONE
            and any(len(words[at].allophones) > 1 for words, at in places)
            and before(key, subjects) <= MOST_BEFORE_SUBJECTS
        )

    likely = set(filter(asks, opened))
    sure = {key for key in likely if before(key, likely) <= MOST_BEFORE_ASKING}
    stems = tuple(key for key in sure if len(key) > 1)
    derived = {key for key in opened if key.startswith(stems) and not telling[key]}
    return sure | {key for key in derived if len(opened[key]) >= LEAST_OPENING * uses[key]}


def _share(facts: Iterable[bool]) -> float:
    facts = list(facts)
    return sum(facts) / max(len(facts), 1)
