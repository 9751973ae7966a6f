// A card for each texture.

const sides = (size) => size.slice(0, size[2] === 1 ? 2 : 3).join("×");

function figure(key, title, caption, absence) {
  const picture = key ? html("img", { src: images[key], alt: title }) : html("div", { class: "none" }, absence);
  return html("figure", {}, picture, html("figcaption", {}, html("strong", {}, title), caption));
}

function facts(texture) {
  const { pages, chips, first_chip: first, loaded_by: place, evicted_for: newcomers } = texture;
  const span = chips === 1 ? `chip ${first}` : `chips ${first} to ${first + chips - 1}`;
  const where = tram.chips > 1 && pages ? ` in ${span}` : "";
  const traffic = `, ${size(texture.bytes_downloaded)} in ${milliseconds(texture.download_seconds)}`;
  const source = place && (place.line ? `line ${place.line}` : `frame ${place.frame}, call ${place.call}`);
  const quirks = texture.quirks.map((id) => html("code", { title: data.causes[id] }, `${id} `));
  return [
    texture.target !== "GL_TEXTURE_2D" && ["Target", texture.target],
    ["Memory", `${plural(texture.levels, "level")}, ${plural(pages, "page")}${where}, ${size(texture.bytes)}`],
    ["Draws", `${count(texture.draws)}, with ${plural(texture.fragments, "fragment")}`],
    ["Downloads", count(texture.downloads) + (texture.downloads ? traffic : "")],
    texture.evictions && ["Evictions", `${count(texture.evictions)}, for `, ...newcomers.slice(0, 12).map(chip)],
    place && ["Loaded by", `${source}, ${place.iris_function ?? place.function}`],
    quirks.length && ["Quirks", ...quirks],
    ...texture.faults.map((fault) => ["Fault", html("span", { class: "fault" }, fault)]),
  ].filter(Boolean);
}

function card(texture, index) {
  const { id, asked, stored, residency } = texture;
  const pictures = data.figures[index];
  const askedAs = asked ? `${sides(asked.size)} ${asked.format}` : "no image";
  const storedAs = stored ? `${sides(stored.size)} ${stored.components} ${stored.bits.join("/")}` : "nothing";
  const badge = html("span", { class: `badge ${residency}` }, residency);
  const time = totals.bottleneck ? milliseconds(texture.seconds) : "";
  return html(
    "article",
    { class: "panel texture", id: anchorOf(id) },
    html("h3", {}, "Texture ", chip(id), badge, html("span", { class: "quiet" }, time)),
    html(
      "div",
      { class: "pair" },
      figure(pictures.asked, "Asked", askedAs, "No picture was kept"),
      figure(pictures.stored, "Stored", storedAs, stored ? "No picture was kept" : "No texels"),
    ),
    html("dl", {}, ...facts(texture).flatMap(([term, ...rest]) => [html("dt", {}, term), html("dd", {}, ...rest)])),
  );
}

$("#textures").append(...textures.map(card));
$("#gallery").hidden = $("#memory").hidden = !textures.length;
if (omitted.textures) $("#textures-omitted").textContent = `Left out: ${plural(omitted.textures, "cheaper texture")}.`;
