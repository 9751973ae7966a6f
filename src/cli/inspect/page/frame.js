// The heading, the picture and the advice, and what the other parts share.

const { heading, totals, tram, textures, images, omitted, pixel } = data;

/** Neighbours in the order of their ids get hues far apart. A texture outside the frame is grey. */
const hues = textures.map(({ id }) => id).sort((a, b) => a.localeCompare(b, "en", { numeric: true }));
const hueOf = new Map(hues.map((id, index) => [id, (index * 137.5) % 360]));
const colourOf = (id) => (hueOf.has(id) ? `hsl(${hueOf.get(id)} 62% 66%)` : "#5c5b74");
const anchorOf = (id) => `texture-${id.replace("#", "-")}`;
const chip = (id) => html("a", { class: "chip", href: `#${anchorOf(id)}`, style: `background: ${colourOf(id)}` }, id);
const size = (n) => (n < 1024 ? plural(n, "byte") : bytes(n));

document.title = `${heading.input} · Tramline`;
$("#title").textContent = heading.input;
$("#about").textContent = heading.about;
const lifted = heading.without.length ? `, without ${heading.without.join(", ")}` : "";
$("#machine").textContent = `Frame ${count(heading.frame)} on ${heading.machine_name} (${heading.machine})${lifted}`;
$("#verdicts").append(...data.verdicts.map((verdict) => html("p", {}, verdict)));
$("#advice").append(...data.advice.map(({ sentence }) => html("li", {}, sentence)));
$("#advice-heading").hidden = !data.advice.length;

function pointAt(x, y) {
  $("#cursor").hidden = false;
  $("#cursor").style.left = `${(100 * (x + 0.5)) / heading.width}%`;
  $("#cursor").style.top = `${(100 * (y + 0.5)) / heading.height}%`;
}

if (data.picture) $("#picture").src = images[data.picture];
$("#view").style.setProperty("--aspect", heading.width / heading.height);
$("#view").classList.toggle("enlarged", $("#view").clientWidth > heading.width);
$("#view").addEventListener("click", ({ clientX, clientY }) => {
  const box = $("#picture").getBoundingClientRect();
  const along = (share, side) => Math.min(Math.max(Math.floor(share * side), 0), side - 1);
  const x = along((clientX - box.left) / box.width, heading.width);
  const y = along((clientY - box.top) / box.height, heading.height);
  pointAt(x, y);
  $("#pointed").replaceChildren("For its history, add ", html("code", {}, `--pixel ${x},${y}`));
});
if (pixel) pointAt(pixel.x, pixel.y);
