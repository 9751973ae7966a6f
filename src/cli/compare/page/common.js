// The data, and what every part of the page uses. Names from scenes and profiles only ever become text nodes.

const { comparison, figures, images, heat } = JSON.parse(document.getElementById("data").textContent);
const machines = comparison.machines.map((machine, index) => ({ ...machine, index, figures: figures[index] }));
const baseline = machines[0];

const $ = (selector) => document.querySelector(selector);
const count = (n) => n.toLocaleString("en");
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const rounded = (n) => count(Number(n.toPrecision(3)));
const milliseconds = (seconds) => `${rounded(1000 * seconds)} ms`;

function bytes(n) {
  const [shift, unit] = [[30, "GB"], [20, "MB"]].find(([shift]) => n >= 2 ** shift) ?? [10, "KB"];
  return `${count(Number((n / 2 ** shift).toFixed(1)))} ${unit}`;
}

function share(pixels, machine) {
  const percent = (100 * pixels) / (machine.width * machine.height);
  return percent > 0 && percent < 0.1 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS($("#chart").namespaceURI, tag), attributes, children);

/** Puts a machine on the right of the wipe. */
function choose(machine) {
  $("#right").value = machine.index;
  $("#right").dispatchEvent(new Event("change"));
}
