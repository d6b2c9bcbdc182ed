// What the engine's terms mean, for someone who meets them here first.

/** What each level of an explanation gives to the melody. */
export const LEVELS = {
  estimate: "A neural network's guess at the whole melody.",
  sentence: "How high this phrase lies in its sentence.",
  phonic_group: "The skeleton of the phrase between two pauses: the heights of its stressed vowels.",
  tonic_group: "The shape of one stressed word, with the weak words that lean on it.",
  segmental: "The fine movement inside one syllable.",
  boundary: "The pitch at the end of the phrase.",
  tune: "A melody written for this kind of sentence, used where the voice has recorded too few.",
  tail: "What follows the phrase's main accent.",
  focus: "The word that stands out.",
  paragraph: "How high the sentence lies in its paragraph.",
  ssml: "A change that the text's markup asks for.",
  mark: "A place that the text's markup names.",
  range: "The move to another pitch or span.",
  limit: "A movement slowed to what a voice can do.",
  declination: "The slow fall that runs through a sentence.",
  movement: "One standard rise or fall.",
  pattern: "The standard tune that the rules chose.",
  pause: "A silence that the rules put in.",
  grid: "The floor and the ceiling between which the tones are set.",
  intonation_group: "A stressed syllable and the weak ones before it, with their tones.",
  package: "Groups that belong together.",
};

/** How a source can differ from the new text. */
export const DIFFERENCES = {
  syntagmas: "other kinds of words",
  "verb position": "its verb in another place",
  length: "another number of groups",
  "place in sentence": "another place in its sentence",
  modality: "another kind of sentence",
  position: "another place in its phrase",
  ending: "another kind of ending",
  accent: "its stress on another syllable",
  "syllable count": "another number of syllables",
  speaker: "another speaker",
  style: "another style",
  fallback: "only the vowels near the stress to give",
};

const SOUNDS = { V: "the vowel", v: "a voiced sound", u: "a voiceless sound" };
const TERMS = {
  oxytone: "Stressed on its last syllable, like “aWAY”.",
  paroxytone: "Stressed on its last syllable but one, like “HARbour”.",
  proparoxytone: "Stressed on its third syllable from the end or earlier, like “CAMera”.",
  nominal: "A group built on a noun or an adjective.",
  verbal: "A group built on a verb.",
  prepositional: "A group that starts with a preposition.",
  adverbial: "A group built on an adverb.",
  "like case": "A recorded group that the network finds much like this one.",
  "like cases": "The recorded groups that the network finds most like those of this phrase.",
  "likest case": "The recorded group that the network finds most like this one.",
  nuclei: "The vowels, or whatever sounds stand in the middle of their syllables.",
  st: "Semitones. Twelve make an octave, and two or three are easy to hear.",
  F0: "The rate at which the vocal folds vibrate, which is heard as pitch.",
  excursion: "The size of a rise or a fall.",
};

/** Splits a text into what lies between its terms, and the terms. Quoted words are none. */
export const TERM = new RegExp(`\\b(voicing [uvV]+|${Object.keys(TERMS).join("|")})\\b(?![^“]*”)`);

/** Return the meaning of a term that TERM has found. */
export function meaningOf(term) {
  if (term in TERMS) return TERMS[term];
  const sounds = [...term.split(" ")[1]].map((letter) => `${SOUNDS[letter]} (${letter})`);
  return `The syllable's sounds in order: ${sounds.join(", then ")}. Only voiced ones carry pitch.`;
}
