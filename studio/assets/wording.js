// The engine writes for a terminal. In the page, what it says becomes one sentence without commands.

const QUOTED = /“[^”]*”|(?<![\p{L}\p{N}])'[^']*'(?![\p{L}\p{N}])/gu;
const COMMAND = /(?<![\w-])--[a-z]|`|\bENTOA_[A-Z]/;
const REWORDINGS = [
  // A recording's name and the category of its fault, before the fault itself.
  [/^the recording: (?:[a-z ]+: )?/, ""],
  [/^the other take: (?:[a-z ]+: )?/, "in the other take, "],
  [/the labels have (.*); correct one of them/, "the take has $1; correct the text"],
  [/; send it in parts/, "; shorten it"],
  [/^the body is over .*/, "the text is too long; shorten it"],
  [/^the token is missing .*/, "the service wants its token; reload the page, and give it as the password"],
  [/^(\w+) notation, (.+?): expected one of: [^(]*\((.+)\), but found (.+)$/, "$4 at $2 is not $1 notation; $3"],
  [/^(\w+) notation, (.+?): expected one of (?:[^,]+, ){8,}but found (.+)$/, "$3 at $2 is not $1 notation"],
];

/** Return a clause up to its first part that names a flag or a command. */
function withoutCommands(clause) {
  const parts = clause.split(", ");
  const first = parts.findIndex((part) => COMMAND.test(part));
  return first < 0 ? clause : parts.slice(0, first).join(", ");
}

/** Return the engine's error or note as one sentence, after an `opening` of the page's own. */
export function plain(message, opening = "") {
  // What is quoted is the user's own text, and stays as it is.
  const quotes = [];
  const masked = message.replaceAll("\0", "").replace(QUOTED, (quote) => `\0${quotes.push(quote) - 1}\0`);
  const reworded = REWORDINGS.reduce((text, [old, fresh]) => text.replace(old, fresh), masked);
  const joined = reworded.replace(/\.$/, "").replace(/\. (\p{Lu})(?=\p{Ll})/gu, (_, first) => `; ${first.toLowerCase()}`);
  const told = joined.split("; ").map(withoutCommands).filter(Boolean).join("; ") || "that cannot be done in the studio";
  const sentence = opening ? `${opening}: ${told}` : told[0].toUpperCase() + told.slice(1);
  return sentence.replace(/\0(\d+)\0/g, (_, index) => quotes[index]) + (/[?!]$/.test(sentence) ? "" : ".");
}
