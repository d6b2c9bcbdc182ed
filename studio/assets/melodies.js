// A take's pitch and its stylised copy with the tones, with the model's melody and another take's.

import { valueAt } from "./accents.js";
import { element, shape } from "./drawing.js";
import { Plot, isVoiced, legendKey, stretches } from "./plot.js";

const MARGIN = 0.15; // seconds
const LONGEST_GAP = 0.35; // seconds without voice that a line is still drawn across

/** Return the [start, end] of each run of a take's points and frames between pauses. */
function phrases({ original, stylised }) {
  const found = [];
  for (const [time] of [...original, ...stylised.points].sort(([one], [other]) => one - other)) {
    if (found.length && time - found.at(-1)[1] < LONGEST_GAP) found.at(-1)[1] = time;
    else found.push([time, time]);
  }
  return found;
}

/**
 * Return another take's melody on this one's axes: its `points`, the `spans` to draw, the `shift` in
 * semitones, and `times` that pair its own seconds with these. Without the service's `comparison`,
 * all that can be matched is where the voice starts and ends.
 */
export function laidOn(melodies, other, comparison) {
  if (comparison) return { ...comparison, spans: stretches(melodies.stylised.phones, isVoiced) };
  const times = [0, -1].map((end) => [other.original.at(end)[0], melodies.original.at(end)[0]]);
  const ratio = melodies.range.median / other.range.median;
  return {
    points: other.stylised.points.map(([time, hertz]) => [valueAt(times, time), hertz * ratio]),
    spans: phrases(other).map((span) => span.map((time) => valueAt(times, time))),
    shift: 12 * Math.log2(ratio),
    times,
  };
}

export class MelodyChart extends Plot {
  /** `other` is what `laidOn` returns, or null. */
  constructor(melodies, other, room) {
    const { duration, original, stylised, model } = melodies;
    const points = [...original, ...stylised.points, ...(model?.points ?? []), ...(other?.points ?? [])];
    const times = [...points.map(([time]) => time), ...stylised.phones.flatMap(({ start, end }) => [start, end])].sort((a, b) => a - b);
    const span = [Math.max(0, times[0] - MARGIN), Math.min(duration, times.at(-1) + MARGIN)];
    super(stylised, span, points.map(([, hertz]) => hertz), room);
    Object.assign(this, { melodies, other });
  }

  /** Return the picture, and a lane of the words if there are any. */
  draw(hidden) {
    const { melodies, other } = this;
    const { original, stylised, model } = melodies;
    const svg = this.canvas("Pitch of the take over time, with the melodies that the legend names");
    const parted = other?.syllables?.filter(({ differs }) => differs) ?? [];
    const layers = {
      original: [shape("path", { class: "original", d: original.map((frame) => `${this.path([frame])}h0`).join("") })],
      model: model && [
        this.line("model unvoiced", model.points, stretches(model.phones)),
        this.line("model", model.points, stretches(model.phones, isVoiced)),
      ],
      other: other && [this.line("other", other.points, other.spans), ...parted.map((syllable) => this.#parting(syllable))],
      stylised: [this.line("stylised", stylised.points, phrases(melodies)), ...stylised.tones.map((tone) => this.#tone(tone))],
    };
    for (const [name, nodes] of Object.entries(layers)) if (nodes && !hidden.has(name)) svg.append(...nodes);
    svg.append(this.playhead);
    const words = stylised.words.map(({ text }) => element("span", text));
    return [this.withAxis(svg), ...(words.length ? [this.wordLane("said", words)] : [])];
  }

  legend(name, otherName) {
    const { melodies, other } = this;
    return [
      legendKey(`original: ${name}`, "original", "original"),
      legendKey("stylised", "stylised", "stylised"),
      melodies.model && legendKey("model", "model", "model"),
      other && legendKey(`other take: ${otherName}`, "other", "other"),
      other?.differences?.length && legendKey("where they part", "parting"),
      melodies.model && legendKey("stress", "stress"),
    ].filter(Boolean);
  }

  #parting({ start, end }) {
    return shape("path", { class: "parting", d: `M${this.x(start) + 1} ${this.height - 3}H${this.x(end) - 1}` });
  }

  #tone({ time, f0, tone }) {
    const x = this.x(time);
    const y = this.y(f0);
    const isLow = "BLD".includes(tone) ? y < this.height - 22 : y < 22;
    const mark = shape("g", { class: "tone" });
    mark.append(
      shape("title", {}, `${tone}: ${Math.round(f0)} Hz at ${time.toFixed(2)} s`),
      shape("circle", { cx: x, cy: y, r: 3.5 }),
      shape("text", { x, y: isLow ? y + 19 : y - 10 }, tone),
    );
    return mark;
  }
}
