// The pixel's history. The last few entries that were drawn start open.

function swatch(colour) {
  if (!Array.isArray(colour)) return "";
  const channels = colour.slice(0, 3).map((value) => Math.round((255 * value) / pixel.full_scale));
  return html("i", { class: "swatch", style: `background: rgb(${channels.join(" ")})` });
}
const spelt = (colour) => (Array.isArray(colour) ? `(${colour.join(", ")})` : `index ${colour}`);

function entry({ heading, killed, after, lines }, index) {
  const line = ({ depth, text, color }) =>
    html("p", { style: `--depth: ${depth}` }, text, ...(color === null ? [] : [" ", html("span", {}, swatch(color), spelt(color))]));
  const title = html("summary", {}, `${omitted.entries + index + 1}.`, swatch(after) || " ", heading);
  const isOpen = !killed && index >= data.entries.findLastIndex((entry) => !entry.killed) - 2;
  return html("details", { class: killed ? "killed" : "", ...(isOpen && { open: "" }) }, title, ...lines.map(line));
}

if (pixel) {
  $("#history").hidden = false;
  $("#summary").textContent = data.summary;
  $("#entries").append(...data.entries.map(entry));
  if (!data.entries.length) $("#entries").append("Nothing reached it in this frame.");
  if (omitted.entries) $("#entries-omitted").textContent = `The first ${count(omitted.entries)} entries are left out.`;
}
