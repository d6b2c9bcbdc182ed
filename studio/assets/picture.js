// The chart as a file of its own, as it is on the page, under a title and over its legend.

import { $, shape } from "./drawing.js";

const STYLES = [
  "fill", "stroke", "stroke-width", "stroke-dasharray", "stroke-linecap", "stroke-linejoin",
  "opacity", "font-size", "font-weight", "text-anchor", "paint-order",
];
const MARGIN = 16;
const LINE = 24; // pixels for the title, and for each key of the legend
const SWATCH = 36;
const LEAST_WIDTH = 480;
const SHARPNESS = 2;
const MOST_PIXELS = 16_000; // across; browsers refuse a wider canvas

/** Return a copy of a picture that needs no style sheet, with its corner at `x`, `y`. */
function copyAt(svg, x, y) {
  const copy = shape("g", { transform: `translate(${x} ${y})` });
  copy.append(...svg.cloneNode(true).children);
  const copies = copy.querySelectorAll("*");
  svg.querySelectorAll("*").forEach((node, index) => {
    const style = getComputedStyle(node);
    for (const name of STYLES) copies[index].setAttribute(name, style.getPropertyValue(name));
  });
  copy.querySelector(".playhead")?.remove();
  return copy;
}

function standalone(title) {
  const { color, fontFamily } = getComputedStyle(document.body);
  const plot = $("chart").querySelector(".plot");
  const corner = plot.getBoundingClientRect();
  const top = MARGIN + LINE;
  const words = [...$("chart").querySelectorAll(".lane span")].map((word) => {
    const box = word.getBoundingClientRect();
    const place = { x: MARGIN + box.x + box.width / 2 - corner.x, y: top + box.y + box.height * 0.7 - corner.y };
    return shape("text", { ...place, "text-anchor": "middle", "font-size": getComputedStyle(word).fontSize }, word.textContent);
  });
  const bottom = top + $("chart").lastChild.getBoundingClientRect().bottom - corner.y + MARGIN / 2;
  const keys = [...$("legend").children].filter((key) => !key.querySelector("input:not(:checked)"));
  const legend = keys.flatMap((key, row) => [
    copyAt(key.querySelector("svg"), MARGIN, bottom + row * LINE),
    shape("text", { x: MARGIN + SWATCH, y: bottom + row * LINE + 11, "font-size": 13 }, key.textContent),
  ]);
  const width = Math.ceil(Math.max(LEAST_WIDTH, corner.width) + 2 * MARGIN);
  const height = Math.ceil(bottom + keys.length * LINE + MARGIN / 2);
  const svg = shape("svg", { width, height, fill: color, "font-family": fontFamily });
  svg.append(
    shape("rect", { width, height, fill: getComputedStyle($("stage")).backgroundColor }),
    shape("text", { x: MARGIN, y: MARGIN + 10, "font-size": 16, "font-weight": 600 }, title),
    ...[...plot.children].map((part) => copyAt(part, MARGIN, top)),
    ...words,
    ...legend,
  );
  // XML has no way to write most control characters.
  return { width, height, markup: new XMLSerializer().serializeToString(svg).replace(/\p{Cc}/gu, " ") };
}

/** Return a promise of the file, in the format `svg` or `png`. */
export async function pictureOfChart(title, format) {
  const { width, height, markup } = standalone(title);
  if (format === "svg") return new Blob([markup], { type: "image/svg+xml" });
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(markup)}` });
  await image.decode();
  const scale = Math.min(SHARPNESS, MOST_PIXELS / width);
  const canvas = Object.assign(document.createElement("canvas"), { width: width * scale, height: height * scale });
  canvas.getContext("2d").drawImage(image, 0, 0, canvas.width, canvas.height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}
