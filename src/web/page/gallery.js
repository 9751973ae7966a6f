// The links to the site's captures, the demos and the scenes.

import { defaults, format } from "./address.js";
import { $, element } from "./dom.js";
import { byteSize } from "./inputs.js";

function entry(state, title, about, ...picture) {
  const link = element("a", { href: format({ ...defaults(), ...state }) }, ...picture, element("b", {}, title));
  link.append(element("span", {}, about));
  link.dataset.input = state.input;
  return element("li", {}, link);
}

export function fillGallery(catalog, captures) {
  const plainest = catalog.machines.find((machine) => machine.quirks.length === 0).id;
  const capture = ({ name, bytes }) => entry({ input: `captures/${encodeURIComponent(name)}` }, name, byteSize(bytes));
  const demo = ({ name, about }) =>
    entry(
      { input: name },
      name,
      about,
      element("img", { src: `thumbnails/${name}.jpg`, alt: "", width: 240, height: 180 }),
    );
  // A quirk is best seen beside its absence.
  const scene = ({ name, about, machine }) => entry({ input: name, machine, split: machine && plainest }, name, about);

  $("#captures").append(...captures.map(capture));
  $("#demos").append(...catalog.demos.map(demo));
  $("#scenes").append(...catalog.scenes.map(scene));
  $("#captures").closest("section").hidden = captures.length === 0;
}

export function markCurrent(input) {
  for (const link of document.querySelectorAll("a[data-input]"))
    link.ariaCurrent = link.dataset.input === input || null;
}
