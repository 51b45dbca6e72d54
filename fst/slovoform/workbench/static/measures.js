// The view Measures: bar charts of the sizes of classes, of defectiveness and of variability.
import { get } from "./api.js";
import { classButton } from "./class_editor.js";
import { element, emptyMessage, field, select } from "./dom.js";
import { describeFeatures, featureChoices, featureName, parseFeatures } from "./features.js";
import { formatNumber, t } from "./language.js";
import { viewLink } from "./navigation.js";
import { liveView } from "./results.js";

/** How many of its largest groups a chart shows. The rest are a long tail. */
const MAX_BARS = 12;

/**
 * @typedef {object} Bar
 * @property {*} label What stands before the bar.
 * @property {string} figure What stands after it.
 * @property {number} length
 * @property {number} [highlighted] The length of a part that is drawn over it in another colour.
 */

/** Builds one layer of a bar, with a width in proportion to the chart's longest bar. */
function barLayer(selector, length, longest) {
  const layer = element(selector);
  layer.style.width = `${(100 * length) / longest}%`;
  return layer;
}

/** Builds the three cells of a chart's row: the label, the bar and the figure. */
function barRow({ label, figure, length, highlighted }, longest) {
  const bar = element("span.bar", barLayer("i.layer0", length, longest));
  if (highlighted !== undefined) bar.append(barLayer("i.layer1", highlighted, longest));
  return [element("span.label", label), bar, element("span.number", figure)];
}

/**
 * Builds a card with a bar chart.
 *
 * @param {{title: string, note: string, bars: Bar[]}} options
 */
function chart({ title, note, bars }) {
  const longest = Math.max(1, ...bars.map((bar) => bar.length));
  const rows = bars.map((bar) => barRow(bar, longest));
  const content = rows.length > 0 ? element(".bars", rows) : emptyMessage(t("There are none."));
  return element("section.card.chart", element("h2", title), element("p.note", note), content);
}

/** Returns bars for the groups with the most words, each labelled by `labelOf` and an example. */
function largestGroups(groups, labelOf) {
  const largestFirst = [...groups].sort((a, b) => b.words - a.words);
  return largestFirst.slice(0, MAX_BARS).map((group) => {
    const label = [labelOf(group)];
    if (group.example) label.push(viewLink("paradigm", { lemma: group.example }, group.example));
    return { label, figure: formatNumber(group.words), length: group.words };
  });
}

/** Reads the numbers of the cells that words lack: "2 5–7" gives 2, 5, 6 and 7. */
function lackingCells(ranges) {
  const numbers = [];
  for (const range of ranges.split(" ")) {
    const [first, last = first] = range.split("–").map(Number);
    for (let number = first; number <= last; number += 1) numbers.push(number);
  }
  return numbers;
}

/** Reads the numbers of the cells that have several forms, from pairs like "<cell,forms>". */
function variantCells(pairs) {
  const matches = [...pairs.matchAll(/<(?<cell>\d+),/g)];
  return matches.map((match) => Number(match.groups.cell));
}

/** Builds a square for each cell of the full paradigm. The marked ones get the class `kind`. */
function cellStrip(cells, { marked, kind }) {
  const strip = element("span.strip");
  for (const { cell, features } of cells) {
    const selector = marked.includes(cell) ? `i.${kind}` : "i";
    strip.append(element(selector, { title: describeFeatures(parseFeatures(features)) }));
  }
  return strip;
}

/** Charts how many classes each part of speech has, and how many of them are defective. */
function partsOfSpeechChart(partsOfSpeech) {
  const bars = partsOfSpeech.map(({ pos, classes, defective }) => ({
    label: viewLink("measures", { pos }, featureName("pos", pos)),
    figure: t("{0} of {1}", formatNumber(defective), formatNumber(classes)),
    length: classes,
    highlighted: defective,
  }));
  return chart({
    title: t("Paradigm classes"),
    note: t("By part of speech. The defective ones, in amber, lack some cell."),
    bars,
  });
}

/** Charts the classes with the most words. `onChange` is called after one of them is edited. */
function classesChart(classes, { info, onChange }) {
  return chart({
    title: t("Largest classes"),
    note: t("Words in each."),
    bars: largestGroups(classes, (group) => classButton(group.class, { info, onChange })),
  });
}

/** Charts the commonest sets of cells that words lack. */
function defectivenessChart(defects, cells) {
  const labelOf = (group) => cellStrip(cells, { marked: lackingCells(group.lacks), kind: "lacks" });
  return chart({
    title: t("Defectiveness"),
    note: t("Words by the cells that they lack. Kinds in all: {0}.", defects.length),
    bars: largestGroups(defects, labelOf),
  });
}

/** Charts the commonest sets of cells in which words have several forms. */
function variabilityChart(variants, cells) {
  const labelOf = (group) =>
    cellStrip(cells, { marked: variantCells(group.varies), kind: "varies" });
  return chart({
    title: t("Variability"),
    note: t("Words by the cells that have several forms. Kinds in all: {0}.", variants.length),
    bars: largestGroups(variants, labelOf),
  });
}

/** Builds the four charts. All but the first show one part of speech. */
function charts(measures, { pos, info, onChange }) {
  const rowsOf = (table) => table.filter((row) => row.pos === pos);
  const cells = rowsOf(measures.cells);
  return element(
    ".charts",
    partsOfSpeechChart(measures.parts),
    classesChart(rowsOf(measures.classes), { info, onChange }),
    defectivenessChart(rowsOf(measures.defects), cells),
    variabilityChart(rowsOf(measures.variants), cells),
  );
}

/** Builds the view Measures. */
export function measuresView(parameters, info) {
  const choices = featureChoices("pos", info.features.pos ?? ["X"]);
  const posList = select("pos", parameters.pos ?? choices[0].value, choices);
  // One answer covers all parts of speech, so it is kept until a class is edited.
  let measures = null;

  /** Builds the charts, and fetches the measures first if they are not at hand. */
  async function loadCharts({ pos }, update) {
    measures ??= await get("measures");
    const onChange = () => {
      measures = null;
      update();
    };
    return charts(measures, { pos, info, onChange });
  }

  return liveView({
    name: "measures",
    form: element("form.filters", field(t("Part of speech"), posList)),
    loadResults: loadCharts,
  });
}
