// What is asked, in the page's address. After the #, a text of any length is never sent with a request.

import { MOST_LIFT, liftsOf } from "./accents.js";
import { renditionKey, settings, variant } from "./choices.js";
import { $ } from "./drawing.js";
import { act, state } from "./state.js";

const CHOICES = ["language", "voice", "speaker", "style", "model", "modality"];
const SLIDERS = ["pitch", "span", "rate"];
const HIDDEN_AT_FIRST = "estimate";

let known = null; // the address that the state was last read from or written to

const encoded = (fields) => new URLSearchParams(Object.entries(fields).filter(([, value]) => value !== null));

export function drawAddress() {
  const { view, text, rate } = state.asked;
  const hide = [...state.hidden].join();
  const lifts = Object.entries(liftsOf(renditionKey())).filter(([, lift]) => lift);
  const fields = {
    ...settings(),
    text,
    rate,
    variant: state.asked.variant > 1 ? variant() : null,
    lifts: lifts.map((pair) => pair.join("_")).join() || null,
    hide: hide === HIDDEN_AT_FIRST ? null : hide,
  };
  // The other view has another speaker, and starts from that one's pitch.
  const carried = { ...fields, text: text || null, pitch: null, span: null, lifts: null };
  $("to-text").href = `#${encoded(view === "text" ? fields : carried)}`;
  $("to-recording").href = `#recording&${encoded(view === "recording" ? fields : carried)}`;
  // A link that has been followed changes the address a moment before the page is told.
  if (location.href !== known || known === $(`to-${view}`).href) return;
  try {
    history.replaceState(null, "", $(`to-${view}`).hash);
    known = location.href;
  } catch {
    // Safari refuses to do this too often. The next change catches up.
  }
}

function sliderValue(id, written) {
  const value = Number(written || NaN);
  return +$(id).min <= value && value <= +$(id).max ? value : null;
}

function liftsIn(written) {
  const pairs = written.split(",").map((pair) => pair.split("_").map(Number));
  return Object.fromEntries(pairs.filter(([group, lift]) => Number.isInteger(group) && Math.abs(lift) <= MOST_LIFT));
}

/** Ask for what the address holds, and say which of it cannot be had here. */
export function askAddress() {
  known = location.href;
  const fields = new URLSearchParams(location.hash.slice(1));
  state.asked = {
    view: fields.has("recording") ? "recording" : "text",
    text: fields.get("text"),
    ...Object.fromEntries(CHOICES.map((id) => [id, fields.get(id)])),
    ...Object.fromEntries(SLIDERS.map((id) => [id, sliderValue(id, fields.get(id))])),
    variant: Math.max(1, parseInt(fields.get("variant")) || 1),
  };
  if (fields.has("lifts") && !state.edits.has(renditionKey())) state.edits.set(renditionKey(), [liftsIn(fields.get("lifts"))]);
  const granted = { ...settings(), rate: state.asked.rate, variant: variant() };
  const isUnmet = (id) => fields.has(id) && granted[id] !== (CHOICES.includes(id) ? fields.get(id) : +fields.get(id));
  const unmet = [...CHOICES, ...SLIDERS, "variant"].filter(isUnmet).map((id) => `${id} “${fields.get(id)}”`);
  const text = `The link asks for ${new Intl.ListFormat("en").format(unmet)}, which this page does not have.`;
  act({
    hidden: new Set((fields.get("hide") ?? HIDDEN_AT_FIRST).split(",").filter(Boolean)),
    playing: null,
    saving: state.saving.filter(({ isFetched }) => isFetched),
    notices: unmet.length ? [{ text, kind: "warning" }] : [],
  });
}
