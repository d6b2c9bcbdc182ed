// Taking the test. Every event changes `state`, and `draw` alone writes to the page.

const SIDES = ["a", "b"];
const CHOICES = ["a", "none", "b"];
const KEYS = {
  a: "play-a",
  b: "play-b",
  1: "choose-a",
  2: "choose-none",
  3: "choose-b",
  arrowleft: "back",
  arrowright: "next",
};
const NO_STORAGE = "This browser cannot keep your progress, so do not close or reload the page before you have saved your answers.";
const NO_SOUND = "This browser cannot play the sound, so please open the file in another.";

const key = JSON.parse(atob($("key").textContent));
const storageName = `listening-test-${key.test}`;

/** What lasts only while the listener stays on one pair or screen. */
const AT_REST = { playing: null, mute: false, copying: false, asking: false };
/** `sitting` is null before the start, and is all that a reload keeps. `kept` is false if it keeps nothing. */
let state = { sitting: restored(), kept: true, ...AT_REST };

// What follows from the state

const screenOf = (sitting) => (!sitting ? "welcome" : sitting.ended ? "end" : "pair");
const placeOf = (sitting) => (screenOf(sitting) === "pair" ? sitting.position : screenOf(sitting));
const isAnswered = ({ position, choices }) => position < choices.length;
const unheard = (sitting) => (isAnswered(sitting) ? [] : SIDES.filter((side) => !sitting.heard.includes(side)));
const isFinal = ({ position, revealed }) => position < revealed;
const unsaved = ({ choices, saved }) => choices.length - saved;
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

// Drawing

function draw() {
  const screen = screenOf(state.sitting);
  for (const section of document.querySelectorAll("section")) section.hidden = section.id !== screen;
  const problem = state.mute ? NO_SOUND : state.kept ? "" : NO_STORAGE;
  write("problem", problem);
  $("problem").hidden = !problem;
  if (!state.playing) $("audio").pause();
  if (screen === "pair") drawPair(state.sitting);
  if (screen === "end") drawEnd(state.sitting);
  $("copying").open = state.copying;
  $("answers").value = screen === "end" ? csv(key, state.sitting) : "";
  if (!state.asking) $("erasing").close();
  else if (!$("erasing").open) $("erasing").showModal();
}

function drawPair(sitting) {
  const { pairs, choices, position } = sitting;
  const waiting = unheard(sitting);
  write("position", `Pair ${position + 1} of ${pairs.length}`);
  write("sentence", key.samples[pairs[position].sample].text);
  write("question", question(sitting));
  write("next", position + 1 < pairs.length ? "Next pair" : "Finish");
  $("progress").value = choices.length;
  for (const side of SIDES) {
    $(`play-${side}`).classList.toggle("playing", side === state.playing);
    $(`play-${side}`).classList.toggle("heard", !waiting.includes(side));
  }
  for (const choice of CHOICES) {
    $(`choose-${choice}`).setAttribute("aria-pressed", choices[position] === choice);
    allow(`choose-${choice}`, !waiting.length && !isFinal(sitting));
  }
  allow("back", position > 0);
  allow("next", isAnswered(sitting));
  allow("stop", choices.length > 0);
}

function question(sitting) {
  const waiting = unheard(sitting).map((side) => side.toUpperCase());
  if (waiting.length) return `Listen to ${waiting.join(" and ")} to the end.`;
  return isFinal(sitting) ? "This answer is final." : "Which is more like real speech?";
}

function drawEnd(sitting) {
  const { pairs, choices } = sitting;
  const all = choices.length === pairs.length;
  const left = unsaved(sitting);
  write("answered", `You have answered ${choices.length} of ${counted(pairs.length, "pair")}.`);
  write("resume", all ? "Go back to the pairs" : "Go on with the test");
  write("saved", left ? "" : `Look for ${fileName(sitting)} among your downloads, and send it.`);
  write("loss", left ? `${counted(left, "answer")} ${left === 1 ? "is" : "are"} not saved.` : `Make sure that you have ${fileName(sitting)}.`);
}

/** A screen reader would say the same words again if they were written again. */
function write(id, text) {
  if ($(id).textContent !== text) $(id).textContent = text;
}

/** Unlike `disabled`, this lets a button keep the keyboard's focus. */
function allow(id, allowed) {
  $(id).setAttribute("aria-disabled", !allowed);
}

// Changing the state

function restored() {
  try {
    const sitting = { ...UNANSWERED, ...JSON.parse(localStorage.getItem(storageName)) };
    return sitting.pairs ? sitting : null;
  } catch {
    return null;
  }
}

function stored(sitting) {
  try {
    localStorage.setItem(storageName, JSON.stringify(sitting));
    return true;
  } catch {
    return false;
  }
}

function update(changes) {
  const before = placeOf(state.sitting);
  state = { ...state, ...changes };
  const moved = placeOf(state.sitting) !== before;
  if (moved) state = { ...state, ...AT_REST };
  draw();
  const stepping = screenOf(state.sitting) === "pair" && document.activeElement.matches("#back, #next");
  if (moved && !stepping) document.querySelector("section:not([hidden]) h2").focus();
}

const keep = (sitting) => update({ sitting, kept: stored(sitting) });
const amend = (changes) => keep({ ...state.sitting, ...changes });
const fileName = ({ listener }) => `answers-${listener}.csv`;

function after({ position, pairs }) {
  return position + 1 < pairs.length ? { position: position + 1 } : { ended: true };
}

async function play(side) {
  const pair = state.sitting.pairs[state.sitting.position];
  const sound = key.samples[pair.sample].sounds[pair[side]];
  $("audio").src = `data:audio/mpeg;base64,${$(`sound-${sound}`).textContent}`;
  update({ playing: side, mute: false });
  try {
    await $("audio").play();
  } catch (error) {
    if (error.name !== "AbortError") update({ playing: null, mute: true });
  }
}

function finishPlaying() {
  const { sitting, playing } = state;
  if (playing && unheard(sitting).includes(playing)) amend({ heard: [...sitting.heard, playing] });
  update({ playing: null });
}

/** Only a first answer moves on: the next pair is then unheard, and so takes no second press. */
function choose(choice) {
  const { sitting } = state;
  const choices = [...sitting.choices];
  choices[sitting.position] = choice;
  amend(isAnswered(sitting) ? { choices } : { choices, heard: [], ...after(sitting) });
}

function save() {
  const { sitting } = state;
  // The byte-order mark tells Excel that the file is UTF-8.
  download(new Blob(["\ufeff", csv(key, sitting)], { type: "text/csv" }), fileName(sitting));
  amend({ revealed: sitting.choices.length, saved: sitting.choices.length });
}

function showCopy(copying) {
  update({ copying });
  if (!copying) return;
  amend({ revealed: state.sitting.choices.length });
  $("answers").scrollIntoView({ block: "nearest" });
}

function resume() {
  const { pairs, choices } = state.sitting;
  amend({ ended: false, position: Math.min(choices.length, pairs.length - 1) });
}

// Events

const ACTIONS = {
  start: () => keep(newSitting(key)),
  ...Object.fromEntries(SIDES.map((side) => [`play-${side}`, () => play(side)])),
  ...Object.fromEntries(CHOICES.map((choice) => [`choose-${choice}`, () => choose(choice)])),
  back: () => amend({ position: state.sitting.position - 1 }),
  next: () => amend(after(state.sitting)),
  stop: () => amend({ ended: true }),
  resume,
  save,
  copy: () => showCopy(!state.copying),
  again: () => update({ asking: true }),
  spare: () => update({ asking: false }),
  erase: () => keep(null),
};

let firstClicked = null;
document.onclick = (event) => {
  const control = event.target.closest("button, summary");
  if (event.detail < 2) firstClicked = control;
  if (!control) return;
  event.preventDefault();
  // A double click's second half lands on whatever the first has put there. Only stepping repeats.
  const stray = event.detail > 1 && !(control === firstClicked && control.matches("#back, #next"));
  if (!stray && control.getAttribute("aria-disabled") !== "true") ACTIONS[control.id]();
};
// Nor may it take the focus, or select a word.
document.onmousedown = (event) => {
  if (event.detail > 1 && firstClicked) event.preventDefault();
};
onkeydown = (event) => {
  if (event.repeat && event.key === "Enter") event.preventDefault();
  if (event.repeat || event.ctrlKey || event.metaKey || event.altKey) return;
  if (screenOf(state.sitting) === "pair") $(KEYS[event.key?.toLowerCase()])?.click();
};
$("audio").onended = finishPlaying;
$("erasing").oncancel = ACTIONS.spare;
onbeforeunload = (event) => {
  if (!state.kept && state.sitting && unsaved(state.sitting)) event.preventDefault();
};

// A second tab, or a page that the Back button wakes, would otherwise write stale answers over these.
const catchUp = () => state.kept && update({ sitting: restored(), ...AT_REST });
onstorage = (event) => event.key === storageName && catchUp();
onpageshow = (event) => event.persisted && catchUp();
draw();
