// The browser player. This file opens inputs and keeps the state; read `address`, `player`, `side` and `controls` next.

import { USUAL_MACHINE, defaults, format, parse } from "./address.js";
import { bindControls, showControls } from "./controls.js";
import { $, element, setText } from "./dom.js";
import { Emulator, compile } from "./emulator.js";
import { fillGallery, markCurrent } from "./gallery.js";
import { fromFile, fromName } from "./inputs.js";
import { Player } from "./player.js";
import { Screen, complain, remark } from "./screen.js";

/** Browsers limit how often the address may change, which dragging a slider would pass. */
const ADDRESS_DELAY_MS = 350;

class App {
  #module;
  #catalog;
  #state = defaults();
  #screen;
  #player = null;
  /** Aborts the opening of an input, when another is chosen. */
  #opening = new AbortController();
  #addressTimer;

  constructor(module, catalog) {
    [this.#module, this.#catalog] = [module, catalog];
    this.#screen = new Screen(this.#state, catalog);
    bindControls(this, this.#state, catalog);
  }

  /** Opens what an address names. */
  visit(search, isNewPage) {
    const { state, complaints } = parse(search, this.#catalog);
    return this.#openName(state, isNewPage, complaints);
  }

  /** Follows a link in the gallery. One demo takes over from another with the switches as they stand. */
  choose(link) {
    const { state } = parse(link.search, this.#catalog);
    const isDemo = (name) => this.#catalog.demos.some((demo) => demo.name === name);
    const { machine, split, wipe, without, size, pace, overlay } = this.#state;
    const kept = isDemo(state.input) && isDemo(this.#state.input) ? { machine, split, wipe, without } : {};
    return this.#openName({ ...state, size, pace, overlay, ...kept }, true);
  }

  drop(file, ...others) {
    const { size, pace, overlay } = this.#state;
    const remarks = others.length ? ["The player opens one file at a time, and took the first."] : [];
    return this.#open({ ...defaults(), input: null, size, pace, overlay }, () => fromFile(file), true, remarks);
  }

  resize(size) {
    return this.#openName({ ...this.#state, size }, false);
  }

  /** A change that the emulator must follow. */
  change(changes) {
    this.adjust(changes);
    complain("");
    this.#screen.wait("Drawing");
    this.#player.refresh();
  }

  /** A change to the page alone. */
  adjust(changes) {
    showControls(Object.assign(this.#state, changes), this.#player.description.frames);
    this.#addressTimer ??= setTimeout(() => this.#writeAddress(), ADDRESS_DELAY_MS);
  }

  /** After the last frame comes the first. */
  step(by) {
    const frame = Math.max(1, this.#state.frame + by);
    this.change({ paused: true, frame: frame > (this.#player.description.frames ?? Infinity) ? 1 : frame });
  }

  /** A hidden page stops playing, and this starts it again. */
  resume() {
    if (!document.hidden && !this.#state.paused) this.#player?.refresh();
  }

  async save() {
    const player = this.#player;
    this.change({ paused: true });
    if (!(await player.arrived())) return;
    const { machine, split, wipe, frame } = this.#state;
    const stem = [player.description.name.slice(0, 32), machine, split, frame].filter(Boolean).join("-");
    try {
      const href = URL.createObjectURL(await (split ? wipedPng(wipe) : player.png(frame)));
      element("a", { href, download: `${stem.replace(/[^\p{L}\p{N}]/gu, "-")}.png` }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    } catch (error) {
      complain(`cannot save the picture: ${error.message}`);
    }
  }

  async copyLink() {
    this.#writeAddress();
    if (this.#state.input === null) return remark("A link cannot carry a file of your own. Put it on this site first.");
    try {
      await navigator.clipboard.writeText(location.href);
      remark("The link is copied.");
    } catch {
      remark(`The browser keeps its clipboard from this page. The link is ${location.href}`);
    }
  }

  #writeAddress() {
    this.#cancelAddress();
    history.replaceState(null, "", format(this.#state));
  }

  #cancelAddress() {
    clearTimeout(this.#addressTimer);
    this.#addressTimer = null;
  }

  #openName(state, isNewPage, remarks = []) {
    const find = (signal) =>
      fromName(state.input, state.size, this.#catalog, signal, (text) => this.#screen.wait(text));
    return this.#open(state, find, isNewPage, remarks);
  }

  /** If the new input cannot be opened, the old one goes on. */
  async #open(state, find, isNewPage, remarks) {
    if (isNewPage && this.#addressTimer) this.#writeAddress();
    this.#cancelAddress();
    this.#opening.abort();
    const { signal } = (this.#opening = new AbortController());
    complain("");
    this.#player?.hold();
    this.#screen.wait("Opening");
    let player;
    try {
      const input = await find(signal);
      signal.throwIfAborted();
      player = new Player(this.#module, input);
      signal.onabort = () => player.close();
      await player.open();
      signal.onabort = null;
    } catch (error) {
      player?.close();
      if (signal.aborted) return;
      // This also ends a download that was refused part of the way through.
      this.#opening.abort();
      this.#player?.refresh();
      return this.#screen.fail(error);
    }
    this.#start(player, state, remarks);
    if (isNewPage) history.pushState(null, "", format(this.#state));
    else this.#writeAddress();
  }

  #start(player, state, remarks) {
    const { name, about, frames, machine: own, notice } = player.description;
    const isBuiltIn = this.#catalog.machines.some(({ id }) => id === own);
    const machine = state.machine ?? (isBuiltIn ? own : USUAL_MACHINE);
    const substitution =
      own && !isBuiltIn && `It was made on \`${own}\`, which is not built in, so it plays on ${machine}.`;
    const shortfall = frames && state.frame > frames && `It has no frame ${state.frame}; this is its last.`;
    remark(...remarks, notice, substitution, shortfall);
    document.title = `${name} · Tramline`;
    setText($("#name"), name);
    setText($("#about"), about);
    markCurrent(state.input);

    this.#player?.close();
    this.#player = player;
    showControls(Object.assign(this.#state, state, { machine }, shortfall && { frame: frames }), frames);
    this.#screen.clear();
    this.#screen.wait("Loading textures");
    player.run(this.#state, this.#screen);
  }
}

/** The two sides as they are shown. */
function wipedPng(percent) {
  const { width, height } = $("#left");
  const canvas = element("canvas", { width, height });
  const seam = Math.floor((percent * width) / 100);
  canvas.getContext("2d").drawImage($("#left"), 0, 0);
  canvas.getContext("2d").drawImage($("#right"), seam, 0, width - seam, height, seam, 0, width - seam, height);
  return new Promise((resolve) => canvas.toBlob(resolve));
}

function listen(app) {
  const reveal = () => {
    $("#screen").focus({ preventScroll: true });
    $("#player").scrollIntoView({ block: "nearest" });
  };
  const take = (files) => {
    if (files.length === 0) return complain("that is not a file. Save it first, and drop the file here");
    reveal();
    app.drop(...files);
  };
  addEventListener("popstate", () => app.visit(location.search, false));
  document.addEventListener("visibilitychange", () => app.resume());
  $("#gallery").addEventListener("click", (event) => {
    const link = event.target.closest("a");
    if (!link || event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    reveal();
    app.choose(link);
  });
  $("#open").addEventListener("click", () => $("#file").click());
  $("#file").addEventListener("change", ({ target }) => {
    if (target.files.length) take([...target.files]);
    target.value = "";
  });
  for (const type of ["dragover", "dragleave", "drop"]) {
    addEventListener(type, (event) => {
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") take([...event.dataTransfer.files]);
    });
  }
  $("#open").disabled = false;
}

async function readCatalog(module) {
  const emulator = new Emulator(module);
  return emulator.call({ call: "catalog" }).finally(() => emulator.close());
}

$("#no-script").remove();
$("#dismiss").addEventListener("click", () => complain(""));
try {
  const [module, listing] = await Promise.all([compile(), fetch("gallery.json", { cache: "no-cache" })]);
  if (!listing.ok) throw new Error(`cannot load gallery.json: the server answered ${listing.status}`);
  const catalog = await readCatalog(module);
  fillGallery(catalog, (await listing.json()).captures);
  const app = new App(module, catalog);
  listen(app);
  app.visit(location.search, false);
} catch (error) {
  $("#screen").ariaBusy = false;
  complain(error.message);
}
