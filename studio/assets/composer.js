// What both views share: the text, the settings and the sliders.

import { languageOf, named, settings, voiceOf, voicesFor } from "./choices.js";
import { $ } from "./drawing.js";
import { markUsable, offer, semitones, write } from "./parts.js";
import { act, ask, change, latest, state } from "./state.js";

const LONG_TEXT = 200; // characters
const SLIDERS = {
  pitch: (hertz) => `${Math.round(hertz)} Hz`,
  span: semitones,
  rate: (factor) => `${Math.round(factor * 100)}%`,
};

let fittedTo = null; // the text, and the width, for which the box has its height
let sliding = null; // the slider that is held, whose value is not yet asked for

function drawText({ text, language }) {
  const box = $("text");
  const isRecording = state.asked.view === "recording";
  if (box.value !== text) box.value = text;
  box.lang = language;
  box.placeholder = isRecording ? "Type it, then press Enter" : `Type a sentence in ${languageOf(language).name}`;
  write("text-label", isRecording ? "What is said (optional)" : "Text or SSML");
  const fit = `${box.offsetWidth} ${text}`;
  if (fittedTo === fit) return;
  fittedTo = fit;
  const scrolled = scrollY;
  box.classList.toggle("long", text.length > LONG_TEXT);
  box.style.height = "0";
  box.style.height = `${box.scrollHeight + box.offsetHeight - box.clientHeight}px`;
  scrollTo(scrollX, scrolled);
}

function drawSettings(chosen) {
  const { languages, other_languages, modalities } = state.catalogue;
  const byName = (cards) => cards.map(({ code, name }) => [code, name]).sort(([, one], [, other]) => one.localeCompare(other));
  offer(
    "language",
    [
      { label: "With a voice", choices: byName(languages) },
      { label: "With a borrowed voice", choices: byName(other_languages) },
    ],
    chosen.language,
  );
  const { own, lenders } = voicesFor(chosen.language);
  const lent = lenders.map(({ name, language, bundled }) => [name, `${bundled ? languageOf(language).name : name}, borrowed`]);
  offer("voice", [...own.map(({ name, bundled }) => [name, bundled ? "bundled" : name]), ...lent], chosen.voice);
  const { speakers, default_speaker, styles } = voiceOf(chosen.voice);
  const plainly = (names) => names.map((name) => [name, name]);
  offer("speaker", [...(default_speaker ? [] : [["", "all together"]]), ...plainly(speakers)], chosen.speaker ?? default_speaker);
  offer("style", [["", "none"], ...plainly(styles)], chosen.style);
  $("speaker").parentNode.hidden = speakers.length < 2;
  $("style").parentNode.hidden = !styles.length;
  offer("model", plainly(languageOf(chosen.language).models), chosen.model);
  offer("modality", [["", "as detected"], ...modalities.map((name) => [name, named(name)])], chosen.modality);
  $("more").setAttribute("aria-expanded", state.settingsOpen);
}

/** Return the range that the model speaks in while no slider is moved. */
function restingRange({ language, voice, speaker }) {
  if (state.asked.view === "recording" && state.take) {
    const withText = latest("melodies");
    return (withText?.takeId === state.take.id ? withText : state.take.melodies).range;
  }
  return languageOf(language).piper_range ?? voiceOf(voice).speaker_ranges[speaker] ?? voiceOf(voice).range;
}

function drawSliders(chosen) {
  const { low, median, high } = restingRange(chosen);
  const resting = { pitch: median, span: 12 * Math.log2(high / low), rate: 1 };
  for (const [id, label] of Object.entries(SLIDERS)) {
    if (sliding !== id) $(id).value = chosen[id] ?? resting[id];
    const told = label(+$(id).value);
    write(`${id}-value`, told);
    $(id).setAttribute("aria-valuetext", told);
    $(`${id}-value`).classList.toggle("moved", chosen[id] !== null);
  }
  write("pitch-name", state.asked.view === "text" ? "Pitch" : "Model's pitch");
  write("span-name", state.asked.view === "text" ? "Span" : "Model's span");
  markUsable("reset", Object.keys(SLIDERS).some((id) => chosen[id] !== null));
}

export function drawComposer() {
  const chosen = settings();
  drawText(chosen);
  drawSettings(chosen);
  drawSliders(chosen);
}

export function startComposer() {
  $("text").oninput = () => ask({ text: $("text").value, variant: 1 }, { typing: true });
  // Some tools that fill in a page send no input event.
  $("text").onchange = () => $("text").value !== settings().text && ask({ text: $("text").value, variant: 1 });
  $("text").onblur = () => state.typing && change({ typing: false });
  $("text").onkeydown = (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.isComposing) return;
    event.preventDefault();
    act({ playing: state.asked.view === "text" ? { name: "speech" } : null, dismissed: [] });
  };
  $("language").onchange = () => ask({ language: $("language").value, voice: null, variant: 1 });
  for (const id of ["voice", "speaker", "style", "model", "modality"]) {
    $(id).onchange = () => ask({ [id]: $(id).value || null, variant: 1 });
  }
  $("more").onclick = () => change({ settingsOpen: !state.settingsOpen });
  for (const id of Object.keys(SLIDERS)) {
    $(id).oninput = () => {
      sliding = id;
      change();
    };
    $(id).onchange = () => {
      sliding = null;
      ask({ [id]: +$(id).value });
    };
  }
  $("reset").onclick = () => {
    sliding = null;
    ask({ pitch: null, span: null, rate: null });
  };
}
