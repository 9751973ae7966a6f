// The player's state, and the address that keeps it. The names are those of `tramline view`'s flags.

/** A browser keeps its pace in every demo. */
export const USUAL_MACHINE = "indigo2-high";
const MAX_SIDE = 4096;
const MAX_FRAME = 2 ** 31 - 1;

const DEFAULTS = {
  /** A built-in's name, or a file's address. Null for a file that was dropped. */
  input: "terrain",
  /** Null until the input has said which it prefers. */
  machine: null,
  /** The machine right of the wipe, if there is one. */
  split: null,
  /** In percent, from the left. */
  wipe: 50,
  /** The lifted quirks' ids, or just "all". */
  without: [],
  size: [640, 480],
  pace: true,
  overlay: false,
  paused: false,
  frame: 1,
};

export const defaults = () => structuredClone(DEFAULTS);

/** Letter case and punctuation do not matter, as on the command line. */
export function sameName(a, b) {
  const plain = (name) => name.toLowerCase().replace(/[-_ ]/g, "");
  return plain(a) === plain(b);
}

/** Gives the state, and a complaint for each part of the address that had to be left out. */
export function parse(search, catalog) {
  const refuse = (expected) => {
    throw new Error(expected);
  };
  const number = (text, low, high) =>
    /^\d+$/.test(text) && +text >= low && +text <= high ? +text : refuse(`expected a number from ${low} to ${high}`);
  const flag = (text) => /^(1|true|)$/i.test(text) || (/^(0|false)$/i.test(text) ? false : refuse("expected 1 or 0"));
  const machine = (text) =>
    catalog.machines.find(({ id, workstations }) => [id, ...workstations].some((name) => sameName(name, text)))?.id ??
    refuse("there is no such machine");
  const quirk = (text) =>
    ["all", ...catalog.quirks.map(({ id }) => id)].find((id) => sameName(id, text)) ?? refuse("there is no such quirk");
  const readers = {
    input: (text) => text || refuse("expected a name"),
    machine,
    split: machine,
    wipe: (text) => number(text, 0, 100),
    without: (text) => text.split(",").filter(Boolean).map(quirk),
    size: (text) => (text.match(/^(\d+)x(\d+)$/i) ?? refuse("expected a size such as 640x480")).slice(1).map(side),
    pace: flag,
    overlay: flag,
    paused: flag,
    frame: (text) => number(text, 1, MAX_FRAME),
  };
  const side = (text) => number(text, 1, MAX_SIDE);

  const [state, complaints] = [defaults(), []];
  // Sites add parameters of their own to links, so unknown ones are passed over.
  for (const [key, text] of new URLSearchParams(search)) {
    try {
      if (Object.hasOwn(readers, key)) state[key] = readers[key](text.trim());
    } catch (error) {
      complaints.push(`The link's ${key}=${text.slice(0, 80)} is left out: ${error.message}.`);
    }
  }
  return { state, complaints };
}

/** The query that leads to `state`. A frame number would change all the time, so it is kept only when paused. */
export function format(state) {
  const spell = (key, value) => (typeof value === "boolean" ? +value : key === "size" ? value.join("x") : value);
  const isKept = (key) =>
    state[key] !== null &&
    (key === "input" || `${state[key]}` !== `${DEFAULTS[key]}`) &&
    (key !== "frame" || state.paused);
  const pairs = Object.keys(DEFAULTS)
    .filter(isKept)
    .map((key) => [key, spell(key, state[key])]);
  return `?${new URLSearchParams(pairs)}`.replaceAll("%2F", "/").replaceAll("%2C", ",");
}
