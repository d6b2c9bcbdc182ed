// What the model did for one tonic group: each level's source, with its words and its sound.

import { tonicGroups } from "./accents.js";
import { coloured } from "./chart.js";
import { languageOf, named } from "./choices.js";
import { $, element } from "./drawing.js";
import { button, fill, semitones } from "./parts.js";
import { chosenSteps, sourceKey } from "./requests.js";
import { isAwaited } from "./sound.js";
import { act, change, current, latest, state } from "./state.js";
import { DIFFERENCES, LEVELS, TERM, meaningOf } from "./terms.js";

const LEAST_SHIFT = 0.05; // semitones
const MOST_CONTEXT = 40; // characters on each side of a source's words
const ORDER = ["tonic_group", "phonic_group", "sentence"]; // the nearest to what was clicked first, then the rest

/** Return a line in which each term is a button, and under it the meaning of the one that is open. */
function explained(id, text) {
  const line = element("p");
  const nodes = [line];
  text.split(TERM).forEach((piece, index) => {
    if (index % 2 === 0) return line.append(piece);
    const term = `term-${id}-${index}`;
    const isOpen = state.term === term;
    const toggle = () => change({ term: isOpen ? null : term });
    line.append(button(term, piece, toggle, { className: "term", title: meaningOf(piece), ariaExpanded: isOpen }));
    if (isOpen) nodes.push(element("p", meaningOf(piece), "meaning"));
  });
  return nodes;
}

function quotation(step, { before, words, after, audible }) {
  const line = element("p", "", "quotation");
  const isPlaying = state.playing?.step === step;
  if (audible) {
    const toggle = () => act({ playing: isPlaying ? null : { name: "source", step } });
    const className = `button sound${isPlaying && isAwaited("source") ? " busy" : ""}`;
    line.append(button(`source-${step.level}-${step.pattern}`, "", toggle, { className, ariaLabel: `Play “${words}”`, ariaPressed: isPlaying }));
  }
  const said = Object.assign(element("span", "", "text"), { dir: "auto" });
  said.append(
    before.length > MOST_CONTEXT ? `…${before.slice(-MOST_CONTEXT).replace(/^\S*/, "")}` : before,
    element("mark", words),
    after.length > MOST_CONTEXT ? `${after.slice(0, MOST_CONTEXT).replace(/\S*$/, "")}…` : after,
  );
  line.append(said);
  return line;
}

function facts({ source, shift, relaxed }) {
  const differences = new Intl.ListFormat("en").format(relaxed.map((name) => DIFFERENCES[name] ?? name));
  const fit = relaxed.length ? `Its source had ${differences}.` : "Its source fits in every way.";
  const moved = `${shift > 0 ? "Raised" : "Lowered"} by ${semitones(shift)}.`;
  return [source && fit, Math.abs(shift) >= LEAST_SHIFT && moved].filter(Boolean).join(" ");
}

/** Return a step's description with names in place of the codes of modalities and languages. */
function inWords(description) {
  return description
    .replace(/\b\w+_question\b/g, named)
    .replace(/^\S+(?= tune for)|(?<=own patterns are )[\w-]+/g, (code) => languageOf(code)?.name ?? code)
    .replace(/^\p{Ll}/u, (first) => first.toUpperCase());
}

function told(step, index, contour, card) {
  const title = coloured(element("dt"), step.level, contour);
  title.append(element("b", named(step.level)), " ", LEVELS[step.level] ?? "");
  const details = element("dd");
  if (card?.words) details.append(quotation(step, card));
  // The quotation above has the same words, in their sentence.
  const description = card?.words ? step.description.replace(/, as in “.*”/, "") : step.description;
  details.append(...explained(index, `${inWords(description)}. ${facts(step)}`));
  if (step.source) details.title = `Recording ${step.source}`;
  return [title, details];
}

function origin(contour, cards) {
  const group = tonicGroups(contour)[state.group] ?? tonicGroups(contour)[0];
  const { modality } = contour.phonic_groups.find((phonic) => phonic.tonic_groups.includes(group));
  const rank = ({ level }) => (ORDER.includes(level) ? ORDER.indexOf(level) : ORDER.length);
  const steps = chosenSteps(contour).sort((one, other) => rank(one) - rank(other));
  const list = element("dl");
  list.append(...steps.flatMap((step, index) => told(step, index, contour, cards?.get(sourceKey(step)))));
  const all = [...(cards?.values() ?? [])];
  const lacks = [
    all.some((card) => !card.words) && "This voice keeps only the melodies of its recordings. A full voice, such as one that you build, also quotes and plays them.",
    all.some((card) => card.words && !card.audible) && "The recordings are not where the voice was built from them, so they cannot be played.",
  ];
  return [
    element("p", `“${group.words.map((word) => contour.words[word].text).join(" ")}”`, "text chosen"),
    ...explained("group", [group.accent, group.syntagma, named(modality)].filter((kind) => kind !== "other").join(", ")),
    list,
    ...lacks.filter(Boolean).map((text) => element("p", text, "hint")),
  ];
}

export function drawOrigin() {
  const contour = latest("contour")?.contour;
  const cards = current("sources");
  const inputs = [contour, cards, state.group, state.term, state.playing?.step, isAwaited("source")];
  fill("origin", inputs, () => (contour ? origin(contour, cards) : []));
  $("findings").hidden = !contour;
}
