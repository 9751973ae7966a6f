// The page map, after each step that changes it.

const { start, steps, cut } = data.map;
const MAX_CELLS = 1024;
const FREE = "#0b0b12";

/** Each time that a texture holds some pages: from the step that brings it, until the one that takes or moves it. */
const stays = [];
const current = new Map();
[{ left: [], came: start }, ...steps].forEach(({ left, came }, step) => {
  const holders = [came ?? []].flat();
  for (const key of [...left, ...holders.map((holder) => holder.key)]) {
    if (current.has(key)) current.get(key).until = step;
    current.delete(key);
  }
  for (const holder of holders) {
    stays.push({ ...holder, from: step, until: steps.length + 1 });
    current.set(holder.key, stays.at(-1));
  }
});

const idOf = new Map(stays.map(({ key, id }) => [key, id]));
// Of a large memory, only the part that is ever used is shown, and a cell may stand for several pages.
const highest = stays.flatMap(({ holding }) => holding.pages).reduce((most, run) => Math.max(most, run.end), 1);
const shownPages = Math.min(tram.pages, Math.max(256, 2 ** Math.ceil(Math.log2(highest))));
const perCell = Math.ceil(shownPages / MAX_CELLS);
const cells = Math.ceil(shownPages / perCell);

function paintPages(holders) {
  const columns = cells > 256 ? 32 : 16;
  const pitch = 576 / columns;
  const canvas = Object.assign($("#pages"), { width: 576, height: pitch * Math.ceil(cells / columns) });
  const pen = canvas.getContext("2d");
  const paint = (cell, chips) => {
    const stripe = (pitch - 2) / tram.chips;
    const [x, y] = [(cell % columns) * pitch, Math.floor(cell / columns) * pitch];
    pen.fillRect(x + chips.start * stripe, y, (chips.end - chips.start) * stripe, pitch - 2);
  };
  pen.fillStyle = FREE;
  for (let cell = 0; cell < cells; cell++) paint(cell, { start: 0, end: tram.chips });
  for (const { id, holding } of holders) {
    pen.fillStyle = colourOf(id);
    for (const run of holding.pages) {
      for (let cell = Math.floor(run.start / perCell); cell * perCell < run.end; cell++) paint(cell, holding.chips);
    }
  }
}

/** A column for each step, in which the chips lie one under another. */
function paintTimeline() {
  const canvas = Object.assign($("#timeline"), { width: steps.length + 1, height: cells * tram.chips });
  const pen = canvas.getContext("2d");
  pen.fillStyle = FREE;
  pen.fillRect(0, 0, canvas.width, canvas.height);
  for (const { id, holding, from, until } of stays) {
    pen.fillStyle = colourOf(id);
    for (let chip = holding.chips.start; chip < holding.chips.end; chip++) {
      for (const { start, end } of holding.pages) {
        pen.fillRect(from, chip * cells + start / perCell, until - from, (end - start) / perCell);
      }
    }
  }
}

function describe(at) {
  if (!steps.length) return ["Nothing moves during the frame."];
  const warning = cut ? " Later ones are left out." : "";
  if (!at) return [`The start of the frame, before ${plural(steps.length, "step")}.`, warning];
  const { label, left, came } = steps[at - 1];
  const named = (key) => (idOf.get(key) ? chip(idOf.get(key)) : "a texture outside the frame ");
  const goes = left.length ? ["out ", ...left.slice(0, 12).map(named)] : [];
  return [`Step ${count(at)} of ${count(steps.length)}, ${label}: `, ...goes, ...(came ? [" in ", named(came.key)] : [])];
}

function showStep(wanted) {
  const at = Math.min(Math.max(wanted, 0), steps.length);
  const holders = stays.filter(({ from, until }) => from <= at && at < until);
  const ids = holders.map(({ id }) => id).filter(Boolean);
  const idle = holders.length - ids.length;
  paintPages(holders);
  $("#step").value = at;
  $("#now").style.cssText = `--at: ${(100 * at) / (steps.length + 1)}%; --width: ${100 / (steps.length + 1)}%`;
  $("#event").replaceChildren(...describe(at));
  $("#residents").replaceChildren(
    html("span", { class: "quiet" }, holders.length ? "Resident: " : "Nothing is resident."),
    ...ids.map(chip),
    idle ? html("span", { class: "quiet" }, ` In grey, ${plural(idle, "texture")} that the frame leaves alone.`) : "",
  );
}

$("#pages-caption").textContent = [
  shownPages < tram.pages ? `The first ${count(shownPages)} of ${plural(tram.pages, "page")}` : plural(tram.pages, "page"),
  perCell > 1 && `${perCell} to a square`,
  tram.chips > 1 && `with a stripe for each of ${tram.chips} chips`,
].filter(Boolean).join(", ");
$("#step").max = steps.length;
$("#controls").hidden = $("#course").hidden = !steps.length;
$("#step").addEventListener("input", () => showStep($("#step").valueAsNumber));
$("#back").addEventListener("click", () => showStep($("#step").valueAsNumber - 1));
$("#forward").addEventListener("click", () => showStep($("#step").valueAsNumber + 1));
$("#timeline").addEventListener("click", ({ offsetX, target }) => {
  showStep(Math.floor((offsetX / target.clientWidth) * (steps.length + 1)));
});
paintTimeline();
showStep(0);
