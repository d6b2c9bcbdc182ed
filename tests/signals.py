"""Sounds whose pitch is known, and small Spanish corpora made of them."""

from itertools import product

import numpy as np
import soundfile

from entoa import language
from entoa.prosody import describe

RATE = 16_000
PHONE_SECONDS = 0.07
MARGIN_SECONDS = 0.2
FALL_HZ_PER_SECOND = 20
SENTENCES = [
    " ".join(parts) + "."
    for parts in product(
        ["La niña", "Mi vecino", "El médico", "Tu hermana"],
        ["come", "lava", "compró", "mira"],
        ["una manzana", "los tomates", "el melón", "dos limones"],
    )
]


def voiced(hertz, seconds=None, rate=RATE):
    """A buzz at a steady pitch, or following one value of `hertz` per sample."""
    hertz = hertz if seconds is None else np.full(round(seconds * rate), float(hertz))
    phase = 2 * np.pi * np.cumsum(hertz) / rate
    return 0.2 * sum(np.sin(harmonic * phase) / harmonic for harmonic in range(1, 7))


def noise(seconds, level=0.05, rate=RATE):
    return level * np.random.default_rng(0).standard_normal(round(seconds * rate))


def hum(hertz, length, harmonics=(1, 2, 3), level=0.04):
    """So many samples of mains hum."""
    phase = 2 * np.pi * hertz * np.arange(length) / RATE
    return level * sum(np.sin(k * phase + k * k) / k**0.5 for k in harmonics)


def melody(level, times):
    """The F0 with which `speak` says everything."""
    return level - FALL_HZ_PER_SECOND * (level / 200) * np.asarray(times)


def timed(text):
    """Return the words and the phones of a text as (start, end, label)."""
    words, phones = [], []
    for word in language.analyse(text, "es").words:
        first = len(phones)
        for allophone in word.allophones:
            start = MARGIN_SECONDS + PHONE_SECONDS * len(phones)
            phones.append((round(start, 3), round(start + PHONE_SECONDS, 3), allophone.phone))
        words.append((phones[first][0], phones[-1][1], word.text.lower()))
    return words, phones


def speak(phones, level=200, rate=RATE):
    times = np.arange(round((phones[-1][1] + MARGIN_SECONDS) * rate)) / rate
    sounding = np.zeros(len(times), dtype=bool)
    for start, end, phone in phones:
        sounding[round(start * rate) : round(end * rate)] = describe(phone).voiced
    return voiced(melody(level, times), rate=rate) * sounding


def write_textgrid(path, words, phones):
    end = phones[-1][1]
    lines = ['File type = "ooTextFile"', 'Object class = "TextGrid"', "", 0, end, "<exists>", 2]
    for name, intervals in ("words", words), ("phones", phones):
        lines += ['"IntervalTier"', f'"{name}"', 0, end, len(intervals) + 1]
        for start, stop, label in [(0, intervals[0][0], ""), *intervals]:
            lines += [start, stop, f'"{label}"']
    path.write_text("\n".join(map(str, lines)) + "\n", encoding="utf-8")


def write_utterance(folder, name, text, level=200):
    folder.mkdir(parents=True, exist_ok=True)
    words, phones = timed(text)
    soundfile.write(folder / f"{name}.wav", speak(phones, level), RATE)
    write_textgrid(folder / f"{name}.TextGrid", words, phones)
    (folder / f"{name}.txt").write_text(text, encoding="utf-8")


def write_corpus(folder, numbers, level=200):
    """Write `u00`, `u01`… side by side, each at a slightly different pitch."""
    for number in numbers:
        write_utterance(folder, f"u{number:02}", SENTENCES[number], level + number / 4)
    return folder


def write_take(path, text, heights, level=200, pace=1.0, pause_before=None):
    """Write a take whose vowels lie so many semitones above `level`, with labels and text."""
    words, phones = timed(text)
    pause_at = np.inf if pause_before is None else words[pause_before][0]

    def paced(intervals):
        return [
            (
                pace * start + 0.3 * (start >= pause_at),
                pace * end + 0.3 * (start >= pause_at),
                label,
            )
            for start, end, label in intervals
        ]

    words, phones = paced(words), paced(phones)
    vowels = [(start, end) for start, end, phone in phones if describe(phone).vowel]
    times = np.arange(round((phones[-1][1] + 0.2) * RATE)) / RATE
    hertz = level * 2 ** (np.interp(times, np.ravel(vowels), np.repeat(heights, 2)) / 12)
    sounding = np.any([(start <= times) & (times < end) for start, end, _ in phones], axis=0)
    soundfile.write(path, voiced(hertz) * sounding, RATE)
    write_textgrid(path.with_suffix(".TextGrid"), words, phones)
    path.with_suffix(".txt").write_text(text)
    return path
