// One listener's pairs, and their answers as CSV.

function shuffled(items) {
  const draws = crypto.getRandomValues(new Uint32Array(items.length));
  return [...items.keys()].sort((one, other) => draws[one] - draws[other]).map((index) => items[index]);
}

/** Every two systems meet `rounds` times, on different recordings, and change sides each time. */
function dealt({ systems, samples, rounds }) {
  const numbers = [...systems.keys()];
  const contrasts = numbers.flatMap((one) => numbers.slice(one + 1).map((other) => shuffled([one, other])));
  const deck = shuffled([...samples.keys()]);
  const pairs = shuffled(contrasts).flatMap((sides, contrast) =>
    Array.from({ length: rounds }, (_, round) => ({
      sample: deck[(contrast * rounds + round) % deck.length],
      a: sides[round % 2],
      b: sides[1 - (round % 2)],
    })),
  );
  return shuffled(pairs);
}

/**
 * `heard` holds the sides of the first unanswered pair that were played to the end. The first
 * `saved` answers were downloaded. The first `revealed` were downloaded or shown with the systems'
 * names, and may not change: that keeps them blind, and an earlier file in step with a later one.
 */
const UNANSWERED = { choices: [], position: 0, heard: [], ended: false, saved: 0, revealed: 0 };

function newSitting(key) {
  const digits = [...crypto.getRandomValues(new Uint8Array(5))].map((byte) => byte.toString(16).padStart(2, "0"));
  return { listener: `L${digits.join("")}`, pairs: dealt(key), ...UNANSWERED };
}

/** A spreadsheet would run a cell that opens like a formula, and may split one at any separator. */
function cell(value) {
  const text = String(value).replace(/(^|[;\t\r\n])(?=\s*[=+\-@])/g, "$1'");
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

function csv({ test, systems, samples }, { listener, pairs, choices }) {
  const rows = choices.map((choice, index) => {
    const { sample, a, b } = pairs[index];
    return [test, listener, index + 1, samples[sample].id, systems[a], systems[b], choice];
  });
  const header = ["test", "listener", "trial", "utterance", "a", "b", "choice"];
  return [header, ...rows].map((row) => `${row.map(cell).join(",")}\r\n`).join("");
}
