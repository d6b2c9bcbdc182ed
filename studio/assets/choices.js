// What can be chosen, and what is asked once the defaults are filled in.

import { state } from "./state.js";

const FIRST_LANGUAGE = "gl";
const FIRST_LENDER = "es";
const EXAMPLES = {
  gl: "Onde deixaches as chaves da casa?",
  es: "Cuando llegues al puerto, llámame sin falta.",
  en: "When the rain stops, we will walk to the harbour.",
  de: "Wenn der Regen aufhört, gehen wir zum Hafen.",
  fr: "Quand la pluie cessera, nous irons au port.",
  nl: "Als de regen ophoudt, lopen we naar de haven.",
  eu: "Bihar etorriko zara?",
  it: "Quando smette di piovere, andiamo al porto.",
  ca: "Quan pari de ploure, anirem al port.",
  pt: "Quando a chuva parar, vamos ao porto.",
};

export const named = (name) => name.replace("yes_no", "yes/no").replace("wh_", "wh-").replaceAll("_", " ");
export const allLanguages = () => [...state.catalogue.languages, ...state.catalogue.other_languages];
export const languageOf = (code) => allLanguages().find((language) => language.code === code);
export const voiceOf = (name) => state.catalogue.voices.find((voice) => voice.name === name);

/** Return the voices that speak a language as their own, and those that it can borrow. */
export function voicesFor(code) {
  const { voices } = state.catalogue;
  return {
    own: voices.filter((voice) => voice.language === code),
    lenders: voices.filter((voice) => voice.language !== code && !voice.borrowed),
  };
}

const among = (value, offered) => (offered.includes(value) ? value : null);

/** Return the fields of a request, but for the variant. One that the others rule out takes its default. */
export function settings(asked = state.asked) {
  const { voices, modalities } = state.catalogue;
  const language = languageOf(asked.language) ?? languageOf(voices.find((voice) => !voice.bundled)?.language ?? FIRST_LANGUAGE);
  const { own, lenders } = voicesFor(language.code);
  const voice = [...own, ...lenders].find(({ name }) => name === asked.voice) ?? own[0] ?? voiceOf(FIRST_LENDER);
  const isText = asked.view === "text";
  return {
    // An example is never taken for what a recording says.
    text: asked.text ?? (isText ? (EXAMPLES[language.code] ?? "") : ""),
    language: language.code,
    voice: voice.name,
    speaker: among(asked.speaker, voice.speakers),
    style: among(asked.style, voice.styles),
    model: among(asked.model, language.models) ?? language.models[0],
    modality: among(asked.modality, modalities),
    pitch: asked.pitch,
    span: asked.span,
    rate: isText ? asked.rate : null,
  };
}

/** Return what tells a text's melodies from another's. The sliders only move and stretch them. */
export function melodyKey() {
  return JSON.stringify({ ...settings(), pitch: null, span: null, rate: null });
}

/** Return the last variant that can be had, whether that is a true `count`, and the `reason`. */
export function lastVariant() {
  const { models, most, characters } = state.catalogue.variants;
  const { text, model } = settings();
  if (!models.includes(model)) {
    return { last: 1, isCount: true, reason: `The model ${model} has no variants; choose ${models.join(" or ")} for them.` };
  }
  const found = state.lastVariants.get(melodyKey());
  if (found) return { last: found, isCount: true, reason: "The voice has no more ways to say this text." };
  const allowed = Math.max(1, Math.floor(characters / [...text].length));
  if (allowed >= most) return { last: most, isCount: false, reason: `The studio shows only the first ${most} variants.` };
  const first = allowed > 1 ? `${allowed} variants` : "variant";
  return { last: allowed, isCount: false, reason: `A text this long gets only its first ${first}; shorten it for more.` };
}

export const variant = () => Math.min(state.asked.variant, lastVariant().last);
export const renditionKey = () => `${variant()} ${melodyKey()}`;
