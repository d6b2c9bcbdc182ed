// Downloads. A file waits for the answer to what is asked, so that it is never an older one's.

import { shifts } from "./accents.js";
import { settings, variant } from "./choices.js";
import { $, download, element } from "./drawing.js";
import { button, fill } from "./parts.js";
import { pictureOfChart } from "./picture.js";
import { editedAsked } from "./requests.js";
import { call } from "./service.js";
import { soundNamed } from "./sound.js";
import { act, change, current, isWaiting, notify, state } from "./state.js";
import { plain } from "./wording.js";

const LONGEST_STEM = 40; // characters
const TAKE_FILES = {
  Chart: [["chart.png", "png"], ["chart.svg", "svg"]],
  "For Praat": [["stylised.TextGrid", "TextGrid"], ["stylised.PitchTier", "PitchTier"], ["model.PitchTier", "model's PitchTier"]],
  Sound: [["original.wav", "original"], ["stylised.wav", "stylised"], ["model.wav", "model"], ["borrowed.wav", "in the other's melody"]],
};
const TEXT_FILES = { Sound: ["wav"], Chart: ["png", "svg"], "For Praat": ["TextGrid", "PitchTier", "Pitch"] };

/** Return a text's first words, in letters and digits that any file system takes. */
function stem(text) {
  const words = text.normalize().toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? ["entoa"];
  const letters = [...words.join("-")];
  if (letters.length <= LONGEST_STEM) return letters.join("");
  return letters.slice(0, LONGEST_STEM + 1).join("").replace(/-[^-]*$/, "");
}

const takeStem = ({ name }) => stem(name.replace(/\.\w{1,5}(?=$| \(\d+\)$)/, ""));

function ofText(format) {
  const shown = current("contour");
  if (!shown) return {};
  const edited = shifts(shown).length ? "-edited" : "";
  return {
    name: `${stem(shown.contour.text)}-${settings().model}-variant-${variant()}${edited}.${format}`,
    content: call(`export/${format}`, { body: editedAsked() }).then((response) => response.blob()),
  };
}

function ofTake(file) {
  const [version, format] = file.split(".");
  const isOfBoth = state.against && ["chart", "borrowed"].includes(version);
  const name = `${takeStem(state.take)}${isOfBoth ? `-against-${takeStem(state.against)}` : ""}-${file}`;
  if (version === "chart") return { name, content: pictureOfChart(current("melodies")?.stylised.text ?? state.take.name, format) };
  if (format === "wav") return { name, content: soundNamed(version) };
  const text = (current("melodies") ?? state.take.melodies).files[file];
  return { name, content: text && new Blob([text]) };
}

async function fetchAndSave(wish) {
  wish.isFetched = true;
  try {
    const { name, content } = state.asked.view === "text" ? ofText(wish.file) : ofTake(wish.file);
    const file = await content;
    if (file) download(file, name);
    else notify("Nothing was downloaded, as there is no such melody yet.", "warning");
  } catch (error) {
    notify(plain(error.message, "The download failed"));
  }
  change({ saving: state.saving.filter((other) => other !== wish) });
}

export function keepSavingInStep() {
  if (["contour", "melodies", "comparison"].some(isWaiting)) return;
  for (const wish of state.saving) if (!wish.isFetched) fetchAndSave(wish);
}

const isWanted = (file) => state.saving.some((wish) => wish.file === file && !wish.isFetched);

function row(title, files) {
  const group = Object.assign(element("div"), { role: "group", ariaLabel: title });
  const buttons = files.map(([file, label]) => {
    const save = () => isWanted(file) || act({ saving: [...state.saving, { file }] });
    const made = button(`save-${file.replace(/\.wav$/, "").replace(".", "-")}`, label, save, { className: "button", ariaLabel: `Download ${label}` });
    made.dataset.file = file;
    return made;
  });
  group.append(element("span", title, "label"), ...buttons);
  return group;
}

function textFiles() {
  const others = state.catalogue.formats.filter((format) => !Object.values(TEXT_FILES).flat().includes(format));
  const rows = Object.entries({ ...TEXT_FILES, "For programs": others });
  return rows.map(([title, formats]) => [title, formats.map((format) => [format, format])]);
}

/** `canSave` says of each of the view's files whether there is one, or one is on its way. */
export function drawDownloads(canSave) {
  const { view } = state.asked;
  fill("downloads", [view], () => (view === "text" ? textFiles() : Object.entries(TAKE_FILES)).map((pair) => row(...pair)));
  for (const made of $("downloads").querySelectorAll("button")) {
    made.disabled = !canSave(made.dataset.file);
    made.classList.toggle("busy", state.saving.some(({ file }) => file === made.dataset.file));
  }
}
