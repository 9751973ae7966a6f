// What every page uses. Names from scenes, captures and profiles only ever become text nodes.

const data = JSON.parse(document.getElementById("data").textContent);

const $ = (selector) => document.querySelector(selector);
const count = (n) => n.toLocaleString("en");
const plural = (n, noun) => `${count(n)} ${noun}${n === 1 ? "" : "s"}`;
const rounded = (n) => count(Number(n.toPrecision(3)));
const milliseconds = (seconds) => `${rounded(1000 * seconds)} ms`;

function bytes(n) {
  const [shift, unit] = [[30, "GB"], [20, "MB"]].find(([shift]) => n >= 2 ** shift) ?? [10, "KB"];
  return `${count(Number((n / 2 ** shift).toFixed(1)))} ${unit}`;
}

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}
const html = (tag, attributes, ...children) => fill(document.createElement(tag), attributes, children);
