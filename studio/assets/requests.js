// The requests that the state calls for. No other answer is waited for, kept or shown as current.
//
// Each of NEEDS returns nothing, or a need: its `key` holds all that the answer depends on, and
// `fetch` gets that answer once it `isDue`. `onAnswer` and `onRefusal` return further changes.

import { shifts, tonicGroups } from "./accents.js";
import { melodyKey, renditionKey, settings, variant } from "./choices.js";
import { base64Of, call, json, wavOf } from "./service.js";
import { change, current, state } from "./state.js";
import { accepted, rejected } from "./takes.js";
import { plain } from "./wording.js";

const MS_BEFORE_DRAWING = 120;
const MS_BEFORE_SPEAKING = 450;

const hasText = (view) => state.asked.view === view && Boolean(settings().text.trim());
const contourAsked = () => ({ ...settings(), variant: variant() });

/** Return the fields that give the contour as it is shown, with its accents moved. */
export const editedAsked = () => ({ ...contourAsked(), shifts: shifts(current("contour")) });

/** Return the steps of a contour's explanation that bear on the chosen tonic group. */
export function chosenSteps(contour) {
  const { words } = tonicGroups(contour)[state.group] ?? tonicGroups(contour)[0];
  return contour.explanation.filter((step) => step.words.some((word) => words.includes(word)));
}

export const sourceKey = ({ level, pattern }) => `${level} ${pattern}`;

async function melodiesOf(take, query, signal) {
  const melodies = await json("recording", { query, body: take.sound, signal });
  const sounds = Object.entries(melodies.sounds).map(([name, sound]) => [name, wavOf(sound)]);
  return { ...melodies, sounds: Object.fromEntries(sounds), takeId: take.id };
}

/** Return the changes that give up a sound, which is asked for afresh when it is next wanted. */
function silenced(name, text) {
  return { answers: { ...state.answers, [name]: undefined }, playing: null, notices: [...state.notices, { text, kind: "error" }] };
}

const NEEDS = {
  contour() {
    if (!hasText("text")) return null;
    const body = { ...contourAsked(), explain: true };
    const rendition = renditionKey();
    return {
      key: body,
      delay: state.typing ? MS_BEFORE_DRAWING : 0,
      async fetch(signal) {
        const response = await call("contour", { body, signal });
        const warnings = JSON.parse(response.headers.get("Entoa-Warnings") ?? "[]");
        return { contour: await response.json(), warnings, text: body.text, rendition };
      },
      onRefusal({ headers }) {
        const last = Number(headers?.get("Entoa-Variants"));
        return last ? { lastVariants: new Map(state.lastVariants).set(melodyKey(), last) } : {};
      },
    };
  },

  speech() {
    if (!current("contour")) return null;
    const body = editedAsked();
    return {
      key: body,
      isDue: state.playing?.name === "speech",
      delay: state.typing ? MS_BEFORE_SPEAKING : 0,
      fetch: async (signal) => (await call("speech", { body, signal })).blob(),
      onRefusal: (refusal) => silenced("speech", plain(refusal.message, "There is no sound")),
    };
  },

  sources() {
    if (!current("contour")) return null;
    const { voice } = settings();
    const steps = chosenSteps(current("contour").contour).filter(({ pattern }) => pattern !== null);
    const card = async ({ level, pattern }, signal) => json("source", { query: { voice, level, pattern }, signal });
    return {
      key: [voice, ...steps.map(sourceKey)],
      fetch: async (signal) => new Map(await Promise.all(steps.map(async (step) => [sourceKey(step), await card(step, signal)]))),
    };
  },

  sourceSound() {
    if (state.playing?.name !== "source") return null;
    const { level, pattern } = state.playing.step;
    const query = { voice: settings().voice, level, pattern, sound: true };
    return {
      key: query,
      fetch: async (signal) => wavOf((await json("source", { query, signal })).sound),
      onRefusal: (refusal) => silenced("sourceSound", plain(refusal.message, "The source cannot be played")),
    };
  },

  // A recording is first heard without any text, so that only its own faults can refuse it.
  arrival() {
    const [arrival] = state.arrivals;
    if (!arrival) return null;
    return {
      key: arrival.id,
      fetch: (signal) => melodiesOf(arrival, {}, signal),
      onAnswer: (melodies) => accepted(arrival, melodies),
      // One that makes the service fail must not hold up those behind it.
      onRefusal: (refusal) => (refusal.isFinal || refusal.status === 500 ? rejected(arrival, refusal) : {}),
    };
  },

  melodies() {
    const { take } = state;
    if (!take || !hasText("recording")) return null;
    const query = settings();
    return {
      key: [take.id, query],
      // Half a sentence does not match its recording.
      isDue: !state.typing,
      fetch: (signal) => melodiesOf(take, query, signal),
    };
  },

  comparison() {
    const { take, against } = state;
    if (!take || !against || !hasText("recording")) return null;
    const { text, language, model } = settings();
    return {
      key: [take.id, against.id, text, language, model],
      isDue: Boolean(current("melodies")),
      async fetch(signal) {
        const sounds = { take: await base64Of(take.sound), against: await base64Of(against.sound) };
        const compared = await json("takes", { body: { text, language, model, ...sounds }, signal });
        return { ...compared, sound: wavOf(compared.sound) };
      },
    };
  },
};

/** Drop each answer that no longer fits, and start each request that is due. */
export function keepAnswersInStep() {
  for (const [name, needOf] of Object.entries(NEEDS)) {
    const need = needOf();
    const key = need && JSON.stringify(need.key);
    const old = state.answers[name];
    if (old?.key !== key) {
      old?.controller?.abort();
      state.answers[name] = { key, status: "unasked", previous: need && (old?.value ?? old?.previous) };
    }
    const answer = state.answers[name];
    if (need && answer.status === "unasked" && (need.isDue ?? true)) start(need, answer);
  }
}

async function start(need, answer) {
  answer.status = "waiting";
  answer.controller = new AbortController();
  const { signal } = answer.controller;
  if (need.delay) await new Promise((resolve) => setTimeout(resolve, need.delay));
  const outcome = await need.fetch(signal).then(
    (value) => ({ status: "ready", value }),
    (error) => ({ status: "failed", error }),
  );
  if (signal.aborted) return;
  Object.assign(answer, outcome, { previous: null });
  change(outcome.error ? need.onRefusal?.(outcome.error) : need.onAnswer?.(outcome.value));
}
