// The page: state.js holds all that it knows, and after each change everything here follows from that.

import { askAddress, drawAddress } from "./address.js";
import { settings, voiceOf } from "./choices.js";
import { drawComposer, startComposer } from "./composer.js";
import { $, element } from "./drawing.js";
import { drawMessages, startMessages } from "./messages.js";
import { fill, write } from "./parts.js";
import { recordingView } from "./recording-view.js";
import { keepAnswersInStep } from "./requests.js";
import { keepSavingInStep } from "./saving.js";
import { json } from "./service.js";
import { keepSoundInStep } from "./sound.js";
import { change, follow, state } from "./state.js";
import { textView } from "./text-view.js";
import { plain } from "./wording.js";

const VIEWS = { text: textView, recording: recordingView };

function draw() {
  const { view } = state.asked;
  for (const part of document.querySelectorAll("[data-view]")) part.hidden = part.dataset.view !== view;
  for (const name of Object.keys(VIEWS)) $(`to-${name}`).ariaCurrent = name === view ? "page" : null;
  drawComposer();
  drawMessages();
  const { work, hint, isStale, remarks } = VIEWS[view].draw();
  const busy = work || (state.saving.length ? "Making the file…" : "");
  write("status", busy);
  write("hint", (!busy && hint) || "");
  $("status").classList.toggle("busy", Boolean(busy));
  $("chart").ariaBusy = isStale;
  document.body.classList.toggle("stale", isStale);
  fill("remarks", remarks, () => remarks.map((remark) => element("p", plain(remark), "hint")));
  const { credit } = voiceOf(settings().voice);
  write("credit", credit && `Voice: ${credit}`);
}

function followSound() {
  const audio = $("audio");
  VIEWS[state.asked.view].follow(audio.paused ? null : audio.currentTime);
  if (!audio.paused) requestAnimationFrame(followSound);
}

async function start() {
  state.catalogue = await json("voices");
  for (const begin of [startComposer, startMessages, textView.start, recordingView.start]) begin();
  // The chart is drawn before a picture of it is saved.
  follow(keepAnswersInStep, keepSoundInStep, draw, drawAddress, keepSavingInStep);
  $("audio").onplay = followSound;
  // The chart's room changes with the window, and with its scroll bar.
  new ResizeObserver(() => requestAnimationFrame(() => change())).observe($("chart"));
  addEventListener("hashchange", askAddress);
  askAddress();
}

start().catch((error) => {
  $("error").replaceChildren(element("p", plain(error.message, "The studio cannot start")));
  $("messages").classList.remove("empty");
  $("stage").hidden = true;
});
