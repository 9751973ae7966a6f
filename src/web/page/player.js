// Plays one input: keeps both sides of the wipe on the same frame and to the clock.

import { Clock } from "./clock.js";
import { Side } from "./side.js";

const USUAL_FRAME_MS = 1000 / 60;
/** A first frame that is later than this has had to load the input again. */
const RESTART_MS = 100;
/** For both sides together. Each worker goes through every frame's geometry, so more would gain little. */
const MAX_WORKERS = Math.min(4, navigator.hardwareConcurrency || 1);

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
  /** Each starts when it is first needed. */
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
  png(frame) {
    return this.#side(0).png(frame);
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
    // Only a demo can start at any frame, which a worker that joins must do.
    const most = frames ? 1 : Math.max(1, Math.floor(MAX_WORKERS / machines.length));
    this.#keepSides(machines.length);
    const sides = machines.map((_, index) => this.#side(index));
    for (const side of sides) side.shrink(most);

    const { without, overlay } = state;
    const request = (machine, frame) => ({ call: "approach", machine, without: without.join(), overlay, frame });
    const replaying = (machine) => (frame) => screen.wait(`${machine}: replaying frame ${frame} of ${state.frame}`);
    const order = (frame, progress) => {
      const stills = machines.map((id, index) => sides[index].still(request(id, frame), change, progress?.(id)));
      // A failure is thrown when its frame's turn comes, if that ever does.
      const all = Promise.all(stills);
      all.catch(() => {});
      return all;
    };

    const ordered = [order(state.frame, replaying)];
    for (let clock = new Clock(), last = state.frame; ;) {
      const stills = await ordered.shift();
      await sleep(clock.due - performance.now(), change);
      if (change.aborted) return;

      state.frame = stills[0].frame;
      // Starting a capture again is our work, and not the machine's.
      if (state.frame === 1 && performance.now() > clock.due + RESTART_MS) clock = new Clock();
      const slowest = 1000 * Math.max(...stills.map((still) => still.shown_seconds));
      clock.show(performance.now(), state.pace ? slowest : USUAL_FRAME_MS);
      const goesOn = !state.paused && frames !== 1 && !document.hidden;
      // With a second frame to go on to, a worker never waits for the page or for another worker.
      while (goesOn && ordered.length < 2 * Math.max(...sides.map((side) => side.size))) {
        last = last === frames ? 1 : last + 1;
        ordered.push(order(last));
      }
      screen.show(stills, clock.speed());
      this.#arrival.resolve(true);
      if (!goesOn) return;
      sides.forEach(
        (side, index) => clock.isBehind() && side.size < most && side.grow(request(machines[index], last), change),
      );
    }
  }

  #side(index) {
    return (this.#sides[index] ??= new Side(this.#module, this.#input));
  }

  #keepSides(count) {
    for (const side of this.#sides.splice(count)) side.shrink(0);
  }
}
