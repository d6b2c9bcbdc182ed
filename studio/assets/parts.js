// Small parts of the page, and redrawing only those whose share of the state has changed.

import { $, element } from "./drawing.js";

const drawnFrom = new Map();

/** Fill an element with what `make` returns, unless its `inputs` are those of last time. */
export function fill(id, inputs, make) {
  const old = drawnFrom.get(id);
  if (old?.length === inputs.length && old.every((input, index) => input === inputs[index])) return;
  drawnFrom.set(id, inputs);
  const focused = $(id).contains(document.activeElement) && document.activeElement.id;
  const scrolled = $(id).scrollLeft;
  $(id).replaceChildren(...make());
  $(id).scrollLeft = scrolled;
  if (focused) $(focused)?.focus({ preventScroll: true });
}

export const write = (id, text) => fill(id, [text], () => [text]);

export function button(id, text, onclick, properties = {}) {
  return Object.assign(element("button", text), { id, type: "button", onclick }, properties);
}

/** Fill a select. A choice is [value, label], or a group of them: { label, choices }. */
export function offer(id, choices, chosen) {
  const node = (choice) => {
    if (Array.isArray(choice)) return new Option(choice[1], choice[0]);
    const group = Object.assign(element("optgroup"), { label: choice.label });
    group.append(...choice.choices.map(node));
    return group;
  };
  fill(id, [JSON.stringify(choices)], () => choices.map(node));
  // Setting it would close an open list.
  if ($(id).value !== String(chosen ?? "")) $(id).value = chosen ?? "";
}

/** Unlike a disabled button, one that is only marked so keeps the focus, and can say why. */
export function markUsable(id, isUsable) {
  $(id).setAttribute("aria-disabled", !isUsable);
}

export function semitones(size) {
  const rounded = +Math.abs(size).toFixed(1);
  return `${rounded} semitone${rounded === 1 ? "" : "s"}`;
}
