// The quirks that the input has met, each with its own switch, and its GL errors and warnings.

import { $, element } from "./dom.js";

/** What the list was last built from. Building it for every frame would take a switch from under a finger. */
let shown;

function quirkItem({ id, cause, inferred, events, isLifted }) {
  const toggle = element("input", { type: "checkbox", name: "quirk", value: id, checked: !isLifted });
  return element(
    "li",
    {},
    element("label", {}, toggle, element("code", {}, id)),
    element("p", {}, cause, inferred ? " The outcome is inferred." : ""),
    ...events.map((event) => element("p", { className: "quiet" }, event)),
  );
}

export function showFindings(reports, without, catalog) {
  const on = (report) => (reports.length > 1 ? `${report.machine}: ` : "");
  const events = (id) =>
    reports.flatMap((report) =>
      report.quirks
        .filter((fired) => fired.id === id)
        .map((fired) => `${on(report)}${fired.first_call}: ${fired.message}`),
    );
  const quirks = catalog.quirks
    .map((quirk) => ({ ...quirk, events: events(quirk.id), isLifted: without.includes(quirk.id) }))
    .filter((quirk) => quirk.events.length || quirk.isLifted);
  const faults = reports.flatMap((report) => [
    ...report.errors
      .filter((error) => !error.quirk)
      .map((error) => `${on(report)}${error.call} refused with ${error.error}: ${error.message}`),
    ...report.warnings.map((warning) => `${on(report)}Warning: ${warning.message}`),
  ]);
  const summary = without.includes("all")
    ? "Every quirk is lifted."
    : reports.length
      ? "No quirk has taken effect."
      : "";

  const key = JSON.stringify([quirks, faults, summary]);
  if (key === shown) return;
  shown = key;
  const focused = document.activeElement.name === "quirk" && document.activeElement.value;
  $("#findings").replaceChildren(
    ...(quirks.length ? quirks.map(quirkItem) : [element("li", { className: "quiet" }, summary)]),
    ...faults.map((fault) => element("li", {}, element("p", {}, fault))),
  );
  [...$("#findings").querySelectorAll("input")].find((toggle) => toggle.value === focused)?.focus();
}
