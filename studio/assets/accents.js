// Moving accents. A lift raises a tonic group's stressed vowel, and fades out by the vowels beside it.

import { act, current, soundOfChange, state } from "./state.js";

export const MOST_LIFT = 12; // semitones
const LONGEST_FADE = 0.25; // seconds
const TIME_STEPS = 1000; // in a second

const middle = ({ start, end }) => (start + end) / 2;

export const tonicGroups = (contour) => contour.phonic_groups.flatMap((group) => group.tonic_groups);

/** Return the value at `time` of the line through `points`, which is level outside them. */
export function valueAt(points, time) {
  const next = points.findIndex(([at]) => at >= time);
  if (next <= 0) return points.at(next)[1];
  const [start, from] = points[next - 1];
  const [end, to] = points[next];
  return from + ((to - from) * (time - start)) / (end - start);
}

/** Return for each tonic group its accent's word and time, and the four `corners` of its lift. */
export function accentsOf(contour) {
  const vowels = contour.phones.filter((phone) => phone.vowel);
  return tonicGroups(contour).map(({ words }) => {
    const stressed = contour.phones.filter((phone) => phone.stressed && words.includes(phone.word));
    const vowel = stressed.find((phone) => phone.vowel) ?? stressed[0];
    if (!vowel) return null;
    const before = vowels.findLast((other) => other.start < vowel.start);
    const after = vowels.find((other) => other.start > vowel.start);
    const start = Math.max(vowel.start - LONGEST_FADE, before ? middle(before) : -Infinity);
    const end = Math.min(vowel.end + LONGEST_FADE, after ? middle(after) : Infinity);
    return { word: contour.words[vowel.word].text, time: middle(vowel), corners: [start, vowel.start, vowel.end, end] };
  });
}

/** Return the sum of the lifts as [seconds, semitones]: the service's `shifts`. */
export function lineOf(accents, lifts) {
  const lines = Object.entries(lifts)
    .filter(([group, lift]) => lift && accents[group])
    .map(([group, lift]) => accents[group].corners.map((time, corner) => [time, corner % 3 ? lift : 0]));
  const times = new Set(lines.flat().map(([time]) => Math.round(time * TIME_STEPS) / TIME_STEPS));
  return [...times].sort((a, b) => a - b).map((time) => [time, lines.reduce((sum, line) => sum + valueAt(line, time), 0)]);
}

/** Return a contour's points with that line added, as the service adds it. */
export function shifted(points, line) {
  if (!line.length) return points;
  const corners = line.map(([time]) => time).filter((time) => points[0][0] < time && time < points.at(-1)[0]);
  const all = [...points, ...corners.map((time) => [time, valueAt(points, time)])].sort(([one], [other]) => one - other);
  return all.map(([time, hertz]) => [time, hertz * 2 ** (valueAt(line, time) / 12)]);
}

const UNMOVED = {};
const historyOf = (rendition) => state.edits.get(rendition) ?? [];

/** Return the semitones by which each tonic group's accent is moved. */
export const liftsOf = (rendition) => historyOf(rendition).at(-1) ?? UNMOVED;

export function shifts({ contour, rendition }) {
  const lifts = liftsOf(rendition);
  return lifts === UNMOVED ? [] : lineOf(accentsOf(contour), lifts);
}

export const canUndo = () => historyOf(current("contour")?.rendition).length > 0;

function rewrite(rendition, history) {
  act({ edits: new Map(state.edits).set(rendition, history), drag: null, playing: soundOfChange() });
}

export function moveAccent(group, semitones) {
  const rendition = current("contour")?.rendition;
  const lift = Math.max(-MOST_LIFT, Math.min(semitones, MOST_LIFT));
  if (!rendition || lift === (liftsOf(rendition)[group] ?? 0)) return act({ drag: null });
  rewrite(rendition, [...historyOf(rendition), { ...liftsOf(rendition), [group]: lift }]);
}

export function undo() {
  if (!canUndo()) return;
  const { rendition } = current("contour");
  rewrite(rendition, historyOf(rendition).slice(0, -1));
}
