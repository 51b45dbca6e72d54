import { api, copyButton, empty, h, link, liveView, problem } from "./dom.js";
import { counted, t } from "./language.js";
import { holdText, isHeld, pick } from "./subject.js";
import { isQuasi, morphemes, tags } from "./words.js";

function readingRow(reading, word, info) {
  const isByRule = info.has_rules && reading.source === "rule" && reading.morphemes.length > 0 && !isQuasi(reading.morphemes);
  const toLemma = (lemma) => link("paradigm", { lemma }, lemma, { onclick: () => pick(word, lemma) });
  return h(".reading",
    h("span.lemma", toLemma(reading.lemma),
      reading.base && reading.base !== reading.lemma && h("small", "← ", toLemma(reading.base))),
    tags(reading.pos, reading.features),
    h(`span.source.${reading.source}`, { title: t("weight {0}", reading.weight.toFixed(2)) },
      isByRule ? link("derivation", { word: reading.text }, t("by rule"), { onclick: () => pick(reading.text, reading.lemma) })
        : t(reading.source)));
}

function tokenRow({ text, readings: [chosen, ...others] }, info) {
  if (!chosen) return h("section.token", h("h2.plain", text), h("span.note", t("No reading.")));
  const ontoggle = ({ target }) => {
    if (!target.open) return;
    pick(text, chosen.lemma);
    if (!target.children[1]) target.append(...others.map((reading) => readingRow(reading, text, info)));
  };
  return h("section.token",
    chosen.morphemes.length > 1 ? h("h2", morphemes(chosen.morphemes, true)) : h("h2.plain", text),
    h("div", readingRow(chosen, text, info),
      others.length > 0 && h("details.others", { ontoggle }, h("summary", counted(others.length, "reading")))));
}

// A line is left out if it would only repeat the one before it.
function speechCard(text, { stressed, spoken }) {
  const line = (kind, label, own) => h(`.line.${kind}`, h("small", label), h("p", own), copyButton(t("Copy"), own, "quiet"));
  const lines = [
    stressed && stressed !== text && line("stressed", t("Stressed"), stressed),
    spoken && spoken !== (stressed ?? text) && line("spoken", t("Spoken"), spoken),
  ].filter(Boolean);
  return lines.length > 0 && h("section.card.speech", lines);
}

function legend(words) {
  const cuts = words.map(({ readings }) => readings[0]?.morphemes ?? []).filter((parts) => parts.length > 1);
  const entry = (parts, text) => parts && h("div", morphemes(parts), " ", text);
  return cuts.some(isQuasi) && h(".legend.cuts",
    entry(cuts.find((parts) => !isQuasi(parts)), t("morphemes, found by rules")),
    entry(cuts.find(isQuasi), t("the letters that all forms share, and the rest: not morphemes")));
}

export function analyse(given, info) {
  const sample = info.samples[0] ?? "";
  const box = h("textarea", {
    name: "text", value: given.text ?? sample, rows: 2, spellcheck: false,
    placeholder: t("A word, a sentence or a text"), ariaLabel: t("Text"),
  });
  const hold = ({ text }) => text !== sample && holdText(text);
  return liveView("analyse", h("form.search", box), hold, async ({ text }) => {
    if (!text.trim()) return empty(t("Type a word or a text to see how each word is read."));
    const [{ tokens }, speech] = await Promise.all([
      api("analyze", { text }),
      info.has_stress || info.has_speech ? api("speech", { text }).catch((error) => ({ error })) : {},
    ]);
    const words = tokens.filter(({ text, readings }) => (readings.length ? readings[0].pos !== "PUNCT" : !/^\p{P}+$/u.test(text)));
    const inHand = words.find((word) => isHeld(word.text));
    if (inHand?.readings.length) pick(inHand.text, inHand.readings[0].lemma);
    return [speech.error ? problem(speech.error) : speechCard(text.trim(), speech),
      h(".card.tokens", (words.length ? words : tokens).map((token) => tokenRow(token, info))), legend(words)];
  });
}
