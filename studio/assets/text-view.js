// The first view: a typed text, its contour, and where that came from.

import { canUndo, liftsOf, moveAccent, tonicGroups, undo } from "./accents.js";
import { Chart } from "./chart.js";
import { languageOf, lastVariant, settings, variant } from "./choices.js";
import { $, element } from "./drawing.js";
import { emphases } from "./emphasis.js";
import { drawOrigin } from "./origin.js";
import { fill, markUsable, write } from "./parts.js";
import { drawDownloads } from "./saving.js";
import { isAwaited, isPlaying, toggleSound } from "./sound.js";
import { act, ask, change, current, isWaiting, latest, notify, state } from "./state.js";

let chart = null;

function emphasise(index) {
  const shown = current("contour");
  if (!shown) return;
  const word = emphases(shown.text, shown.contour)[index];
  if (word) ask({ text: word.reversed() });
  else notify("This word cannot be emphasised with a click; mark it in the text.", "warning");
}

function chooseGroup(group) {
  change({ group, term: null, playing: isPlaying("source") ? null : state.playing });
  // On a phone the sources lie under the chart. Their first lines are brought into sight.
  ($("origin").querySelector("dd") ?? $("findings")).scrollIntoView({ block: "nearest" });
}

function step(by) {
  const { last, reason } = lastVariant();
  const wanted = variant() + by;
  if (wanted < 1) return;
  const notices = wanted >= last ? [{ text: reason, kind: "warning" }] : [];
  if (wanted > last) act({ notices });
  else ask({ variant: wanted }, { notices });
}

function drawChart(shown) {
  const room = $("chart").clientWidth;
  const lifts = liftsOf(shown?.rendition);
  const on = { word: emphasise, group: chooseGroup, lift: moveAccent, drag: (group, lift) => change({ drag: { group, lift } }) };
  fill("chart", ["text", shown, lifts, room, state.hidden], () => {
    state.drag = null; // its ring is gone
    chart = shown && new Chart(shown.contour, lifts, room, on);
    if (!shown) return [element("p", "The melody of the text is drawn here.", "empty")];
    return chart.draw(state.hidden, emphases(shown.text, shown.contour).map((word) => Boolean(word?.emphasised)));
  });
  chart?.update(state.group < tonicGroups(shown.contour).length ? state.group : 0, state.drag);
  fill("legend", ["text", shown, state.hidden], () => chart?.legend() ?? []);
}

function work() {
  if (isWaiting("contour")) return variant() > 1 ? `Finding variant ${variant()}…` : "Finding the melody…";
  return isAwaited("speech") ? "Making the sound…" : "";
}

export const textView = {
  /** Return the `work` on its way or else a `hint`, whether the chart `isStale`, and `remarks` on it. */
  draw() {
    const shown = latest("contour");
    const isUsable = Boolean(current("contour")) || isWaiting("contour");
    const { last, isCount } = lastVariant();
    drawChart(shown);
    drawOrigin();
    drawDownloads(() => isUsable);
    write("findings-title", "Where it came from");
    write("play", isPlaying("speech") ? "Stop" : "Play");
    write("variant", `Variant ${variant()}${isCount ? ` of ${last}` : ""}`);
    $("play").disabled = !isUsable;
    $("live").checked = state.live;
    $("sliders").hidden = false;
    $("versions").hidden = true;
    $("saving").hidden = false;
    markUsable("undo", canUndo());
    markUsable("previous", variant() > 1);
    markUsable("next", variant() < last);
    const { name, tone } = languageOf(settings().language);
    const ofTones = tone ? [`${name} tells words apart by their pitch, and this melody leaves that out.`] : [];
    return {
      work: work(),
      hint: shown ? "Drag a ring, or click a word or a number." : "",
      isStale: isWaiting("contour"),
      remarks: [...ofTones, ...(shown?.contour.notes ?? [])],
    };
  },

  follow(seconds) {
    chart?.follow(isPlaying("speech") ? seconds : null, $("chart"));
  },

  start() {
    $("play").onclick = () => toggleSound("speech");
    $("live").onchange = () => change({ live: $("live").checked });
    $("previous").onclick = () => step(-1);
    $("next").onclick = () => step(1);
    $("undo").onclick = undo;
    addEventListener("keydown", (event) => {
      const isUndo = (event.ctrlKey || event.metaKey) && event.key === "z";
      if (!isUndo || event.target === $("text") || !canUndo()) return;
      event.preventDefault();
      undo();
    });
  },
};
