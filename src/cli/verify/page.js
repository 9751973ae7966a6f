// Builds the page. The results are a stranger's, and only ever become text nodes.

const { findings, pictures, images, outcomes } = data;
const VERDICTS = ["refuted", "found", "other-outcome", "seen", "confirmed", "not-seen", "undecided", "absent"];
const SHOWN_STEPS = 3;

const code = (text) => html("code", {}, text);
const cell = (...children) => html("td", {}, ...children);
const figure = (text, isOff) => html("td", { class: isOff ? "number off" : "number" }, text);
const row = (agrees, ...cells) => html("tr", { class: agrees ? "agrees" : "" }, ...cells);

/** Titles from `firstNumber` on are of figures. */
function table(titles, rows, firstNumber = titles.length) {
  const head = titles.map((title, index) => html("th", { class: index < firstNumber ? "" : "number" }, title));
  const whole = html("table", {}, html("thead", {}, html("tr", {}, ...head)), html("tbody", {}, ...rows));
  return html("div", { class: "panel scroll" }, whole);
}

function buildHeader() {
  const title = `${findings.strings.renderer} beside ${findings.machine_name}`;
  [$("#title").textContent, document.title] = [title, `${title} · Tramline`];
  $("#subject").textContent = `These are the results of ${findings.subject}.`;
  $("#subject").classList.toggle("no-board", findings.origin !== "sgi");
  const differing = (list) => list.filter((entry) => entry.differs).length;
  const verdict = findings.differs
    ? `${plural(differing(findings.cases), "case")} and ${plural(differing(findings.figures), "figure")} differ.`
    : "No error, limit or picture differs.";
  $("#verdict").textContent = `They are held against ${findings.machine}: ${findings.chosen_because}. ${verdict}`;
  $("#notes").append(...findings.notes.map((note) => html("li", {}, note)));
  const showAll = () => document.body.classList.toggle("all", $("#all").checked);
  $("#all").addEventListener("change", showAll);
  $("#all").checked = !findings.differs;
  showAll();
}

function buildQuirks() {
  const quirks = findings.quirks.map((quirk, index) => ({ ...quirk, outcome: outcomes[index] }));
  quirks.sort((a, b) => VERDICTS.indexOf(a.verdict) - VERDICTS.indexOf(b.verdict));
  const rows = quirks.map((quirk) =>
    row(
      !quirk.in_profile && !quirk.switched_on,
      cell(quirk.case ? html("a", { href: `#case-${quirk.case}` }, code(quirk.id)) : code(quirk.id)),
      html("td", { class: `verdict ${quirk.verdict}` }, quirk.verdict.replace("-", " ")),
      cell(html("span", { class: `badge ${quirk.basis}` }, quirk.basis)),
      cell(quirk.outcome),
      html("td", { class: "quiet" }, quirk.reason),
    ),
  );
  $("#quirks").append(table(["Quirk", "Verdict", "Basis", "Tramline's outcome", "Why"], rows));
}

function card(entry, keys) {
  const changed = `${count(entry.pixels_changed)} off, by ${Math.ceil(entry.largest_difference)}`;
  const captions = ["Measured", "Modelled", entry.pixels_changed ? changed : "No difference"];
  const picture = (key, index) =>
    key && html("figure", {}, html("img", { src: images[key], alt: "" }), html("figcaption", {}, captions[index]));
  const item = ({ call, measured, modelled }) => html("li", {}, code(call), `${measured}; modelled: ${modelled}`);
  const steps = entry.steps.map(item);
  const more = steps.splice(SHOWN_STEPS);
  const rest = html("details", {}, html("summary", {}, `${more.length} more`), html("ul", {}, ...more));
  return html(
    "article",
    { id: `case-${entry.name}`, class: entry.differs ? "panel card" : "panel card agrees" },
    html("h3", {}, code(entry.name)),
    html("p", { class: "hint" }, entry.about, entry.not_compared ? ` Not compared: ${entry.not_compared}.` : ""),
    html("div", { class: "pictures" }, ...keys.map(picture).filter(Boolean)),
    html("ul", {}, ...steps),
    ...(more.length ? [rest] : []),
  );
}

function buildCases() {
  const isRate = (entry) => findings.rates.some((rate) => rate.name === entry.name);
  const cards = findings.cases.map((entry, index) => (entry.differs || !isRate(entry)) && card(entry, pictures[index]));
  $("#cases").append(html("div", { class: "cards" }, ...cards.filter(Boolean)));
  // A quirk's link must lead somewhere, even if its case agrees.
  $("#quirks").addEventListener("click", ({ target }) => {
    document.getElementById(target.closest("a")?.hash.slice(1))?.classList.remove("agrees");
  });
}

function buildFigures() {
  const rows = findings.figures.map(({ differs, section, name, measured, modelled }) =>
    row(!differs, cell(code(`${section}.${name}`)), cell(measured), cell(modelled ?? "–")),
  );
  $("#figures").append(table(["Figure", "Measured", "Modelled"], rows));
}

function buildRates() {
  const magnitude = (n) => n.toLocaleString("en", { notation: "compact", maximumSignificantDigits: 3 });
  const beside = (model, measured) => {
    if (model === null) return [figure("–"), figure("–")];
    const error = model / measured - 1;
    const percent = error.toLocaleString("en", { style: "percent", signDisplay: "exceptZero" });
    return [figure(magnitude(model)), figure(percent, Math.abs(error) > 0.15)];
  };
  const rows = findings.rates.map((rate) =>
    html(
      "tr",
      { id: `case-${rate.name}`, title: rate.about },
      cell(code(rate.name)),
      cell(rate.unit),
      figure(magnitude(rate.measured)),
      ...beside(rate.modelled, rate.measured),
      ...(findings.fit ? beside(rate.fitted, rate.measured) : []),
    ),
  );
  const titles = ["Rate", "A second", "Measured", "Modelled", "Error", ...(findings.fit ? ["Fitted", "Error"] : [])];
  const doubt = findings.doubt_of_rates && `These settle nothing: ${findings.doubt_of_rates}.`;
  const hint = rows.length ? (doubt ?? "A positive error is a model that is too fast.") : "The results have none.";
  $("#rates").append(html("p", { class: "hint" }, hint), ...(rows.length ? [table(titles, rows, 2)] : []));
}

function buildConstants({ constants }) {
  const doubt = ({ separated, tied_to }) =>
    separated ? "Yes" : tied_to.length ? `Not from ${tied_to.join(", ")}` : "No rate depends on it enough";
  const rows = constants.map((constant) =>
    row(
      false,
      cell(code(`${constant.section}.${constant.name}`)),
      html("td", { class: constant.separated ? "" : "quiet" }, doubt(constant)),
      figure(`${constant.was}`),
      figure(`${constant.fitted ?? "–"}`),
    ),
  );
  $("#constants").append(table(["Constant", "Separated", "Was", "Fitted"], rows, 2));
  $("#constants").hidden = false;
}

buildHeader();
buildQuirks();
buildCases();
buildFigures();
buildRates();
if (findings.fit) buildConstants(findings.fit);
