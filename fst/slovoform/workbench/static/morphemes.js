// Shows a word cut into its parts, each of which comes as { text, kind }.
import { element } from "./dom.js";
import { t } from "./language.js";

// The style sheet has the colours m0 to m5. Stems and endings always have the first two, and the
// other kinds take the rest in turn, in the order in which the page meets them.
const FIXED_COLOURS = new Map([
  ["stem", "m0"],
  ["base", "m0"],
  ["ending", "m1"],
]);
const ROTATING_COLOURS = ["m2", "m3", "m4", "m5"];
const assignedColours = new Map();

const NON_BREAKING_HYPHEN = "\u2011";

/** Returns the class that colours a kind of morpheme. A kind keeps the colour that it first got. */
function colourClass(kind) {
  if (FIXED_COLOURS.has(kind)) return FIXED_COLOURS.get(kind);
  if (!assignedColours.has(kind)) {
    const next = assignedColours.size % ROTATING_COLOURS.length;
    assignedColours.set(kind, ROTATING_COLOURS[next]);
  }
  return assignedColours.get(kind);
}

/**
 * Returns the caption under a morpheme of this kind.
 *
 * A model of word formation is named by its affixes and, in brackets, its meaning. Only the meaning
 * is shown.
 */
function caption(kind) {
  const meaning = kind.match(/\((?<meaning>.*)\)/)?.groups.meaning;
  const english = meaning ?? kind.replaceAll("_", " ");
  return t(english).replace("-", NON_BREAKING_HYPHEN);
}

/**
 * Tells whether a word is cut around a quasi-stem, which is only the letters that all its forms
 * share. No part of such a word is a true morpheme.
 */
export function hasQuasiStem(parts) {
  return parts.some((part) => part.kind === "quasi-stem");
}

/** Returns the kind by which a part of a word with a quasi-stem is shown. */
function quasiKind(kind) {
  return ["prefix", "ending"].includes(kind) ? `quasi-${kind}` : kind;
}

/** Builds a word from its parts. Only true morphemes are coloured, and an empty one shows as ∅. */
export function segmentedWord(parts, { withCaptions = false } = {}) {
  const isQuasi = hasQuasiStem(parts);
  const word = element(isQuasi ? "span.morphemes.quasi" : "span.morphemes");
  for (const part of parts) {
    const kind = isQuasi ? quasiKind(part.kind) : part.kind;
    const selector = isQuasi ? "span" : `span.${colourClass(kind)}`;
    const segment = element(selector, { title: t(kind) }, element("b", part.text || "∅"));
    if (withCaptions) segment.append(element("small", caption(kind)));
    word.append(segment);
  }
  return word;
}
