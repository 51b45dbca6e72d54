// The view Analyse: the readings of each word of a text, and how the text is stressed and spoken.
import { get } from "./api.js";
import { copyButton } from "./clipboard.js";
import { element, emptyMessage, errorMessage } from "./dom.js";
import { featureTags } from "./features.js";
import { formatCount, t } from "./language.js";
import { hasQuasiStem, segmentedWord } from "./morphemes.js";
import { viewLink } from "./navigation.js";
import { liveView } from "./results.js";
import { isCurrentWord, rememberText, selectWord } from "./subject.js";

const ONLY_PUNCTUATION = /^\p{P}+$/u;

/** Builds a link to the paradigm of a lemma, which also makes `word` the current word. */
function lemmaLink(lemma, word) {
  return viewLink("paradigm", { lemma }, lemma, { onclick: () => selectWord(word, lemma) });
}

/** Tells whether the view Derivation can show the rules that build a reading. */
function hasDerivation(reading, info) {
  if (!info.has_rules || reading.source !== "rule") return false;
  return reading.morphemes.length > 0 && !hasQuasiStem(reading.morphemes);
}

/** Builds the badge that tells where a reading comes from. It links to the derivation, if any. */
function sourceBadge(reading, info) {
  const title = t("weight {0}", reading.weight.toFixed(2));
  const badge = element(`span.source.${reading.source}`, { title });
  if (hasDerivation(reading, info)) {
    const onclick = () => selectWord(reading.text, reading.lemma);
    badge.append(viewLink("derivation", { word: reading.text }, t("by rule"), { onclick }));
  } else {
    badge.append(t(reading.source));
  }
  return badge;
}

/** Builds the line for one reading of a word: its lemma, its features and its source. */
function readingRow(reading, word, info) {
  const lemma = element("span.lemma", lemmaLink(reading.lemma, word));
  if (reading.base && reading.base !== reading.lemma) {
    lemma.append(element("small", "← ", lemmaLink(reading.base, word)));
  }
  const tags = featureTags(reading.pos, reading.features);
  return element(".reading", lemma, tags, sourceBadge(reading, info));
}

/** Builds the folded list of the readings that the context did not choose. */
function otherReadings(token, info) {
  const [chosen, ...others] = token.readings;
  const summary = element("summary", formatCount(others.length, "reading"));
  const details = element("details.others", summary);
  details.ontoggle = () => {
    if (!details.open) return;
    selectWord(token.text, chosen.lemma);
    // The rows are built on first opening, since a long text has very many that nobody opens.
    if (details.querySelector(".reading")) return;
    details.append(...others.map((reading) => readingRow(reading, token.text, info)));
  };
  return details;
}

/** Builds a token's heading, which is cut into morphemes if its chosen reading has several. */
function tokenHeading(token) {
  const parts = chosenMorphemes(token);
  if (parts.length <= 1) return element("h2.plain", token.text);
  return element("h2", segmentedWord(parts, { withCaptions: true }));
}

/** Returns the morphemes of a token's chosen reading, or none if it has no reading. */
function chosenMorphemes(token) {
  const [chosen] = token.readings;
  return chosen?.morphemes ?? [];
}

/** Builds the section for one token, with its chosen reading and a way to the others. */
function tokenSection(token, info) {
  const heading = tokenHeading(token);
  const [chosen, ...others] = token.readings;
  if (!chosen) return element("section.token", heading, element("span.note", t("No reading.")));
  const readings = element("div", readingRow(chosen, token.text, info));
  if (others.length > 0) readings.append(otherReadings(token, info));
  return element("section.token", heading, readings);
}

/** Builds one line of the speech card, with a button that copies it. */
function speechLine({ kind, label, text }) {
  const copy = copyButton({ label: t("Copy"), text, kind: "quiet" });
  return element(`.line.${kind}`, element("small", label), element("p", text), copy);
}

/** Builds the card with the stressed and the spoken text, or returns null if neither adds to it. */
function speechCard(text, { stressed, spoken, error }) {
  if (error) return errorMessage(error);
  // A line is left out if it would only repeat the one before it.
  const lines = [];
  if (stressed && stressed !== text) {
    lines.push(speechLine({ kind: "stressed", label: t("Stressed"), text: stressed }));
  }
  if (spoken && spoken !== (stressed ?? text)) {
    lines.push(speechLine({ kind: "spoken", label: t("Spoken"), text: spoken }));
  }
  return lines.length > 0 ? element("section.card.speech", lines) : null;
}

/** Builds a legend that tells quasi-stems from morphemes, or returns null if no word has one. */
function segmentationLegend(words) {
  const segmentations = words.map(chosenMorphemes).filter((parts) => parts.length > 1);
  const quasiExample = segmentations.find(hasQuasiStem);
  if (!quasiExample) return null;

  const legend = element(".legend.cuts");
  const trueExample = segmentations.find((parts) => !hasQuasiStem(parts));
  if (trueExample) {
    legend.append(element("div", segmentedWord(trueExample), " ", t("morphemes, found by rules")));
  }
  const explanation = t("the letters that all forms share, and the rest: not morphemes");
  legend.append(element("div", segmentedWord(quasiExample), " ", explanation));
  return legend;
}

/** Tells whether a token is punctuation: by its chosen reading, or else by its characters. */
function isPunctuation(token) {
  const [chosen] = token.readings;
  return chosen ? chosen.pos === "PUNCT" : ONLY_PUNCTUATION.test(token.text);
}

/** Fetches the stressed and the spoken text. An error is returned, so the readings still show. */
async function fetchSpeech(text, info) {
  if (!info.has_stress && !info.has_speech) return {};
  return get("speech", { text }).catch((error) => ({ error }));
}

/** Records the lemma that the context chose for the current word, for the other views to use. */
function recordCurrentLemma(words) {
  const current = words.find((word) => isCurrentWord(word.text));
  const chosen = current?.readings[0];
  if (chosen) selectWord(current.text, chosen.lemma);
}

/** Analyses a text, and builds the view's results. */
async function loadAnalysis(text, info) {
  if (!text.trim()) return emptyMessage(t("Type a word or a text to see how each word is read."));
  const [analysis, speech] = await Promise.all([get("analyze", { text }), fetchSpeech(text, info)]);
  const words = analysis.tokens.filter((token) => !isPunctuation(token));
  recordCurrentLemma(words);

  // Punctuation is shown only if the text has nothing else.
  const shownTokens = words.length > 0 ? words : analysis.tokens;
  const sections = shownTokens.map((token) => tokenSection(token, info));
  return [
    speechCard(text.trim(), speech),
    element(".card.tokens", sections),
    segmentationLegend(words),
  ];
}

/** Builds the view Analyse. With no text in the address, it shows the grammar's sample. */
export function analyseView(parameters, info) {
  const sample = info.samples[0] ?? "";
  const textBox = element("textarea", {
    name: "text",
    value: parameters.text ?? sample,
    rows: 2,
    spellcheck: false,
    placeholder: t("A word, a sentence or a text"),
    ariaLabel: t("Text"),
  });
  return liveView({
    name: "analyse",
    form: element("form.search", textBox),
    onInput: ({ text }) => {
      // The user did not type the sample, so it does not follow them to other views.
      if (text !== sample) rememberText(text);
    },
    loadResults: ({ text }) => loadAnalysis(text, info),
  });
}
