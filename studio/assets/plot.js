// What the two views' charts share: the axes, the playhead, a contour's lines and the legend's keys.

import { valueAt } from "./accents.js";
import { element, pitchAxis, rowsFor, shape } from "./drawing.js";
import { change, state } from "./state.js";

const PLOT = { height: 270, narrowHeight: 190, left: 32, right: 10, top: 14, timeAxis: 20 };
const NARROW = 500; // pixels of room
const PIXELS_PER_SECOND = { leastCrowded: 65, least: 170, mostForWords: 260, most: 1000 };
const TIME_STEPS = [0.1, 0.2, 0.5, 1, 2]; // seconds
const LEAST_BETWEEN_TIMES = 48; // pixels
const WORD = { size: 14, crowdedSize: 12, padding: 6, rowHeight: 2.1 };
const RULER = document.createElement("canvas").getContext("2d");

/** Join neighbouring phones that pass a test into [start, end] stretches. */
export function stretches(phones, test = () => true) {
  const found = [];
  for (const { start, end } of phones.filter(test)) {
    if (found.length && start - found.at(-1)[1] < 0.001) found.at(-1)[1] = end;
    else found.push([start, end]);
  }
  return found;
}

export const isVoiced = (phone) => phone.f0 !== null;

function pointsWithin(points, [start, end]) {
  const inside = points.filter(([time]) => start < time && time < end);
  return [[start, valueAt(points, start)], ...inside, [end, valueAt(points, end)]];
}

function wordTimes(contour) {
  const times = [];
  for (const { word, start, end } of contour.phones) times[word] = [times[word]?.[0] ?? start, end];
  return times;
}

function widthOf(text, size) {
  RULER.font = `${size}px ${getComputedStyle(document.body).fontFamily}`;
  return RULER.measureText(text).width + WORD.padding;
}

/** Fill the room, or overflow it where the words would fit neither their boxes nor a few rows. */
function pixelsPerSecond(words, times, fitting) {
  const needs = words.map(({ text }, index) => widthOf(text, WORD.size) / (times[index][1] - times[index][0])).sort((a, b) => a - b);
  const most = Math.max(PIXELS_PER_SECOND.mostForWords, Math.min(needs[needs.length >> 1] ?? 0, PIXELS_PER_SECOND.most));
  const needed = Math.min(Math.max(PIXELS_PER_SECOND.least, ...needs), most);
  const crowded = PIXELS_PER_SECOND.leastCrowded <= fitting && fitting < needed;
  return { crowded, scale: crowded ? fitting : Math.max(needed, Math.min(fitting, PIXELS_PER_SECOND.most)) };
}

/** Return a key of the legend. With a `layer`, it has a box that hides and shows that layer. */
export function legendKey(label, className, layer = null) {
  const key = element(layer ? "label" : "span", "", "check");
  const swatch = shape("svg", { width: 26, height: 14, "aria-hidden": true });
  const dots = "M3 7h0M10 7h0M17 7h0M24 7h0";
  if (className === "stress") swatch.append(shape("rect", { class: className, width: 26, height: 14, rx: 3 }));
  else swatch.append(shape("path", { class: className, d: className === "original" ? dots : "M2 7H24" }));
  if (layer) {
    const box = Object.assign(element("input"), { type: "checkbox", id: `layer-${layer}`, checked: !state.hidden.has(layer) });
    box.onchange = () => {
      const hidden = new Set(state.hidden);
      hidden[box.checked ? "delete" : "add"](layer);
      change({ hidden });
    };
    key.append(box);
  }
  key.append(swatch, element("span", label));
  return key;
}

export class Plot {
  /** The axes hold the contour's words, the seconds from `start` to `end`, and all the `pitches`. */
  constructor(contour, [start, end], pitches, room) {
    this.contour = contour;
    this.span = [start, end];
    this.times = wordTimes(contour);
    const { scale, crowded } = pixelsPerSecond(contour.words, this.times, (room - PLOT.left - PLOT.right) / (end - start));
    this.scale = scale;
    this.isCrowded = crowded;
    this.wordSize = crowded ? WORD.crowdedSize : WORD.size;
    this.x = (time) => PLOT.left + (time - start) * scale;
    this.width = Math.max(room, Math.floor(this.x(end) + PLOT.right));
    this.height = room < NARROW ? PLOT.narrowHeight : PLOT.height;
    Object.assign(this, pitchAxis(pitches, PLOT.top, this.height - PLOT.top));
    this.playhead = shape("line", { class: "playhead", y2: this.height, visibility: "hidden" });
  }

  /** Put the playhead at a time, or with null hide it, and scroll `view` to keep it in sight. */
  follow(time, view) {
    this.playhead.setAttribute("visibility", time === null ? "hidden" : "visible");
    if (time === null) return;
    const place = this.x(time);
    this.playhead.setAttribute("transform", `translate(${place})`);
    if (place < view.scrollLeft + PLOT.left || place > view.scrollLeft + view.clientWidth) view.scrollLeft = place - 2 * PLOT.left;
  }

  /** Return the picture with its grid, its time axis, and shading for stress. */
  canvas(label) {
    const svg = shape("svg", { width: this.width, height: this.height + PLOT.timeAxis, role: "img", "aria-label": label });
    svg.append(...stretches(this.contour.phones, (phone) => phone.stressed).map((span) => this.band("stress", span)));
    svg.append(...this.ticks.map(this.y).map((y) => shape("line", { class: "grid", x1: PLOT.left, x2: this.width, y1: y, y2: y })));
    svg.append(this.#timeAxis());
    return svg;
  }

  /** Put the picture behind its F0 axis, which stays in sight as the rest scrolls. */
  withAxis(svg) {
    const width = PLOT.left - 3;
    const axis = shape("svg", { class: "axis", width, height: this.height, "aria-hidden": true });
    axis.append(shape("text", { x: width - 2, y: 9 }, "Hz"));
    axis.append(...this.ticks.map((hertz) => shape("text", { x: width - 2, y: Math.max(this.y(hertz) + 4, 22) }, hertz)));
    const plot = element("div", "", "plot");
    plot.style.width = `${this.width}px`;
    svg.style.marginLeft = `${-width}px`;
    plot.append(axis, svg);
    return plot;
  }

  path(points) {
    return `M${points.map(([time, hertz]) => `${this.x(time).toFixed(1)} ${this.y(hertz).toFixed(1)}`).join("L")}`;
  }

  /** Return the path of the parts of a contour that lie in these [start, end] stretches. */
  pathWithin(points, spans) {
    return spans.map((span) => this.path(pointsWithin(points, span))).join("");
  }

  line(name, points, spans) {
    return shape("path", { class: name, d: this.pathWithin(points, spans) });
  }

  band(name, [start, end]) {
    return shape("rect", { class: name, x: this.x(start), width: this.x(end) - this.x(start), height: this.height, rx: 4 });
  }

  placed(node, [start, end]) {
    node.style.left = `${this.x(start) + 1}px`;
    node.style.width = `${Math.max(4, this.x(end) - this.x(start) - 2)}px`;
    return node;
  }

  /** A node for each word. One that is wider than its time takes the room on a lower row. */
  wordLane(name, nodes) {
    const boxes = nodes.map((node, index) => {
      const [start, end] = this.times[index].map(this.x);
      const needed = widthOf(node.textContent, this.wordSize);
      const fits = needed - WORD.padding / 2 <= end - start;
      const width = fits ? end - start : needed;
      // Where many must give way, they do so in the order of reading.
      return { left: Math.max(0, Math.min((start + end - width) / 2, this.width - width)), width, fits: fits && !this.isCrowded };
    });
    const rows = rowsFor(boxes);
    const height = this.wordSize * WORD.rowHeight;
    boxes.forEach(({ left, width }, index) => {
      const place = { left: left + 1, width: width - 2, top: rows[index] * height, height: height - 2 };
      for (const [side, pixels] of Object.entries(place)) nodes[index].style[side] = `${pixels}px`;
    });
    const lane = this.lane(name, nodes);
    Object.assign(lane.style, { height: `${(Math.max(...rows) + 1) * height}px`, fontSize: `${this.wordSize}px` });
    return lane;
  }

  lane(name, nodes) {
    const lane = element("div", "", `lane ${name}`);
    lane.style.width = `${this.width}px`;
    lane.append(...nodes);
    return lane;
  }

  #timeAxis() {
    const step = TIME_STEPS.find((seconds) => seconds * this.scale >= LEAST_BETWEEN_TIMES);
    const axis = shape("g", { class: "times" });
    axis.append(shape("line", { x1: PLOT.left, x2: this.width, y1: this.height, y2: this.height }));
    for (let count = Math.ceil(this.span[0] / step); this.x(count * step) < this.width - LEAST_BETWEEN_TIMES / 3; count++) {
      const x = this.x(count * step);
      axis.append(
        shape("line", { x1: x, x2: x, y1: this.height, y2: this.height + 4 }),
        shape("text", { x, y: this.height + 15 }, `${+(count * step).toFixed(1)} s`),
      );
    }
    return axis;
  }
}
