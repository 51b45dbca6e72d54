import { api, empty, h, input, liveView } from "./dom.js";
import { t } from "./language.js";
import { holdWord } from "./subject.js";
import { morphemes, tags } from "./words.js";

// A statement without its keyword and name, which stand beside it.
const body = ({ name, text }) => text.replace(/^rule /, "").replace(name, "").replace(/^:|\s(?=\s)/g, "").trim();

function step(kind, name, shown, why) {
  return h(`li.${kind}`, h("span.name", name), h("span.chain", shown), why);
}

function card(item) {
  const kinds = item.morphemes.map(({ kind }) => kind);
  const chain = (text) => morphemes(text.split("+").map((part, at) => ({ text: part, kind: kinds[at] ?? "" })));
  const { pos, ...features } = item.features;
  const traits = Object.entries(item.traits).map((pair) => pair.join("=")).join(" ");
  const isBlocked = item.blocked_by.length > 0;
  const steps = isBlocked
    ? item.blocked_by.map((block) => step("blocked", block.name, `*${item.word}`, h("code", block.text)))
    : [...item.steps.map((rule) => step("rule", rule.name, chain(rule.chain),
        h("code", body(rule), rule.weight > 0 && ` (+${rule.weight})`))),
      step("done", t("word"), item.word)];
  return h("section.card",
    h(".heading", h("h2", item.lemma), tags(pos, features),
      (isBlocked || item.guessed) && h(`span.source.${isBlocked ? "blocked" : "guess"}`, isBlocked ? t("blocked") : t("guess"))),
    h("ol.steps", step("start", t("parts"), morphemes(item.morphemes, true), h("code", traits)), steps));
}

export function derivation(given) {
  const form = h("form.search",
    input("word", given.word, { placeholder: t("A form, right or wrong, or a lemma"), ariaLabel: t("Word") }),
    input("features", given.features, { placeholder: t("Features, such as Case=Gen"), ariaLabel: t("Features") }));
  return liveView("derivation", form, ({ word }) => holdWord(word), async ({ word, features }) => {
    if (!word.trim()) return empty(t("See rule by rule how a word is built, or which constraint blocks it."));
    const { derivations } = await api("explain", { word, features });
    const course = (item) => JSON.stringify([item.lemma, item.morphemes, item.steps, item.blocked_by]);
    const distinct = derivations.filter((item, rank) => derivations.map(course).indexOf(course(item)) === rank);
    return distinct.length ? distinct.map(card) : empty(t("No morphemes and rules make this word."));
  });
}
