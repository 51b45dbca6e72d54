// The view Decline: a name or a phrase in every case.
//
// The server answers with columns. Each has `features`, and `cases`, which lists the forms by case.
import { get } from "./api.js";
import { copyButton } from "./clipboard.js";
import { checkbox, element, emptyMessage, field, input, select } from "./dom.js";
import { describeFeatures, featureChoices, featureHeading, featureName } from "./features.js";
import { QUESTIONS, t } from "./language.js";
import { liveView } from "./results.js";
import { rememberPhrase } from "./subject.js";

/** More variants than this are folded away, so that the table stays short. */
const MAX_UNFOLDED_VARIANTS = 2;

/** Builds a line with a form that a click copies. */
function copyableForm(text, kind) {
  return element("div", copyButton({ label: text, text, kind }));
}

/** Builds a cell with the usual form and its variants, or with a dash if there are no forms. */
function formsCell(forms) {
  if (!forms) return element("td.missing", { title: t("This form does not exist") }, "—");
  const [usual, ...variants] = forms;
  const usualLine = copyableForm(usual, "form");
  const variantLines = variants.map((text) => copyableForm(text, "form.marked"));
  if (variants.length <= MAX_UNFOLDED_VARIANTS) return element("td", usualLine, variantLines);
  const summary = element("summary", t("{0} more", variants.length));
  return element("td", usualLine, element("details.others", summary, variantLines));
}

/** Returns the features that head a column: of several columns, only those that set it apart. */
function headingFeatures(column, columns) {
  if (columns.length === 1) return column.features;
  const distinctive = {};
  for (const [feature, value] of Object.entries(column.features)) {
    const differs = columns.some((other) => (other.features[feature] ?? value) !== value);
    if (differs) distinctive[feature] = value;
  }
  return distinctive;
}

/** Builds the row of one case, headed by its name and the question that it answers. */
function caseRow(grammaticalCase, columns) {
  const heading = element("th", { scope: "row" }, featureHeading({ Case: grammaticalCase }));
  const question = QUESTIONS[grammaticalCase];
  if (question) heading.append(element("small.question", question));
  const cells = columns.map((column) => formsCell(column.cases[grammaticalCase]));
  return element("tr", heading, cells);
}

/** Builds the table, with a row for each case. */
function declensionTable(columns, cases) {
  const headingRow = element("tr", element("td"));
  for (const column of columns) {
    const heading = featureHeading(headingFeatures(column, columns));
    headingRow.append(element("th", { scope: "col" }, heading));
  }
  const rows = cases.map((grammaticalCase) => caseRow(grammaticalCase, columns));
  return element("table.paradigm.declension", element("thead", headingRow), element("tbody", rows));
}

/** Writes the table as tab-separated text for a spreadsheet, with each cell's usual form only. */
function tableAsText(columns, cases) {
  const rows = [];
  if (columns.length > 1) {
    const headings = columns.map((column) => describeFeatures(headingFeatures(column, columns)));
    rows.push(["", ...headings]);
  }
  for (const grammaticalCase of cases) {
    const usualForms = columns.map((column) => column.cases[grammaticalCase]?.[0] ?? "");
    rows.push([featureName("Case", grammaticalCase), ...usualForms]);
  }
  return rows.map((cells) => `${cells.join("\t")}\n`).join("");
}

/** Builds the card with the table and the button that copies it. Empty cases are left out. */
function declensionCard(columns, allCases) {
  const hasForms = (grammaticalCase) => columns.some((column) => column.cases[grammaticalCase]);
  const cases = allCases.filter(hasForms);
  const hint = t("Click a form to copy it. The first in a cell is the usual one.");
  const copyTable = copyButton({
    label: t("Copy the table"),
    text: tableAsText(columns, cases),
    kind: "primary",
  });
  return element(
    "section.card",
    element(".scroll", declensionTable(columns, cases)),
    element(".actions", element("span.note", hint), copyTable),
  );
}

/** Declines the text, and builds the view's results. */
async function loadDeclension(parameters, info) {
  if (!parameters.text.trim()) {
    return emptyMessage(t("Type a name, a job title or an institution to see it in every case."));
  }
  const { columns } = await get("decline", parameters);
  if (columns.length === 0) {
    return emptyMessage(t("This is no name or noun phrase that can be declined."));
  }
  return declensionCard(columns, info.features.Case);
}

/** Builds the options that this grammar supports: names, gender and stress. */
function declensionOptions(parameters, info) {
  const options = element(".filters");
  if (info.has_names) {
    const choices = [
      { value: "", text: t("whatever fits") },
      { value: "true", text: t("a person’s name") },
    ];
    options.append(field(t("Read it as"), select("name", parameters.name, choices)));
  }
  const genders = featureChoices("Gender", info.features.Gender ?? []);
  if (genders.length > 0) {
    const choices = [{ value: "", text: t("as it shows") }, ...genders];
    options.append(field(t("Gender"), select("gender", parameters.gender, choices)));
  }
  if (info.has_stress) options.append(checkbox("stress", parameters.stress, t("Stress marks")));
  return options;
}

/** Builds the view Decline. */
export function declineView(parameters, info) {
  const prompt = t("A name or a phrase");
  const textBox = input("text", parameters.text, { placeholder: prompt, ariaLabel: prompt });
  return liveView({
    name: "decline",
    form: element("form", element(".search", textBox), declensionOptions(parameters, info)),
    onInput: ({ text }) => rememberPhrase(text),
    loadResults: (values) => loadDeclension(values, info),
  });
}
