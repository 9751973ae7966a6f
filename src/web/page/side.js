// One side of the wipe: a worker, or several that take turns at a demo's frames.

import { Emulator } from "./emulator.js";

export class Side {
  /** The input's name, number of frames and so on. */
  opened;
  #module;
  #input;
  /** Each has an `emulator`, and `idle`, which settles when it has done all that it was given. */
  #workers;
  /** A worker that is still loading. */
  #recruit = null;

  constructor(module, input) {
    [this.#module, this.#input] = [module, input];
    this.#workers = [this.#start()];
    this.opened = this.#workers[0].idle;
  }

  get size() {
    return this.#workers.length;
  }

  /** The still of the requested frame, unless `signal` aborts first. `progress` is told of each frame on the way. */
  still(request, signal, progress) {
    return reach(this.#turn(request.frame), request, signal, progress);
  }

  /** The frame that `still` gave last, as a PNG file at its own depth. */
  async png(frame) {
    const { attachments } = await this.#turn(frame).emulator.call({ call: "save" });
    return new Blob(attachments, { type: "image/png" });
  }

  /** Adds a worker once it has drawn `request`, so that its loading holds nothing up. */
  async grow(request, signal) {
    if (this.#recruit) return;
    const recruit = (this.#recruit = this.#start());
    // The side can do without it, so its failure is no error.
    const still = await reach(recruit, request, signal).catch(() => null);
    if (still && !signal.aborted) this.#workers.push(recruit);
    else recruit.emulator.close();
    if (still || signal.aborted) this.#recruit = null;
  }

  /** Closes all but `count` workers. */
  shrink(count) {
    this.#recruit?.emulator.close();
    for (const { emulator } of this.#workers.splice(count)) emulator.close();
  }

  #turn(frame) {
    return this.#workers[frame % this.size];
  }

  #start() {
    const emulator = new Emulator(this.#module, this.#input.file);
    return { emulator, idle: emulator.call(this.#input.request) };
  }
}

function reach(worker, request, signal, progress) {
  worker.idle = worker.idle.then(async () => {
    while (!signal.aborted) {
      const still = await worker.emulator.call(request);
      if (still.frame === request.frame) return still;
      if (!signal.aborted) progress?.(still.frame);
    }
  });
  return worker.idle;
}
