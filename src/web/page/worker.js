// A Web Worker that holds one instance of the emulator. It is the other end of ../host.rs.

// Each read of a Blob is a round trip to the browser, so small ones are served from a few chunks.
const CHUNK_BYTES = 1 << 20;
const MAX_CHUNKS = 8;
const chunks = new Map();

let starting, memory, file, request, reply, attachments, panic;

const view = (address, length) => new Uint8Array(memory.buffer, address, length);
const text = (address, length) => new TextDecoder().decode(view(address, length));

function chunk(index) {
  const read = () => new FileReaderSync().readAsArrayBuffer(file.slice(index * CHUNK_BYTES, (index + 1) * CHUNK_BYTES));
  const bytes = chunks.get(index) ?? new Uint8Array(read());
  // A Map keeps the order of insertion, so its first key is the one least recently used.
  chunks.delete(index);
  chunks.set(index, bytes);
  if (chunks.size > MAX_CHUNKS) chunks.delete(chunks.keys().next().value);
  return bytes;
}

function readFile(to, offset) {
  for (let done = 0; done < to.length;) {
    const at = offset + done;
    const part = chunk(Math.floor(at / CHUNK_BYTES))
      .subarray(at % CHUNK_BYTES)
      .subarray(0, to.length - done);
    if (part.length === 0) return false;
    to.set(part, done);
    done += part.length;
  }
  return true;
}

const host = {
  take_request: (address, length) => view(address, length).set(request),
  read_file(address, length, offset) {
    try {
      return readFile(view(address, length), offset);
    } catch {
      return false;
    }
  },
  reply: (address, length) => void (reply = JSON.parse(text(address, length))),
  attach: (address, length) => void attachments.push(view(address, length).slice().buffer),
  panicked: (address, length) => void (panic = text(address, length)),
};

/** Why the instance trapped. A failed allocation is the one way in which Rust aborts without a panic. */
function explain(trap) {
  if (panic) return `the emulator stopped on a fault of its own, which is worth reporting: ${panic}`;
  if (!/unreachable|out of memory|allocat/i.test(trap.message)) return `the emulator stopped: ${trap.message}`;
  return "the emulator ran out of memory. It has at most 2 GB in a browser; `tramline view` has no such limit";
}

// The first message brings the compiled module and the file, if there is one. Each later one gets a reply.
onmessage = async ({ data }) => {
  if (data.module) {
    file = data.file;
    starting = WebAssembly.instantiate(data.module, { host });
    return;
  }
  try {
    const { exports } = await starting;
    [memory, request, attachments] = [exports.memory, new TextEncoder().encode(JSON.stringify(data)), []];
    exports.serve(request.length);
    postMessage({ ...reply, attachments }, attachments);
  } catch (trap) {
    postMessage({ error: explain(trap) });
  }
};
