// Plays one input: a worker for each side of the wipe, kept on the same frame and to the clock.

import { Clock } from "./clock.js";
import { Emulator } from "./emulator.js";

const USUAL_FRAME_MS = 1000 / 60;

/** Ends early if `signal` aborts. */
function sleep(ms, signal) {
  if (ms <= 0 || signal.aborted) return;
  return new Promise((resolve) => {
    const timer = ms < 2 ** 31 && setTimeout(wake, ms);
    signal.addEventListener("abort", wake);
    function wake() {
      clearTimeout(timer);
      signal.removeEventListener("abort", wake);
      resolve();
    }
  });
}

function deferred() {
  let resolve;
  return { promise: new Promise((settle) => (resolve = settle)), resolve };
}

export class Player {
  /** The input's name, number of frames and so on, once it is open. */
  description;
  #module;
  #input;
  /** An emulator for each side, started when it is first needed. */
  #sides = [];
  #isHeld = false;
  #isClosed = false;
  /** Aborts at the next change of state. */
  #change = new AbortController();
  /** Settles once the picture has caught up with the last change, with whether it could. */
  #arrival = deferred();

  constructor(module, input) {
    [this.#module, this.#input] = [module, input];
  }

  async open() {
    this.description = await this.#side(0).opened;
  }

  /** Shows `state` on `screen` until it is closed. While it plays, it moves `state.frame` on. */
  async run(state, screen) {
    while (!this.#isClosed) {
      const change = this.#change.signal;
      try {
        if (!this.#isHeld) await this.#follow(state, screen, change);
      } catch (error) {
        if (change.aborted) continue;
        // An instance that has trapped cannot be trusted, so the next change starts new ones.
        this.#keepSides(0);
        this.#arrival.resolve(false);
        screen.fail(error);
      }
      await sleep(Infinity, change);
    }
  }

  /** Stops drawing until the next `refresh`. */
  hold() {
    this.refresh();
    this.#isHeld = true;
  }

  /** Call it after changing the state. */
  refresh() {
    this.#isHeld = false;
    this.#change.abort();
    const earlier = this.#arrival;
    [this.#change, this.#arrival] = [new AbortController(), deferred()];
    earlier.resolve(!this.#isClosed && this.#arrival.promise);
  }

  /** Whether the picture, once it has caught up, shows the state. */
  arrived() {
    return this.#arrival.promise;
  }

  /** The left machine's picture as a PNG file, at its own depth. The player must be paused, and have arrived. */
  async png() {
    const { attachments } = await this.#side(0).emulator.call({ call: "save" });
    return new Blob(attachments, { type: "image/png" });
  }

  close() {
    this.#isClosed = true;
    this.refresh();
    this.#keepSides(0);
  }

  /** Shows the state's frame and, if it is playing, those that follow, until `change` comes. */
  async #follow(state, screen, change) {
    const machines = [state.machine, state.split].filter(Boolean);
    const { frames } = this.description;
    this.#keepSides(machines.length);
    let clock = new Clock();
    for (let frame = state.frame; ; frame = frame === frames ? 1 : frame + 1) {
      const request = { call: "approach", without: state.without.join(), overlay: state.overlay, frame };
      const reach = (machine, side) => this.#reach(side, { ...request, machine }, screen, change);
      const stills = await Promise.all(machines.map(reach));
      await sleep(clock.due - performance.now(), change);
      if (change.aborted) return;

      // Starting a capture again is our work, and not the machine's.
      if (frame === 1 && performance.now() > clock.due + 100) clock = new Clock();
      const slowest = 1000 * Math.max(...stills.map((still) => still.shown_seconds));
      clock.show(performance.now(), state.pace ? slowest : USUAL_FRAME_MS);
      state.frame = frame;
      screen.show(stills, clock.speed());
      this.#arrival.resolve(true);
      if (state.paused || frames === 1 || document.hidden) return;
    }
  }

  /** One side's still of the requested frame, unless `change` comes first. */
  async #reach(side, request, screen, change) {
    const { emulator, opened } = this.#side(side);
    await opened;
    while (!change.aborted) {
      const still = await emulator.call(request);
      if (still.frame === request.frame) return still;
      if (!change.aborted) screen.wait(`${request.machine}: replaying frame ${still.frame} of ${request.frame}`);
    }
  }

  #side(index) {
    if (!this.#sides[index]) {
      const emulator = new Emulator(this.#module, this.#input.file);
      this.#sides[index] = { emulator, opened: emulator.call(this.#input.request) };
    }
    return this.#sides[index];
  }

  #keepSides(count) {
    for (const { emulator } of this.#sides.splice(count)) emulator.close();
  }
}
