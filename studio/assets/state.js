// The page's one state. An event only changes it; requests, sound, files and both views follow from it.

export const state = {
  catalogue: null,

  // What is asked. A null is a default, and a null text is one that nobody has typed.
  asked: {
    view: "text",
    text: null,
    language: null,
    voice: null,
    speaker: null,
    style: null,
    model: null,
    modality: null,
    pitch: null,
    span: null,
    rate: null,
    variant: 1,
  },
  typing: false, // the text may be half a sentence
  edits: new Map(), // for each rendition, the history of its accents' lifts
  take: null,
  against: null,
  playing: null, // the sound that is wanted, by its `name`
  live: true, // each change is played

  // What is on its way, and what has come. requests.js keeps `answers` in step with what is asked.
  answers: {},
  microphone: null, // while it is open: { seconds, stop }
  arrivals: [], // recordings that are not yet known to be of use
  saving: [], // files that are wanted
  takes: [],
  lastVariants: new Map(), // for a text, how many the voice turned out to have

  // How it is shown.
  hidden: new Set(),
  group: 0,
  term: null, // the one whose meaning is open
  drag: null, // { group, lift } while an accent is held
  settingsOpen: false,
  notices: [], // about the last thing that was done
  dismissed: [], // messages that were closed, for as long as their cause lasts
};

const followers = [];

/** Have these functions called, in order, after every change. */
export function follow(...more) {
  followers.push(...more);
}

export function change(fields = {}) {
  Object.assign(state, fields);
  for (const follower of followers) follower();
}

/** Make a change that the user meant. Old messages go, and what may yet succeed is tried again. */
export function act(fields = {}) {
  const answers = Object.fromEntries(Object.entries(state.answers).filter(([, { error }]) => !error || error.isFinal));
  change({ answers, notices: [], typing: false, ...fields });
}

/** What a change to the melody sets playing. */
export const soundOfChange = () => (state.live && state.asked.view === "text" ? { name: "speech" } : null);

export function ask(asked, fields = {}) {
  act({ asked: { ...state.asked, ...asked }, playing: soundOfChange(), ...fields });
}

export function notify(text, kind = "error") {
  change({ notices: [...state.notices, { text, kind }] });
}

/** Return the answer to what is asked now, if it has come. */
export const current = (name) => state.answers[name]?.value ?? null;

/** Return the same or, while it is awaited, the one before. A refusal leaves nothing to show. */
export const latest = (name) => current(name) ?? state.answers[name]?.previous ?? null;

export const isWaiting = (name) => state.answers[name]?.status === "waiting";
