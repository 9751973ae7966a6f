// The page's handle to a worker. ../mod.rs lists the requests that it takes.

/** Downloads and compiles the emulator, once for all the workers. */
export async function compile() {
  const response = await fetch("tramline.wasm");
  if (!response.ok) throw new Error(`cannot load tramline.wasm: the server answered ${response.status}`);
  // Compiling as it arrives would need the host to send the right Content-Type.
  const bytes = await response.arrayBuffer();
  try {
    return await WebAssembly.compile(bytes);
  } catch (cause) {
    throw new Error(`this browser cannot run the emulator, which needs WebAssembly with SIMD (${cause.message})`);
  }
}

export class Emulator {
  #worker = new Worker("worker.js");
  /** The requests that have yet to be answered, oldest first. */
  #waiting = [];
  /** Why it takes no more requests. */
  #end = null;

  /** `file` is the Blob that `open-file` reads. */
  constructor(module, file) {
    this.#worker.onmessage = ({ data }) => {
      const caller = this.#waiting.shift();
      if (data.error) caller?.reject(new Error(data.error));
      else caller?.resolve(data);
    };
    this.#worker.onerror = (event) =>
      this.close(`the emulator's worker stopped: ${event.message ?? "it did not load"}`);
    this.#worker.postMessage({ module, file });
  }

  call(request) {
    if (this.#end) return Promise.reject(this.#end);
    this.#worker.postMessage(request);
    return new Promise((resolve, reject) => this.#waiting.push({ resolve, reject }));
  }

  /** Stops it, even in the middle of a frame, and frees its memory. */
  close(reason = "the emulator was closed") {
    this.#end = new Error(reason);
    this.#worker.terminate();
    for (const caller of this.#waiting.splice(0)) caller.reject(this.#end);
  }
}
