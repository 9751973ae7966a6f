// Says when the next frame is due, and how well this device has kept up. Times are in milliseconds.

/** A device that is behind by less than this may yet catch up. More is not made up. */
const SLACK = 50;
/** Speed is judged over this long. */
const SPAN = 2000;
/** This many late frames in a row are no accident. */
const PATIENCE = 8;

export class Clock {
  due = 0;
  /** The frames shown of late: when, and for how long each was meant to stay. */
  #recent = [];
  #lateFrames = 0;

  /** Notes a frame that is shown at `now`, and should stay for `hold`. */
  show(now, hold) {
    this.#lateFrames = now > this.due + SLACK / 2 ? this.#lateFrames + 1 : 0;
    this.due = (this.#recent.length ? Math.max(this.due, now - SLACK) : now) + hold;
    this.#recent.push({ now, hold });
    while (this.#recent.length > 2 && now - this.#recent[1].now >= SPAN) this.#recent.shift();
  }

  isBehind() {
    return this.#lateFrames >= PATIENCE;
  }

  /** Frames a second, and the share of the wanted speed that they make. Null until there has been time to tell. */
  speed() {
    const past = this.#recent.slice(0, -1);
    const elapsed = past.length && this.#recent.at(-1).now - past[0].now;
    if (elapsed < SPAN) return null;
    return { rate: (1000 * past.length) / elapsed, share: past.reduce((sum, { hold }) => sum + hold, 0) / elapsed };
  }
}
