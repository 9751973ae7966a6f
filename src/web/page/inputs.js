// From a name or a dropped file to an input: the request that opens it, and the file that it reads.

import { sameName } from "./address.js";

const MAX_FILE_BYTES = 2 ** 31;

export function byteSize(bytes) {
  const power = Math.min(3, Math.floor(Math.log2(bytes || 1) / 10));
  return `${+(bytes / 1024 ** power).toFixed(1)} ${["bytes", "KB", "MB", "GB"][power]}`;
}

function checkSize(name, bytes) {
  if (bytes <= MAX_FILE_BYTES) return;
  const limit = `the player's limit of ${byteSize(MAX_FILE_BYTES)}`;
  throw new Error(`${name}: the file is larger than ${limit}; \`tramline view\` plays a capture of any length`);
}

export function fromFile(file, name = file.name) {
  checkSize(name, file.size);
  return { file, request: { call: "open-file", name, bytes: file.size } };
}

/** A built-in comes before a file of the same name, which `./` reaches. `progress` is told how a download goes. */
export async function fromName(name, size, catalog, signal, progress) {
  const builtIn = [...catalog.demos, ...catalog.scenes].find((entry) => sameName(entry.name, name));
  if (builtIn) return { request: { call: "open-built-in", name: builtIn.name, size } };

  const url = URL.canParse(name, location.href) && new URL(name, location.href);
  if (!url || url.origin !== location.origin) {
    throw new Error(
      `${name}: the player loads files only from its own site, so that a link cannot make your browser call ` +
        "another. Download the file, and drop it here",
    );
  }
  return fromFile(await download(url, name, signal, progress), fileName(url));
}

function fileName(url) {
  const name = url.pathname.split("/").pop();
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

async function download(url, name, signal, progress) {
  const broken = () => new Error(`${name}: the download failed, or the server sent it on to another site`);
  const response = await fetch(url, { mode: "same-origin", signal }).catch(() => Promise.reject(broken()));
  if (!response.ok) {
    throw new Error(`there is no demo, scene or file \`${name}\` on this site: the server answered ${response.status}`);
  }
  if (response.headers.get("Content-Type")?.startsWith("text/html")) {
    throw new Error(`${name}: the server sent a web page, and not a capture, scene or image`);
  }
  // A server need not state the length, so it is checked again as the file arrives.
  const stated = Number(response.headers.get("Content-Length"));
  checkSize(name, stated);
  let received = 0;
  const counter = new TransformStream({
    transform(part, stream) {
      checkSize(name, (received += part.length));
      progress(`Downloading: ${byteSize(received)}${received <= stated ? ` of ${byteSize(stated)}` : ""}`);
      stream.enqueue(part);
    },
  });
  return new Response(response.body.pipeThrough(counter)).blob().catch(() => {
    checkSize(name, received);
    throw broken();
  });
}
