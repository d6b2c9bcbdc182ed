// The one player. It plays what `state.playing` names as soon as that is at hand, and nothing else.

import { $ } from "./drawing.js";
import { act, change, current, isWaiting, notify, state } from "./state.js";

const ofTake = (name) => (current("melodies") ?? state.take?.melodies)?.sounds[name];
const SOUNDS = {
  speech: () => current("speech"),
  source: () => current("sourceSound"),
  original: () => state.take?.melodies.sounds.original,
  stylised: () => ofTake("stylised"),
  model: () => ofTake("model"),
  other: () => state.against?.melodies.sounds.original,
  borrowed: () => current("comparison")?.sound,
};

let started = null; // the wish that the player was last started for

export const soundNamed = (name) => SOUNDS[name]() ?? null;
export const isPlaying = (name) => state.playing?.name === name;

/** Whether a sound is wanted that has not yet come. */
export const isAwaited = (name) => isPlaying(name) && started !== state.playing;

export function toggleSound(name) {
  act({ playing: isPlaying(name) ? null : { name } });
}

export function keepSoundInStep() {
  const wish = state.playing;
  if (wish === started) return;
  const audio = $("audio");
  audio.pause();
  started = null;
  const sound = wish && soundNamed(wish.name);
  if (!sound) {
    // A sound that is not on its way must not start at some later time.
    if (!Object.keys(state.answers).some(isWaiting)) state.playing = null;
    return;
  }
  started = wish;
  URL.revokeObjectURL(audio.src);
  audio.src = URL.createObjectURL(sound);
  const finish = () => state.playing === wish && change({ playing: null });
  audio.onended = finish;
  audio.play().catch((error) => {
    finish();
    // A later sound cuts this one off, and a browser may refuse to play before the first click.
    if (!["AbortError", "NotAllowedError"].includes(error.name)) notify("The browser cannot play the sound; download it instead.");
  });
}
