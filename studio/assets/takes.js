// Recordings: from the microphone or from files, to the few takes that the page keeps.

import { record } from "./microphone.js";
import { act, change, notify, state } from "./state.js";
import { plain } from "./wording.js";

export const MOST_TAKES = 6;
const SECONDS_TO_STOP = 1.5; // a timer in a hidden tab may be a second late
const MS_BETWEEN_TICKS = 200;

let arrived = 0;
let recorded = 0;

export const megabytes = (bytes) => `${+(bytes / 1e6).toFixed(1)} MB`;

/** `file` is the name of the sound's file, if it had one. */
function arrive(sound, file = null) {
  change({ arrivals: [...state.arrivals, { id: ++arrived, sound, file }], typing: false });
}

export async function takeFiles(files) {
  const { bytes } = state.catalogue.uploads;
  act();
  if (files.length > MOST_TAKES) return notify(`Give at most ${MOST_TAKES} files at a time.`);
  for (const file of files) {
    if (file.size > bytes) {
      notify(`“${file.name}” is ${megabytes(file.size)}, and the limit is ${megabytes(bytes)}; cut it shorter.`);
      continue;
    }
    // A copy still works after the file has been changed or moved.
    await file.arrayBuffer().then(
      (content) => arrive(new Blob([content]), file.name),
      () => notify(`“${file.name}” cannot be read; give an audio file.`),
    );
  }
}

export async function toggleMicrophone() {
  if (state.microphone) return state.microphone.stop?.();
  // Until the browser grants it, there is nothing to stop.
  act({ microphone: { seconds: 0 }, playing: null });
  let timer;
  try {
    const { stop, sound } = await record();
    const began = performance.now();
    const tick = () => {
      const seconds = (performance.now() - began) / 1000;
      if (seconds > state.catalogue.uploads.seconds - SECONDS_TO_STOP || state.asked.view !== "recording") stop();
      change({ microphone: { seconds, stop } });
    };
    timer = setInterval(tick, MS_BETWEEN_TICKS);
    tick();
    arrive(await sound);
  } catch (error) {
    notify(error.message);
  }
  clearInterval(timer);
  change({ microphone: null });
}

function nameFor({ file }) {
  if (!file) return `Take ${++recorded}`;
  const isTaken = (name) => state.takes.some((take) => take.name === name);
  let name = file;
  for (let copy = 2; isTaken(name); copy++) name = `${file} (${copy})`;
  return name;
}

/** Return the changes that show a new take, against the same other as before or else the last take. */
export function accepted(arrival, melodies) {
  const take = { ...arrival, name: nameFor(arrival), melodies };
  const against = state.against ?? state.take;
  const oldest = state.takes.length < MOST_TAKES ? null : state.takes.find((one) => one !== against);
  const gone = oldest ? [{ text: `The page keeps ${MOST_TAKES} takes, so “${oldest.name}” has made room.`, kind: "warning" }] : [];
  return {
    arrivals: state.arrivals.slice(1),
    takes: [...state.takes.filter((one) => one !== oldest), take],
    take,
    against,
    playing: null,
    notices: [...state.notices, ...gone],
  };
}

/** Return the changes that say why a recording is of no use, and leave the takes as they are. */
export function rejected({ file }, refusal) {
  const text = plain(refusal.message, `${file ? `“${file}”` : "The new take"} was not kept`);
  return { arrivals: state.arrivals.slice(1), notices: [...state.notices, { text, kind: "error" }] };
}
