// The second view: a take, its stylised copy, the model's melody and another take. The page alone keeps them.

import { valueAt } from "./accents.js";
import { askAddress } from "./address.js";
import { settings } from "./choices.js";
import { $, element } from "./drawing.js";
import { MelodyChart, laidOn } from "./melodies.js";
import { fill, offer, semitones, write } from "./parts.js";
import { drawDownloads } from "./saving.js";
import { isAwaited, isPlaying, toggleSound } from "./sound.js";
import { act, current, isWaiting, latest, state } from "./state.js";
import { MOST_TAKES, megabytes, takeFiles, toggleMicrophone } from "./takes.js";
import { plain } from "./wording.js";

const VERSIONS = ["original", "stylised", "model", "other", "borrowed"];
const LEAST_TOLD_SHIFT = 0.5; // semitones
const TONES =
  "The letters are INTSINT tones: Top, Mid and Bottom of the range; Higher, Same or Lower than the point before;" +
  " Upstepped or Downstepped, by a smaller step.";

let chart = null;
let drawnTake = null;

const hasFailed = (name) => state.answers[name].status === "failed";

/** Return whether there is such a version of the take, or one is on its way. */
function canHave(version) {
  const hasModel = Boolean(settings().text.trim()) && !hasFailed("melodies");
  if (version === "model") return hasModel;
  if (version === "other") return Boolean(state.against);
  if (version === "borrowed") return hasModel && Boolean(state.against) && !hasFailed("comparison");
  return Boolean(state.take);
}

function invitation() {
  const { seconds, bytes } = state.catalogue.uploads;
  return (
    "Record a sentence, choose a file or drop one here, to see its melody. A second take, yours or a teacher's," +
    ` is drawn against it. Each may have ${seconds} seconds and ${megabytes(bytes)}, and this page alone keeps the last ${MOST_TAKES}.`
  );
}

function drawChart(melodies, comparison) {
  const { take, against } = state;
  const room = $("chart").clientWidth;
  fill("chart", ["recording", melodies, against, comparison, room, state.hidden], () => {
    chart = melodies && new MelodyChart(melodies, against && laidOn(melodies, against.melodies, comparison), room);
    return chart?.draw(state.hidden) ?? [element("p", invitation(), "empty")];
  });
  fill("legend", ["recording", chart], () => chart?.legend(take.name, against?.name) ?? []);
}

function againstTake(comparison) {
  const { shift } = chart.other;
  const moved = Math.abs(shift) < LEAST_TOLD_SHIFT ? "" : `, and ${shift > 0 ? "raised" : "lowered"} by ${semitones(shift)}`;
  const heading = element("h3", `Against ${state.against.name}`, "other");
  if (!comparison) {
    const remedy = settings().text.trim() ? "" : " With the text, they are matched syllable by syllable.";
    return [heading, element("p", `It is stretched to this take's length${moved}.${remedy}`)];
  }
  const lines = comparison.differences.length ? comparison.differences : ["The takes part at no syllable."];
  const notes = [`It is laid on this take's syllables${moved}.`, ...comparison.notes.map((note) => plain(note))];
  return [heading, ...lines.map((line) => element("p", line)), element("p", notes.join(" "), "hint")];
}

function differences(melodies, comparison) {
  const remedy = hasFailed("melodies") ? "Correct the text or the language" : "Type what is said and press Enter";
  const lines = melodies.model ? melodies.differences : [`${remedy}, to set the model's melody beside it.`];
  return [
    ...(state.against ? againstTake(comparison) : []),
    element("h3", "Against the model", "model"),
    ...lines.map((line) => element("p", line)),
    element("p", TONES, "hint"),
  ];
}

function drawControls() {
  const { takes, take, against, microphone } = state;
  const choices = (some) => some.map(({ id, name }) => [id, name]);
  write("record", microphone ? `Stop (${Math.floor(microphone.seconds)} s)` : "Record");
  $("record").classList.toggle("live", Boolean(microphone));
  offer("take", choices(takes), take?.id);
  offer("against", [["", "no other take"], ...choices(takes.filter((one) => one !== take))], against?.id);
  for (const id of ["takes", "versions", "sliders", "findings", "saving"]) $(id).hidden = !take;
  for (const version of VERSIONS) {
    const button = $(`hear-${version}`);
    button.disabled = Boolean(microphone) || !canHave(version);
    button.ariaPressed = isPlaying(version);
    button.classList.toggle("busy", isAwaited(version));
  }
  $("hear-other").hidden = !against;
  $("hear-borrowed").hidden = !against;
}

function work() {
  if (state.microphone) return state.microphone.stop ? "Recording…" : "Waiting for the microphone…";
  if (isWaiting("arrival")) return "Finding the pitch…";
  if (isWaiting("melodies")) return "Matching the take with its text…";
  return isWaiting("comparison") ? "Matching the takes, syllable by syllable…" : "";
}

function chooseTake(id) {
  const take = state.takes.find((one) => one.id === id);
  act({ take, against: state.against === take ? state.take : state.against, playing: null });
}

function acceptDroppedFiles() {
  const hasFiles = (event) => event.dataTransfer.types.includes("Files");
  addEventListener("dragover", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    $("stage").classList.add("over");
  });
  addEventListener("dragleave", () => $("stage").classList.remove("over"));
  addEventListener("drop", (event) => {
    if (!hasFiles(event)) return;
    event.preventDefault();
    $("stage").classList.remove("over");
    if (state.asked.view !== "recording") {
      history.pushState(null, "", $("to-recording").hash);
      askAddress();
    }
    takeFiles([...event.dataTransfer.files]);
  });
}

export const recordingView = {
  /** Return the `work` on its way or else a `hint`, whether the chart `isStale`, and `remarks` on it. */
  draw() {
    const { take, against } = state;
    const withText = latest("melodies");
    const melodies = take && (withText?.takeId === take.id ? withText : take.melodies);
    const comparison = melodies?.model ? current("comparison") : null;
    const isStale = Boolean(melodies?.model) && !current("melodies");
    drawControls();
    drawChart(melodies, comparison);
    write("findings-title", "How it differs");
    fill("differences", [melodies, against, comparison, state.answers.melodies.status], () => (take ? differences(melodies, comparison) : []));
    drawDownloads((file) => canHave(file.split(".")[0]));
    if (take !== drawnTake) $("chart").scrollIntoView({ block: "nearest" });
    drawnTake = take;
    const isHeld = take && state.typing && canHave("model") && !current("melodies");
    const hint = isHeld ? "Press Enter when the text is whole." : take && `The take lasts ${melodies.duration.toFixed(1)} s.`;
    return { work: work(), hint, isStale, remarks: melodies?.model?.notes ?? [] };
  },

  follow(seconds) {
    const isOther = seconds !== null && isPlaying("other") && chart?.other;
    chart?.follow(isOther ? valueAt(chart.other.times, seconds) : seconds, $("chart"));
  },

  start() {
    // The second click of a double click would undo the first.
    $("record").onclick = ({ detail }) => detail > 1 || toggleMicrophone();
    $("choose").onclick = () => $("file").click();
    $("file").onchange = () => {
      takeFiles([...$("file").files]);
      $("file").value = "";
    };
    $("take").onchange = () => chooseTake(+$("take").value);
    $("against").onchange = () => act({ against: state.takes.find(({ id }) => id === +$("against").value) ?? null, playing: null });
    for (const version of VERSIONS) $(`hear-${version}`).onclick = () => toggleSound(version);
    acceptDroppedFiles();
  },
};
