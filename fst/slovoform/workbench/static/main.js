// Starts the page: builds the header, and shows the view that the address names.
//
// Each view is a function of the address's parameters and of `info`, the answer of the route /info,
// which tells what the grammar offers. It returns the view's elements.
import { analyseView } from "./analyse.js";
import { get } from "./api.js";
import { declineView } from "./decline.js";
import { derivationView } from "./derivation.js";
import { element, errorMessage } from "./dom.js";
import { language, languageChoices, t } from "./language.js";
import { measuresView } from "./measures.js";
import { readAddress, viewAddress } from "./navigation.js";
import { paradigmView } from "./paradigm.js";
import { registerView } from "./register.js";
import { parametersFor, SUBJECT_CHANGE } from "./subject.js";

/** How many letters of a language's name its button shows, as in "ENG". */
const ABBREVIATION_LENGTH = 3;

const main = document.querySelector("main");
const nav = document.querySelector("nav");

/** Lists the views that the grammar supports, in the order of their tabs. */
function availableViews(info) {
  const views = [{ name: "analyse", title: t("Analyse"), build: analyseView }];
  if (info.features.Case) {
    views.push({ name: "decline", title: t("Decline"), build: declineView });
  }
  views.push({ name: "paradigm", title: t("Paradigm"), build: paradigmView });
  if (info.has_rules) {
    views.push({ name: "derivation", title: t("Derivation"), build: derivationView });
  }
  if (info.has_register) {
    views.push({ name: "register", title: t("Register"), build: registerView });
    views.push({ name: "measures", title: t("Measures"), build: measuresView });
  }
  return views;
}

/** Points each tab at its view of the current text or word. */
function updateTabLinks(views) {
  for (const { name, tab } of views) {
    tab.href = viewAddress(name, parametersFor(name));
  }
}

/** Shows the view that the address names, or else the first one. */
function showCurrentView(views, info) {
  const address = readAddress();
  const current = views.find((view) => view.name === address.view) ?? views[0];
  document.querySelector("dialog")?.close();
  document.title = `${current.title} · slovoform`;
  for (const view of views) {
    view.tab.ariaCurrent = view === current ? "page" : null;
  }
  main.replaceChildren(...current.build(address.parameters, info));

  // On a touch screen, focus would bring up a keyboard that covers the results.
  const hasMouse = matchMedia("(hover: hover)").matches;
  if (hasMouse) main.querySelector(".search :is(input, textarea)")?.focus();
}

/** Fills the header for this grammar, shows a view, and follows the address from then on. */
function start(info) {
  const views = availableViews(info);
  for (const view of views) {
    view.tab = element("a", view.title);
    nav.append(view.tab);
  }
  const grammarName = t(info.about || info.name);
  const storeName = element("small", info.store ?? t("read only"));
  document.querySelector("#grammar").append(grammarName, storeName);

  addEventListener(SUBJECT_CHANGE, () => updateTabLinks(views));
  addEventListener("hashchange", () => showCurrentView(views, info));
  updateTabLinks(views);
  showCurrentView(views, info);
}

/** Builds the button that reloads the page in a language. */
function languageButton({ code, name }) {
  const abbreviation = name.slice(0, ABBREVIATION_LENGTH).toUpperCase();
  return element("button.quiet", abbreviation, {
    lang: code,
    title: name,
    ariaLabel: name,
    disabled: code === language,
    onclick: () => {
      location.search = `lang=${code}`;
    },
  });
}

document.documentElement.lang = language;
nav.ariaLabel = t("Views");
document.querySelector("#languages").append(...languageChoices.map(languageButton));
get("info").then(start, (error) => main.replaceChildren(errorMessage(error)));
