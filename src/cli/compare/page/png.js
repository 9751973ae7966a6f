// A canvas keeps only 8 bits, so the zoom decodes the page's own PNG files: RGB or RGBA, 8 or 16 bits, not interlaced.

function paeth(left, up, corner) {
  const [a, b, c] = [up - corner, left - corner, left + up - 2 * corner].map(Math.abs);
  return a <= b && a <= c ? left : b <= c ? up : corner;
}
const PREDICTORS = [() => 0, (left) => left, (_, up) => up, (left, up) => (left + up) >> 1, paeth];

/** Undoes the filters in place. Each row keeps its leading filter byte. */
function unfilter(rows, stride, pixelBytes) {
  for (let row = 0; row < rows.length; row += stride) {
    const predict = PREDICTORS[rows[row]];
    for (let at = row + 1; at < row + stride; at++) {
      const inside = at - row > pixelBytes;
      const corner = inside && row ? rows[at - stride - pixelBytes] : 0;
      rows[at] += predict(inside ? rows[at - pixelBytes] : 0, row ? rows[at - stride] : 0, corner);
    }
  }
}

/** Returns a function from a position to its red, green and blue in 0..1, or to null outside the picture. */
async function decodePng(url) {
  const file = Uint8Array.from(atob(url.split(",")[1]), (character) => character.charCodeAt(0));
  const view = new DataView(file.buffer);
  const [width, height, sampleBytes] = [view.getUint32(16), view.getUint32(20), file[24] / 8];
  const pixelBytes = sampleBytes * (file[25] === 6 ? 4 : 3);
  const chunks = [];
  for (let at = 8; at < file.length; at += view.getUint32(at) + 12) {
    const type = String.fromCharCode(...file.subarray(at + 4, at + 8));
    if (type === "IDAT") chunks.push(file.subarray(at + 8, at + 8 + view.getUint32(at)));
  }
  const inflated = new Blob(chunks).stream().pipeThrough(new DecompressionStream("deflate"));
  const rows = new Uint8Array(await new Response(inflated).arrayBuffer());
  const stride = 1 + width * pixelBytes;
  unfilter(rows, stride, pixelBytes);
  const sample = (at) => (sampleBytes === 2 ? (rows[at] * 256 + rows[at + 1]) / 65535 : rows[at] / 255);
  return (x, y) =>
    x < 0 || y < 0 || x >= width || y >= height
      ? null
      : [0, 1, 2].map((channel) => sample(y * stride + 1 + x * pixelBytes + channel * sampleBytes));
}
