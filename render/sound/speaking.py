"""Speaking a contour's own phones, with its durations and its pitch."""

import warnings
from pathlib import Path

import numpy as np

from ... import language
from ...ingest.pitch.limits import ANY_VOICE, Limits
from ...prosody import Contour, EntoaWarning, Floats, LanguageError, OutputError, Seconds
from .espeak import Espeak
from .piper import Piper
from .piper_range import in_piper_range
from .psola import find_limits, reshape
from .speech import Breath, Speech, Synthesiser, breaths_of
from .timing import warp_of

CLOSING_SILENCE: Seconds = 0.05
LONGEST_SPEECH: Seconds = 3600.0
PEAK = 0.85  # of full scale
FADE: Seconds = 0.004
# PSOLA sounds best when it changes little, so speech further than this from our pace is redone.
TOLERATED_TEMPO = 1.25
NOTE_MARGIN = 1.3  # around a known note, the ratio within which F0 is sought


def speak(contour: Contour, *, piper: Path | None = None) -> tuple[Floats, int]:
    """Return samples on the contour's time axis, and their rate."""
    utterance = contour.utterance
    if utterance.end > LONGEST_SPEECH:
        minutes = utterance.end / 60
        raise OutputError(f"{minutes:.0f} minutes are too long for one sound; speak it in parts")
    if piper is not None:
        contour = in_piper_range(contour, piper)
    synthesiser = _synthesiser(contour, piper)
    rate = synthesiser.rate
    samples = np.zeros(round(max(utterance.end + CLOSING_SILENCE, contour.end) * rate), np.float32)
    for breath in breaths_of(utterance):
        speech = _at_our_pace(synthesiser, breath)
        warp = warp_of(speech, rate, breath.allophones)
        reshaped = reshape(speech.samples, rate, _limits(speech, rate), warp, contour)
        _mix(samples, reshaped, round(warp.target[0] * rate), round(FADE * rate))
    samples *= PEAK / np.abs(samples).max(initial=1e-4)
    return samples, rate


def is_native(espeak_voice: str, code: str) -> bool:
    """Return whether a voice is of a language, or of the one that eSpeak NG speaks it with."""
    nearest = str(language.get(code).settings.get("espeak"))
    return espeak_voice.partition("-")[0] in (code, nearest.partition("-")[0])


def _synthesiser(contour: Contour, piper: Path | None) -> Synthesiser:
    code = contour.utterance.language
    front_end = language.get(code)
    voice = front_end.settings.get("espeak")
    words = (word.text for word in contour.utterance.words)
    known = dict.fromkeys([*words, *"0123456789"]) if front_end.general else ()
    phones = (allophone.phone for allophone in contour.utterance.allophones)
    if piper is None:
        if not voice:
            raise LanguageError(f"{code} has no voice; name one as `espeak` in its language.toml")
        espeak = Espeak(voice, float(np.median(contour.f0)))
        espeak.learn_phones(known)
        espeak.alphabet.warn_of_foreign(phones)
        return espeak
    neural = Piper(piper)
    spoken = neural.transcriber.voice
    if not is_native(spoken, code):
        message = f"{piper}: this voice speaks {spoken}, so its {code} will sound foreign"
        warnings.warn(message, EntoaWarning, stacklevel=2)
    elif voice and spoken.partition("-")[0] == code:
        neural.transcriber.reads = front_end
    neural.transcriber.learn_phones(known)
    neural.transcriber.alphabet.warn_of_foreign(phones)
    return neural


def _at_our_pace(synthesiser: Synthesiser, breath: Breath) -> Speech:
    ours = breath.allophones
    speech = synthesiser.say(breath, 1.0)
    if not speech.phones:
        sounds = " ".join(allophone.phone for allophone in ours)
        raise OutputError(f"the voice cannot speak the phones {sounds}; respell the word")
    tempo = (speech.phones[-1].end - speech.phones[0].start) / max(
        ours[-1].end - ours[0].start, FADE
    )
    if 1 / TOLERATED_TEMPO < tempo < TOLERATED_TEMPO:
        return speech
    return synthesiser.say(breath, tempo)


def _limits(speech: Speech, rate: int) -> Limits:
    if speech.f0:
        return Limits(speech.f0 / NOTE_MARGIN, speech.f0 * NOTE_MARGIN)
    return find_limits(speech.samples, rate) or ANY_VOICE


def _mix(samples: Floats, part: Floats, start: int, fade: int) -> None:
    """Add whatever of the part falls inside the samples, with no click at either end."""
    part = part[max(-start, 0) : len(samples) - start]
    start = max(start, 0)
    from_start = np.arange(len(part))
    gain = np.minimum(np.minimum(from_start, from_start[::-1]) / fade, 1.0)
    samples[start : start + len(part)] += part * gain
