// Emphasising a word writes SSML into the text, where it can be seen, edited and copied.

const SSML =
  /<([\w.-]+:)?(speak|p|s|break|emphasis|prosody|say-as|sub|phoneme|mark|bookmark|lang|w|token|audio|lexicon|lookup|voice(?![^<>]*\bdb\s*=)|(amazon|google|mstts):[\w-]+)[\s/>]/;
const ENTITIES = { "&amp;": "&", "&lt;": "<", "&gt;": ">", "&quot;": '"', "&apos;": "'" };
const PIECES = /<!--.*?-->|<[^>]*>|&#?\w+;|\P{M}\p{M}*/gsu;
const TEXT_ONLY = [/<(say-as|sub|phoneme)\b[^>]*>$/, /^<\/(say-as|sub|phoneme)>/];
const EMPHASIS_TAGS = /<!--.*?-->|<(\/?)(?:[\w.-]+:)?emphasis\b[^>]*(?<!\/)>/gs;
const WEAK = /\blevel\s*=\s*["'](none|reduced)["']/;

const escaped = (text) => text.replace(/&/g, "&amp;").replace(/</g, "&lt;");
const bare = (text) => text.normalize().replace(/\s/g, "");

function decoded(text) {
  return text.replace(/&#?\w+;/g, (entity) =>
    entity[1] === "#" ? String.fromCodePoint(Number(`0${entity.slice(2, -1)}`)) : (ENTITIES[entity] ?? entity),
  );
}

/** The text between the tags, and for each of its code units the piece of markup behind it. */
function stripped(markup) {
  const pieces = [];
  let text = "";
  for (const { 0: piece, index } of markup.matchAll(PIECES)) {
    text += piece[0] === "<" ? "" : decoded(piece).normalize();
    while (pieces.length < text.length) pieces.push([index, index + piece.length]);
  }
  return { text, pieces };
}

/** Move the tags that hug a word from its surroundings to the word, if it has them. */
function widened({ before, word, after }, [opening, closing]) {
  const [open, close] = [before.match(opening)?.[0], after.match(closing)?.[0]];
  if (!open || !close) return null;
  return { before: before.slice(0, -open.length), word: open + word + close, after: after.slice(close.length) };
}

/** Return each emphasis element's `opening` and `closing` tag as [start, end], the inner ones first. */
function emphasisElements(markup) {
  const open = [];
  const elements = [];
  for (const { 0: tag, 1: slash, index } of markup.matchAll(EMPHASIS_TAGS)) {
    const place = [index, index + tag.length];
    if (slash === "") open.push({ opening: place, isStrong: !WEAK.test(tag) });
    if (slash === "/" && open.length) elements.push({ ...open.pop(), closing: place });
  }
  return elements;
}

/**
 * Return, for each word of the contour made from `source`, whether it is emphasised and a
 * function that gives the source with that reversed, which takes an emphasis off all the words
 * that it holds. A word that cannot be marked gives null.
 */
export function emphases(source, contour) {
  const isSsml = SSML.test(source);
  if (!isSsml && bare(source) !== bare(contour.text)) return contour.words.map(() => null);
  const markup = isSsml ? source : escaped(source);
  const { text, pieces } = stripped(markup);
  const elements = emphasisElements(markup);
  const spoken = [...contour.text];
  return contour.words.map(({ span }) => {
    const [earlier, written] = [[0, span[0]], span].map((ends) => spoken.slice(...ends).join("").normalize());
    const parts = text.split(written);
    const occurrence = earlier.split(written).length;
    if (!written || occurrence >= parts.length) return null;
    const offset = parts.slice(0, occurrence).join(written).length;
    const [start, end] = [pieces[offset][0], pieces[offset + written.length - 1][1]];
    const found = { before: markup.slice(0, start), word: markup.slice(start, end), after: markup.slice(end) };
    const around = elements.filter(({ opening, closing }) => opening[1] <= start && end <= closing[0]);
    if (around[0]?.isStrong) return { emphasised: true, reversed: () => without(markup, around) };
    const { before, word, after } = widened(found, TEXT_ONLY) ?? found;
    return { emphasised: false, reversed: () => `${before}<emphasis>${word}</emphasis>${after}` };
  });
}

/** Return the markup without these elements' emphasis, and as plain text if no tag is left. */
function without(markup, elements) {
  const tags = elements.filter(({ isStrong }) => isStrong).flatMap(({ opening, closing }) => [opening, closing]);
  const lastFirst = tags.sort(([one], [other]) => other - one);
  const left = lastFirst.reduce((text, [start, end]) => text.slice(0, start) + text.slice(end), markup);
  return SSML.test(left) ? left : decoded(left);
}
