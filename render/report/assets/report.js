const PAGE_LENGTH = 20;
const FIGURES = {
  rmse_hz: { label: "Hz", digits: 1, worstFirst: -1 },
  rmse_semitones: { label: "st", digits: 2, worstFirst: -1 },
  correlation: { label: "r", digits: 2, worstFirst: 1 },
  spread: { label: "spread", digits: 2, worstFirst: 1 },
};
const CHART = { height: 190, left: 46, top: 8, bottom: 42, leastPerSecond: 115, letter: 7.6, line: 16 };

const data = JSON.parse($("data").textContent);
data.utterances.forEach((utterance, number) => (utterance.number = number));
const state = { key: "rmse_hz", direction: -1, page: 0, heldOut: false };
const tables = { all: [...$("figures").children], heldOut: [...$("held-out-figures").content.children] };
const switches = document.querySelectorAll(".switch input");

// The chart

function voicedPoints({ start, hop, tenths }) {
  return tenths.flatMap((value, index) =>
    value ? [{ time: start + index * hop, hertz: value / 10, joined: tenths[index - 1] > 0 }] : [],
  );
}

/** A word that would run into its neighbour drops to a lower line. */
function wordLines(words, x) {
  const widths = words.map(([text]) => text.length * CHART.letter + 3);
  return rowsFor(words.map(([, start, end], index) => ({ left: x((start + end) / 2) - widths[index] / 2, width: widths[index], fits: true })));
}

function wordShapes(words, x, lines) {
  const floor = CHART.height - CHART.bottom;
  return words.flatMap(([text, start, end], index) => {
    const width = Math.max(1, x(end) - x(start) - 2);
    return [
      shape("rect", { class: "band", x: x(start) + 1, y: CHART.top, width, height: floor - CHART.top, rx: 3 }),
      shape("text", { class: "word", x: x((start + end) / 2), y: floor + 17 + CHART.line * lines[index] }, text),
    ];
  });
}

function chart(utterance, model, room) {
  const original = voicedPoints(utterance.original);
  const synthetic = voicedPoints(utterance.contours[model]);
  const first = Math.min(utterance.words[0][1], original[0]?.time ?? Infinity) - 0.05;
  const last = Math.max(utterance.words.at(-1)[2], original.at(-1)?.time ?? 0) + 0.05;
  const width = Math.floor(Math.max(room, CHART.left + (last - first) * CHART.leastPerSecond));
  const x = (time) => CHART.left + ((width - CHART.left) * (time - first)) / (last - first);
  const pitches = [...original, ...synthetic].map((point) => point.hertz);
  const { y, ticks } = pitchAxis(pitches, CHART.top, CHART.height - CHART.bottom);
  const at = (point) => `${x(point.time).toFixed(1)} ${y(point.hertz).toFixed(1)}`;

  const label = `Original and ${model} pitch of ${utterance.id}`;
  const lines = wordLines(utterance.words, x);
  const height = CHART.height + CHART.line * Math.max(0, Math.max(...lines) - 1);
  const svg = shape("svg", { width, height, role: "img", "aria-label": label });
  const playhead = shape("line", { class: "playhead", y1: CHART.top, y2: CHART.height - CHART.bottom, x1: -9, x2: -9 });
  svg.append(
    ...wordShapes(utterance.words, x, lines),
    ...ticks.flatMap((tick) => [
      shape("line", { class: "grid", x1: CHART.left, x2: width, y1: y(tick), y2: y(tick) }),
      shape("text", { class: "tick", x: CHART.left - 6, y: y(tick) + 4 }, `${tick} Hz`),
    ]),
    shape("path", { class: "original", d: original.map((p) => `M${at(p)}h0`).join("") }),
    shape("path", { class: "synthetic", d: synthetic.map((p) => (p.joined ? "L" : "M") + at(p)).join("") }),
    playhead,
  );
  const follow = (time) => {
    const place = time > first ? x(time) : -9;
    for (const end of ["x1", "x2"]) playhead.setAttribute(end, place);
    const { scrollLeft, clientWidth } = svg.parentElement;
    const hidden = place < scrollLeft || place > scrollLeft + clientWidth;
    if (place > 0 && hidden) svg.parentElement.scrollLeft = place - CHART.left;
  };
  return { svg, follow };
}

// The list

function player(utterance, name, follow) {
  const sound = $(`sound-${utterance.number}-${name}`);
  if (!sound) return [];
  const audio = Object.assign(element("audio"), { controls: true, preload: "metadata" });
  audio.src = `data:audio/mpeg;base64,${sound.textContent}`;
  audio.ariaLabel = `${name}: ${utterance.id}`;
  const move = () => {
    follow(audio.ended ? -Infinity : audio.currentTime);
    if (!audio.paused) requestAnimationFrame(move);
  };
  audio.addEventListener("play", () => {
    for (const other of document.querySelectorAll("audio")) if (other !== audio) other.pause();
    move();
  });
  const figure = element("figure");
  figure.append(element("figcaption", name), audio);
  return [figure];
}

function modalityName(value) {
  return [...$("modality").options].find((option) => option.value === value)?.text ?? value;
}

function row(utterance, model, room) {
  const body = $("utterance").content.firstElementChild.cloneNode(true);
  const part = (name) => body.querySelector(`.${name}`);
  Object.assign(part("text"), { textContent: utterance.text, lang: $("utterances").dataset.language });
  part("id").textContent = utterance.id;
  part("about").append(...utterance.modalities.map((name) => element("span", modalityName(name), "tag")));
  if (utterance.trained) part("about").append(element("span", "trained on", "tag marked"));
  for (const [key, { label, digits }] of Object.entries(FIGURES)) {
    const cell = element("td", utterance.scores[model][key]?.toFixed(digits).replace("-", "−") ?? "–");
    cell.dataset.label = label;
    part("scores").append(cell);
  }
  const { svg, follow } = chart(utterance, model, room);
  part("chart").append(svg);
  part("players").append(...["original", model].flatMap((name) => player(utterance, name, follow)));
  return body;
}

const plain = (text) => text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase();
const byName = new Intl.Collator(undefined, { numeric: true }).compare;

function chosen(model) {
  const [modality, sought] = [$("modality").value, plain($("find").value.trim())];
  const figure = (utterance) => utterance.scores[model][state.key] ?? 0;
  const order = state.key === "id" ? (a, b) => byName(a.id, b.id) : (a, b) => figure(a) - figure(b);
  return data.utterances
    .filter((utterance) => !(state.heldOut && utterance.trained))
    .filter((utterance) => !modality || utterance.modalities.includes(modality))
    .filter((utterance) => !sought || plain(`${utterance.id} ${utterance.text}`).includes(sought))
    .sort((a, b) => state.direction * order(a, b));
}

function show(page = 0) {
  const [table, model] = [$("utterances"), $("model").value];
  const all = chosen(model);
  const start = page * PAGE_LENGTH;
  const shown = all.slice(start, start + PAGE_LENGTH);
  Object.assign(state, { page, width: table.clientWidth });
  table.replaceChildren(table.tHead, ...shown.map((utterance) => row(utterance, model, state.width - 34)));
  for (const button of table.tHead.querySelectorAll("button")) {
    const order = state.direction > 0 ? "ascending" : "descending";
    button.parentElement.ariaSort = button.dataset.sort === state.key ? order : null;
  }
  $("position").textContent = all.length
    ? `${start + 1}–${start + shown.length} of ${all.length}`
    : "No utterance matches";
  $("previous").disabled = page === 0;
  $("next").disabled = start + PAGE_LENGTH >= all.length;
}

function sortBy(button) {
  const key = button.dataset.sort;
  state.direction = key === state.key ? -state.direction : (FIGURES[key]?.worstFirst ?? 1);
  state.key = key;
  show();
  button.focus();
}

/** The tables above the list change their height, which must not move the box that was ticked. */
function chooseHeldOut(box) {
  const top = box.getBoundingClientRect().top;
  state.heldOut = box.checked;
  for (const other of switches) other.checked = state.heldOut;
  $("figures").replaceChildren(...(state.heldOut ? tables.heldOut : tables.all));
  show();
  scrollBy(0, box.getBoundingClientRect().top - top);
}

function turn(pages) {
  show(state.page + pages);
  $("utterances-title").focus({ preventScroll: true });
  $("utterances-title").scrollIntoView();
}

for (const button of document.querySelectorAll("[data-sort]")) button.onclick = () => sortBy(button);
for (const id of ["model", "modality", "find"]) $(id).oninput = () => show();
for (const box of switches) box.onchange = () => chooseHeldOut(box);
$("previous").onclick = () => turn(-1);
$("next").onclick = () => turn(1);
onresize = () => $("utterances").clientWidth !== state.width && show(state.page);
show();
