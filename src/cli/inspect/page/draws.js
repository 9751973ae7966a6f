// The table of draws.

const FIRST_DRAWS = 15;

function drawRow(draw, index) {
  const gauge = html("span", { class: "gauge", style: `--level: ${(100 * draw.seconds) / data.draws[0].seconds}%` });
  const share = `${((100 * draw.seconds) / totals.emulated_seconds).toFixed(1)}%`;
  const time = totals.bottleneck ? [gauge, milliseconds(draw.seconds), html("span", { class: "quiet" }, ` ${share}`)] : [];
  const busy = Object.entries(draw.busy_seconds).map(([stage, seconds]) => `${stage} ${milliseconds(seconds)}`);
  const number = (text) => html("td", { class: "number" }, text);
  return html(
    "tr",
    index < FIRST_DRAWS ? {} : { hidden: "" },
    html("td", {}, draw.label),
    html("td", {}, ...time),
    html("td", { title: busy.join("\n") }, draw.bottleneck ?? ""),
    html("td", {}, ...draw.textures.slice(0, 4).map(chip)),
    number(count(draw.vertices)),
    number(count(draw.fragments)),
    number(draw.texture_bytes_downloaded ? size(draw.texture_bytes_downloaded) : ""),
  );
}

$("#draws tbody").append(...data.draws.map(drawRow));
$("#all-draws").textContent = `Show ${count(data.draws.length)}`;
$("#all-draws").hidden = data.draws.length <= FIRST_DRAWS;
$("#all-draws").addEventListener("click", () => {
  for (const row of $("#draws tbody").rows) row.hidden = false;
  $("#all-draws").hidden = true;
});
if (omitted.draws) {
  const rest = `${plural(omitted.draws, "cheaper draw")}, ${milliseconds(omitted.drawSeconds)} in all`;
  $("#draws-omitted").textContent = `Left out: ${rest}.`;
}
