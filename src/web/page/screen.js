// All that follows the frame: the pictures, their captions and overlays, and the messages.

import { $, element, setText } from "./dom.js";
import { showFindings } from "./findings.js";

const SIDES = ["left", "right"];
/** Below this share of the machine's speed, the page says that it is not keeping pace. */
const KEEPING_PACE = 0.95;

function paint(canvas, [width, height], rgba) {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
  if (width * height === 0) return;
  canvas.getContext("2d").putImageData(new ImageData(new Uint8ClampedArray(rgba), width), 0, 0);
}

/** Pixels stay square once they are large enough to come out even. */
function fit() {
  const { width, height, clientWidth } = $("#left");
  $("#picture").style.setProperty("--ratio", width / height || 1);
  $("#picture").classList.toggle("enlarged", clientWidth * devicePixelRatio >= 2 * width);
}

function showCaption(caption, { report, statistics }, catalog) {
  const bottleneck = statistics?.bottleneck ?? "";
  const time = bottleneck ? `${(1000 * statistics.emulated_seconds).toFixed(1)} ms` : "keeps no time";
  setText(caption.querySelector("b"), catalog.machines.find(({ id }) => id === report.machine).name);
  setText(caption.querySelector(".time"), time);
  setText(caption.querySelector(".bottleneck"), bottleneck);
}

function overlayRow({ label, level, is_alarming }) {
  const gauge =
    level === null ? [] : [element("progress", { value: level, ariaLabel: label }), `${Math.round(100 * level)}%`];
  return element("li", { className: is_alarming ? "alarm" : "" }, element("span", {}, label), ...gauge);
}

function showOverlay(panel, still) {
  panel.hidden = !still?.overlay;
  if (panel.hidden) return;
  setText(panel.querySelector(".usage"), still.overlay.usage);
  setText(panel.querySelector(".extent"), still.overlay.extent);
  paint(panel.querySelector("canvas"), still.sizes[1], still.attachments[1]);
  panel.querySelector("ul").replaceChildren(...still.overlay.rows.map(overlayRow));
}

export class Screen {
  #state;
  #catalog;

  constructor(state, catalog) {
    [this.#state, this.#catalog] = [state, catalog];
    new ResizeObserver(fit).observe($("#picture"));
  }

  /** Until the next picture, the one that is shown is out of date. */
  wait(reason) {
    $("#screen").ariaBusy = true;
    setText($("#waiting"), reason);
  }

  stopWaiting() {
    $("#screen").ariaBusy = false;
  }

  /** Takes a still for each side, and the clock's verdict. */
  show(stills, speed) {
    const isResized = `${stills[0].sizes[0]}` !== `${[$("#left").width, $("#left").height]}`;
    SIDES.forEach((side, index) => {
      const still = stills[index];
      $(`#${side}`).hidden = $(`#${side}-caption`).hidden = !still;
      showOverlay($(`#${side}-overlay`), still);
      if (!still) return;
      paint($(`#${side}`), still.sizes[0], still.attachments[0]);
      showCaption($(`#${side}-caption`), still, this.#catalog);
    });
    if (isResized) fit();
    $("#frame").value = stills[0].frame;
    setText($("#frame-number"), `${stills[0].frame}`);
    setText($("#rate"), speed ? `${speed.rate.toFixed(1)} frames/s` : "");
    const isLate = this.#state.pace && speed?.share < KEEPING_PACE;
    $("#late").hidden = !isLate;
    if (isLate) setText($("#late span"), `It plays at ${Math.floor(100 * speed.share)}%.`);
    showFindings(
      stills.map((still) => still.report),
      this.#state.without,
      this.#catalog,
    );
    this.stopWaiting();
  }

  clear() {
    for (const side of SIDES) $(`#${side}`).hidden = $(`#${side}-caption`).hidden = $(`#${side}-overlay`).hidden = true;
    $("#late").hidden = true;
    showFindings([], [], this.#catalog);
  }

  fail(error) {
    this.stopWaiting();
    complain(error.message);
  }
}

export function complain(message) {
  $("#error").hidden = !message;
  setText($("#error p"), message);
  if (message) $("#error").scrollIntoView({ block: "nearest" });
}

/** Remarks that stop nothing, one a line. */
export function remark(...lines) {
  setText($("#notice"), lines.filter(Boolean).join("\n"));
}
