// Errors and warnings. They are drawn from the state, so none outlives its cause, and they stay in sight.

import { $, element } from "./drawing.js";
import { fill } from "./parts.js";
import { act, change, current, state } from "./state.js";
import { plain } from "./wording.js";

const OPENINGS = {
  sources: "The sources cannot be shown",
  arrival: "The new take is waiting",
  melodies: "The take is shown without its text",
  comparison: "The takes are not matched by syllable",
};

const failures = () => Object.entries(state.answers).filter(([, { status }]) => status === "failed");
const noticesOf = (kind) => state.notices.filter((notice) => notice.kind === kind).map(({ text }) => text);

function errors() {
  return [...noticesOf("error"), ...failures().map(([name, { error }]) => plain(error.message, OPENINGS[name]))];
}

function warnings() {
  const ofText = current("contour")?.warnings ?? [];
  const melodies = state.asked.view === "recording" ? (current("melodies") ?? state.take?.melodies) : null;
  // A model's own notes are about the voice, and stand beside the chart.
  const ofTake = melodies?.notes.filter((note) => !melodies.model?.notes.includes(note)) ?? [];
  const told = [...ofText, ...ofTake.map((note) => note.replace(/^it /, "the take ").replace(/^its /, "the take's "))];
  return [...noticesOf("warning"), ...told.map((note) => plain(note))];
}

export function drawMessages() {
  const messages = { error: errors(), warnings: warnings() };
  state.dismissed = state.dismissed.filter((text) => Object.values(messages).flat().includes(text));
  let count = 0;
  for (const [id, all] of Object.entries(messages)) {
    const open = [...new Set(all)].filter((text) => !state.dismissed.includes(text));
    fill(id, open, () => open.map((text) => element("p", text)));
    count += open.length;
  }
  $("messages").classList.toggle("empty", !count);
  $("dismiss").hidden = !count;
  $("retry").hidden = !count || failures().every(([, { error }]) => error.isFinal);
}

export function startMessages() {
  $("retry").onclick = () => act();
  $("dismiss").onclick = () => {
    change({ notices: [], dismissed: [...errors(), ...warnings()] });
    $("chart").focus({ preventScroll: true });
  };
}
