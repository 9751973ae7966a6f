// The page's controls and keys. Each asks `app` for a change of state, and `showControls` makes them agree with it.

import { $, element, setText } from "./dom.js";

const SIZES = ["320x240", "640x480", "768x576", "1024x768", "1280x1024"];

const listen = (selector, type, handler) => $(selector).addEventListener(type, (event) => handler(event.target, event));

export function bindControls(app, state, catalog) {
  const ids = catalog.machines.map(({ id }) => id);
  const beside = (id, by) => ids.at((ids.indexOf(id) + by) % ids.length);
  const plainest = catalog.machines.find((machine) => machine.quirks.length === 0).id;
  for (const menu of [$("#machine"), $("#rival")])
    menu.append(...catalog.machines.map(({ id, name }) => new Option(name, id)));
  $("#rival").value = plainest;

  const wipe = (percent) => app.adjust({ wipe: Math.round(Math.min(100, Math.max(0, percent))) });
  listen("#machine", "change", (menu) => app.change({ machine: menu.value }));
  listen("#rival", "change", (menu) => app.change({ split: menu.value }));
  listen("#split", "change", (box) => {
    const rival = $("#rival").value === state.machine ? beside(state.machine, 1) : $("#rival").value;
    app.change({ split: box.checked ? rival : null });
  });
  listen("#wipe", "input", (slider) => wipe(slider.value));
  listen("#quirks", "change", (box) => app.change({ without: box.checked ? [] : ["all"] }));
  listen("#findings", "change", (box) => {
    const others = state.without.filter((id) => id !== box.value);
    app.change({ without: box.checked ? others : [...others, box.value] });
  });
  listen("#pace", "change", (box) => app.change({ pace: box.checked }));
  listen("#overlay", "change", (box) => app.change({ overlay: box.checked }));
  listen("#size", "change", (menu) => app.resize(menu.value.split("x").map(Number)));
  listen("#play", "click", () => app.change({ paused: !state.paused }));
  listen("#back", "click", () => app.step(-1));
  listen("#forward", "click", () => app.step(1));
  listen("#restart", "click", () => app.change({ frame: 1 }));
  listen("#frame", "input", (slider) => app.change({ frame: +slider.value, paused: true }));
  listen("#save", "click", () => app.save());
  listen("#copy", "click", () => app.copyLink());
  listen("#full", "click", () =>
    document.fullscreenElement ? document.exitFullscreen() : $("#stage").requestFullscreen(),
  );
  $("#full").hidden = !document.fullscreenEnabled;

  for (const type of ["pointerdown", "pointermove"]) {
    listen("#picture", type, (_, event) => {
      if (!state.split || event.buttons !== 1) return;
      const { left, width } = $("#picture").getBoundingClientRect();
      if (type === "pointerdown") $("#picture").setPointerCapture(event.pointerId);
      wipe((100 * (event.clientX - left)) / width);
    });
  }

  const press = (selector) => () => $(selector).click();
  const keys = new Map([
    ["arrowleft", () => app.change({ machine: beside(state.machine, -1) })],
    ["arrowright", () => app.change({ machine: beside(state.machine, 1) })],
    ["arrowup", () => app.change({ split: beside(state.split, -1) })],
    ["arrowdown", () => app.change({ split: beside(state.split, 1) })],
    ["[", () => wipe(state.wipe - 5)],
    ["]", () => wipe(state.wipe + 5)],
    ["w", press("#split")],
    ["l", press("#quirks")],
    [" ", press("#play")],
    [",", press("#back")],
    [".", press("#forward")],
    ["r", press("#restart")],
    ["p", press("#pace")],
    ["o", press("#overlay")],
    ["s", press("#save")],
    ["f", press("#full")],
    ["h", press("#help summary")],
  ]);
  addEventListener("keydown", (event) => {
    const key = event.key.toLowerCase();
    if (!keys.has(key) || isForBrowser(event, key, state) || $("#switches").disabled) return;
    event.preventDefault();
    keys.get(key)();
  });
}

/** Whether a key has a meaning of its own where it was pressed. */
function isForBrowser({ target, ctrlKey, metaKey, altKey }, key, state) {
  // Some keyboards type brackets with Alt or AltGr.
  if (metaKey || ((ctrlKey || altKey) && !"[]".includes(key)) || target.matches("select")) return true;
  if (key === " ") return target.matches("button, summary, [type=checkbox]");
  if (key.startsWith("arrow") && target.matches("[type=range]")) return true;
  return !state.split && ["arrowup", "arrowdown"].includes(key);
}

/** `frames` is null for a demo, which has no end. */
export function showControls(state, frames) {
  $("#switches").disabled = $("#transport").disabled = false;
  $("#machine").value = state.machine;
  $("#split").checked = Boolean(state.split);
  if (state.split) $("#rival").value = state.split;
  $("#stage").classList.toggle("split", Boolean(state.split));
  $("#wipe").disabled = !state.split;
  $("#wipe").value = state.wipe;
  $("#picture").style.setProperty("--wipe", `${state.wipe}%`);
  $("#quirks").checked = !state.without.includes("all");
  $("#pace").checked = state.pace;
  $("#overlay").checked = state.overlay;

  const sizes = new Set([...SIZES, state.size.join("x")]);
  if (sizes.size !== $("#size").length)
    $("#size").replaceChildren(...[...sizes].map((size) => element("option", {}, size)));
  $("#size").value = state.size.join("x");
  $("#size").closest("label").hidden = frames !== null;

  setText($("#play"), state.paused ? "Play" : "Pause");
  for (const id of ["#play", "#back", "#forward", "#restart"]) $(id).disabled = frames === 1;
  Object.assign($("#frame"), { hidden: !(frames > 1), max: frames ?? 1 });
  setText($("#frame-count"), frames ? ` of ${frames}` : "");
}
