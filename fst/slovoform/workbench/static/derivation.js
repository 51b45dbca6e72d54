// The view Derivation: the rules that build a form, or the constraints that block it.
import { get } from "./api.js";
import { element, emptyMessage, input } from "./dom.js";
import { featureTags, spellFeatures } from "./features.js";
import { t } from "./language.js";
import { segmentedWord } from "./morphemes.js";
import { liveView } from "./results.js";
import { rememberWord } from "./subject.js";

/** Returns a rule's statement without its keyword and its name, which is shown beside it. */
function ruleBody(rule) {
  const withoutKeyword = rule.text.replace(/^rule /, "");
  const withoutName = withoutKeyword.replace(rule.name, "");
  const withoutColon = withoutName.replace(/^:/, "");
  const singleSpaced = withoutColon.replace(/\s(?=\s)/g, "");
  return singleSpaced.trim();
}

/** Builds one step of a derivation: its name, the word as it then stands, and any reason. */
function step({ kind, name, word, reason }) {
  return element(`li.${kind}`, element("span.name", name), element("span.chain", word), reason);
}

/** Builds the first step, which shows the morphemes before any rule, and their traits. */
function firstStep(derivation) {
  return step({
    kind: "start",
    name: t("parts"),
    word: segmentedWord(derivation.morphemes, { withCaptions: true }),
    reason: element("code", spellFeatures(derivation.traits).join(" ")),
  });
}

/** Builds the step of a rule. Its `chain` is the morphemes after it, separated by plus signs. */
function ruleStep(rule, derivation) {
  const parts = rule.chain.split("+").map((text, index) => {
    const kind = derivation.morphemes[index]?.kind ?? "";
    return { text, kind };
  });
  const reason = element("code", ruleBody(rule));
  if (rule.weight > 0) reason.append(` (+${rule.weight})`);
  return step({ kind: "rule", name: rule.name, word: segmentedWord(parts), reason });
}

/** Builds the step of a constraint that blocks the word. A star marks the word as ill-formed. */
function blockedStep(constraint, derivation) {
  return step({
    kind: "blocked",
    name: constraint.name,
    word: `*${derivation.word}`,
    reason: element("code", constraint.text),
  });
}

/** Builds the steps after the first: the blocking constraints, or else the rules and the word. */
function laterSteps(derivation) {
  if (derivation.blocked_by.length > 0) {
    return derivation.blocked_by.map((constraint) => blockedStep(constraint, derivation));
  }
  const ruleSteps = derivation.steps.map((rule) => ruleStep(rule, derivation));
  return [...ruleSteps, step({ kind: "done", name: t("word"), word: derivation.word })];
}

/** Builds a card's heading: the lemma, the features, and a badge if it is blocked or guessed. */
function derivationHeading(derivation) {
  const { pos, ...features } = derivation.features;
  const heading = element(".heading", element("h2", derivation.lemma), featureTags(pos, features));
  if (derivation.blocked_by.length > 0) {
    heading.append(element("span.source.blocked", t("blocked")));
  } else if (derivation.guessed) {
    heading.append(element("span.source.guess", t("guess")));
  }
  return heading;
}

/** Builds the card of one derivation. */
function derivationCard(derivation) {
  const steps = element("ol.steps", firstStep(derivation), laterSteps(derivation));
  return element("section.card", derivationHeading(derivation), steps);
}

/** Keeps the first of the derivations that share their lemma, morphemes, rules and constraints. */
function distinctDerivations(derivations) {
  const firstByKey = new Map();
  for (const derivation of derivations) {
    const { lemma, morphemes, steps, blocked_by } = derivation;
    const key = JSON.stringify({ lemma, morphemes, steps, blocked_by });
    if (!firstByKey.has(key)) firstByKey.set(key, derivation);
  }
  return [...firstByKey.values()];
}

/** Fetches the derivations of a word, and builds the view's results. */
async function loadDerivations({ word, features }) {
  if (!word.trim()) {
    return emptyMessage(t("See rule by rule how a word is built, or which constraint blocks it."));
  }
  const { derivations } = await get("explain", { word, features });
  if (derivations.length === 0) return emptyMessage(t("No morphemes and rules make this word."));
  return distinctDerivations(derivations).map(derivationCard);
}

/** Builds the view Derivation. */
export function derivationView(parameters) {
  const wordBox = input("word", parameters.word, {
    placeholder: t("A form, right or wrong, or a lemma"),
    ariaLabel: t("Word"),
  });
  const featuresBox = input("features", parameters.features, {
    placeholder: t("Features, such as Case=Gen"),
    ariaLabel: t("Features"),
  });
  return liveView({
    name: "derivation",
    form: element("form.search", wordBox, featuresBox),
    onInput: ({ word }) => rememberWord(word),
    loadResults: loadDerivations,
  });
}
