import { api, button, counted, empty, h, input, link, liveView } from "./dom.js";
import { morphemes, tags } from "./words.js";

const SHOWN = 3;
const spelt = (reading) =>
  reading.morphemes.length ? reading.morphemes : [{ text: reading.text, kind: "quasi-stem" }];

function readingRow(reading, share, info) {
  const bar = h("span.share", { title: `weight ${reading.weight.toFixed(2)}` }, h("i"));
  bar.firstChild.style.width = `${Math.max(3, 100 * share)}%`;
  const isByRule = info.has_rules && reading.source === "rule" && reading.morphemes.length > 0;
  return h("li", bar,
    h("span.lemma", link("paradigm", { lemma: reading.lemma }, reading.lemma),
      reading.base && reading.base !== reading.lemma &&
        h("small", " ← ", link("paradigm", { lemma: reading.base }, reading.base))),
    tags(reading.pos, reading.features),
    h(`span.source.${reading.source}`,
      isByRule ? link("derivation", { word: reading.text }, "by rule") : reading.source));
}

function tokenCard({ text, readings }, info) {
  if (!readings.length) return h("section.card.token", h("h2", text), empty("No reading."));
  const odds = readings.map(({ weight }) => Math.exp(readings[0].weight - weight));
  const total = odds.reduce((sum, own) => sum + own);
  const rows = readings.map((reading, rank) => readingRow(reading, odds[rank] / total, info));
  const list = h("ol.readings", rows.slice(0, SHOWN));
  const more = rows.length > SHOWN && button(`${counted(rows.length - SHOWN, "more reading")}`, () => {
    list.append(...rows.slice(SHOWN));
    more.remove();
  }, "quiet");
  return h("section.card.token", h("h2", morphemes(spelt(readings[0]), true)), h("div", list, more));
}

export function analyse(given, info) {
  const text = input("text", given.text ?? info.samples[0], { placeholder: "A word or a sentence", ariaLabel: "Text" });
  return liveView("analyse", h("form.search", text), async ({ text }) => {
    if (!text.trim()) return empty("Type a word or a sentence to see its readings, best first.");
    const { tokens } = await api("analyze", { text });
    const words = tokens.filter(({ readings }) => readings[0]?.pos !== "PUNCT");
    return (words.length ? words : tokens).map((token) => tokenCard(token, info));
  });
}
