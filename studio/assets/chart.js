// The contour over its layers, with a ring on each accent, and under it the words and the tonic groups.

import { MOST_LIFT, accentsOf, lineOf, shifted, tonicGroups, valueAt } from "./accents.js";
import { named } from "./choices.js";
import { element, shape } from "./drawing.js";
import { button, semitones } from "./parts.js";
import { Plot, isVoiced, legendKey, stretches } from "./plot.js";

const MOST_MARKED_PER_WORD = 8;
const HEADROOM = 2 ** (3 / 12); // above and below the contour, for an accent to be dragged into
const FINEST_LIFT = 0.5; // semitones
const KEY_LIFTS = { ArrowUp: 1, ArrowRight: 1, ArrowDown: -1, ArrowLeft: -1, PageUp: 3, PageDown: -3 };
const KEYS_BACK = ["Home", "Delete", "Backspace", "0"];
const COLOURS = {
  sentence: "#cc79a7",
  phonic_group: "#d55e00",
  tonic_group: "#2a8fd0",
  segmental: "#009e73",
  boundary: "#009e73",
  tune: "#c58800",
  ssml: "#8f6fd8",
  estimate: "#87919e",
  declination: "#87919e",
  grid: "#87919e",
};
const OWN_LEVELS = ["#8f6fd8", "#d55e00", "#009e73", "#cc79a7", "#2a8fd0"];

/** Give a node the colour of a level. A model's further levels take theirs in turn. */
export function coloured(node, level, contour) {
  const own = [...new Set(contour.explanation.map((step) => step.level))].filter((name) => !COLOURS[name]);
  node.style.setProperty("--colour", COLOURS[level] ?? OWN_LEVELS[own.indexOf(level) % OWN_LEVELS.length]);
  node.dataset.level = level;
  return node;
}

export class Chart extends Plot {
  /** `on` has the functions for a `word`, a `group`, and an accent that is held (`drag`) or let go (`lift`). */
  constructor(contour, lifts, room, on) {
    const steps = contour.explanation
      .filter((step) => step.points.length)
      .map((step) => ({ ...step, points: step.points.map(([time, hertz]) => [time, hertz * 2 ** (step.shift / 12)]) }));
    const accents = accentsOf(contour);
    const pitches = [
      ...contour.points.flatMap(([, hertz]) => [hertz / HEADROOM, hertz * HEADROOM]),
      ...[shifted(contour.points, lineOf(accents, lifts)), ...steps.map((step) => step.points)].flat().map(([, hertz]) => hertz),
    ];
    super(contour, [0, contour.phones.at(-1).end], pitches, room);
    Object.assign(this, { steps, accents, lifts, on });
    this.levels = [...new Set(steps.map((step) => step.level))];
  }

  /** Return the picture and its two lanes of buttons. */
  draw(hidden, emphasised) {
    const { contour, on } = this;
    const groups = tonicGroups(contour);
    const spans = groups.map(({ words }) => [this.times[words[0]][0], this.times[words.at(-1)][1]]);
    const svg = this.canvas(`Pitch contour of: ${contour.text}`);
    this.regions = spans.map((span, index) => Object.assign(this.band("region", span), { onclick: () => on.group(index) }));
    this.unvoiced = shape("path", { class: "unvoiced" });
    this.voiced = shape("path", { class: "contour" });
    svg.append(
      ...this.levels.filter((level) => !hidden.has(level)).map((level) => this.#layer(level)),
      this.line("unmoved", contour.points, stretches(contour.phones, isVoiced)),
      this.unvoiced,
      this.voiced,
      this.playhead,
      ...this.regions,
    );
    this.rings = this.accents.map((accent, group) => accent && this.#ring(accent, group));
    const plot = this.withAxis(svg);
    plot.append(...this.rings.filter(Boolean));
    const words = contour.words.map(({ text }, index) =>
      button(`word-${index}`, text, () => on.word(index), { ariaLabel: `Emphasise ${text}`, ariaPressed: emphasised[index] }),
    );
    this.groupButtons = groups.map((group, index) => {
      const ariaLabel = `Tonic group ${index + 1}: ${group.words.map((word) => contour.words[word].text).join(" ")}`;
      return this.placed(button(`group-${index}`, index + 1, () => on.group(index), { ariaLabel }), spans[index]);
    });
    return [plot, this.wordLane("words", words), this.lane("groups", this.groupButtons)];
  }

  legend() {
    const layers = this.levels.map((level) => coloured(legendKey(named(level), "", level), level, this.contour));
    return [legendKey("melody", "contour"), legendKey("stress", "stress"), ...layers];
  }

  /** Show the chosen group, and the accents where they are, with the one that is held. */
  update(chosen, drag) {
    this.regions.forEach((region, index) => region.classList.toggle("chosen", index === chosen));
    this.groupButtons.forEach((one, index) => (one.ariaPressed = index === chosen));
    if (this.drag === drag) return;
    this.drag = drag;
    const lifts = drag ? { ...this.lifts, [drag.group]: drag.lift } : this.lifts;
    const points = shifted(this.contour.points, lineOf(this.accents, lifts));
    this.unvoiced.setAttribute("d", this.pathWithin(points, stretches(this.contour.phones)));
    this.voiced.setAttribute("d", this.pathWithin(points, stretches(this.contour.phones, isVoiced)));
    this.rings.forEach((ring, group) => {
      if (!ring) return;
      const lift = lifts[group] ?? 0;
      const hertz = valueAt(points, this.accents[group].time);
      const moved = lift ? `${semitones(lift)} ${lift > 0 ? "higher" : "lower"}` : "not moved";
      ring.style.top = `${this.y(hertz)}px`;
      ring.dataset.lift = lift ? `${lift > 0 ? "+" : "−"}${Math.abs(lift)}` : "";
      Object.assign(ring, { ariaValueNow: lift, ariaValueText: `${moved}, ${Math.round(hertz)} Hz` });
    });
  }

  #layer(level) {
    const layer = coloured(shape("g", { class: "layer" }), level, this.contour);
    const steps = this.steps.filter((step) => step.level === level);
    const isCurve = steps.some(({ points, words }) => points.length > MOST_MARKED_PER_WORD * words.length);
    for (const { points } of steps) {
      layer.append(shape("path", { d: this.path(points) }));
      if (isCurve || level === "estimate") continue;
      layer.append(...points.map(([time, hertz]) => shape("circle", { cx: this.x(time), cy: this.y(hertz), r: 2.5 })));
    }
    return layer;
  }

  #ring({ word, time }, group) {
    const ring = Object.assign(element("div", "", "ring"), {
      id: `accent-${group}`,
      tabIndex: 0,
      role: "slider",
      ariaLabel: `Accent on ${word}`,
      ariaOrientation: "vertical",
      ariaValueMin: -MOST_LIFT,
      ariaValueMax: MOST_LIFT,
    });
    const lift = this.lifts[group] ?? 0;
    ring.setAttribute("aria-describedby", "help");
    ring.style.left = `${this.x(time)}px`;
    ring.onkeydown = (event) => {
      const isBack = KEYS_BACK.includes(event.key);
      if (event.altKey || event.ctrlKey || event.metaKey || !(isBack || event.key in KEY_LIFTS)) return;
      event.preventDefault();
      this.on.lift(group, isBack ? 0 : lift + KEY_LIFTS[event.key]);
    };
    ring.onpointerdown = (press) => press.button === 0 && this.#hold(ring, press, group, lift);
    return ring;
  }

  /** Follow the pointer from a press on a ring, as far as the picture's edges. */
  #hold(ring, press, group, lift) {
    const pixelsPerSemitone = (this.y(100) - this.y(200)) / 12;
    const top = parseFloat(ring.style.top);
    const liftAt = ({ clientY }) => {
      const raised = top - Math.max(0, Math.min(top + clientY - press.clientY, this.height));
      const wanted = lift + Math.round(raised / pixelsPerSemitone / FINEST_LIFT) * FINEST_LIFT;
      return Math.max(-MOST_LIFT, Math.min(wanted, MOST_LIFT));
    };
    let held = lift;
    ring.setPointerCapture(press.pointerId);
    ring.onpointermove = (move) => this.on.drag(group, (held = liftAt(move)));
    ring.onpointercancel = () => (held = lift);
    ring.onlostpointercapture = () => {
      ring.onpointermove = null;
      this.on.lift(group, held);
    };
  }
}
