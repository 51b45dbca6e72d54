// Names and shows grammatical features, which come as an object such as { Case: "Gen" }.
import { element } from "./dom.js";
import { FEATURES } from "./language.js";

/** The values of these features make sense without the feature's name. */
const SELF_EXPLANATORY = ["pos", "tag"];
/** The features that a reader looks for first. All others follow them. */
const TAG_ORDER = ["VerbForm", "Case", "Person", "Number", "Gender", "Tense", "Mood"];

/** Returns the school name of a feature's value, such as "genitive", or else "Feature=Value". */
export function featureName(feature, value) {
  const schoolName = FEATURES[feature]?.[value];
  if (schoolName) return schoolName;
  return SELF_EXPLANATORY.includes(feature) ? value : `${feature}=${value}`;
}

/** Names all the features in one text, such as "genitive, plural". */
export function describeFeatures(features) {
  const names = Object.entries(features).map(([feature, value]) => featureName(feature, value));
  return names.join(", ");
}

/** Turns a feature's values into the choices of a drop-down list. */
export function featureChoices(feature, values) {
  return values.map((value) => ({ value, text: featureName(feature, value) }));
}

/** Reads features that are written as "Case=Gen|Number=Plur". */
export function parseFeatures(text) {
  const items = text.split("|").filter(Boolean);
  return Object.fromEntries(items.map((item) => item.split("=")));
}

/** Writes each feature as "Feature=Value", and returns the list. */
export function spellFeatures(features) {
  return Object.entries(features).map(([feature, value]) => `${feature}=${value}`);
}

/** Builds a table's heading: the school names, then the values in Universal Dependencies. */
export function featureHeading(features) {
  const codes = [];
  for (const [feature, value] of Object.entries(features)) {
    // The name of a person, or of a value with no school name, shows the value already.
    if (FEATURES[feature]?.[value] && feature !== "Person") codes.push(value);
  }
  const heading = [describeFeatures(features)];
  if (codes.length > 0) heading.push(element("code.ud", codes.join(" ")));
  return heading;
}

/** Returns the place of a feature among a word's tags. */
function tagRank(feature) {
  return TAG_ORDER.includes(feature) ? TAG_ORDER.indexOf(feature) : TAG_ORDER.length;
}

/** Builds a tag for the part of speech and each feature, then all in Universal Dependencies. */
export function featureTags(pos, features) {
  const tags = element("span.tags");
  if (pos) tags.append(element("span.tag.pos", { title: pos }, featureName("pos", pos)));

  const ordered = Object.keys(features).sort((a, b) => tagRank(a) - tagRank(b));
  for (const feature of ordered) {
    const value = features[feature];
    tags.append(element("span.tag", { title: `${feature}=${value}` }, featureName(feature, value)));
  }

  const codes = [pos, ...spellFeatures(features)].filter(Boolean);
  tags.append(element("code.ud", codes.join(" ")));
  return tags;
}
