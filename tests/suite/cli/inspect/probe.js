// Added to an inspection's page by page.rs. It works the controls, and leaves what it saw in the title, as bytes.

const find = (selector) => document.querySelector(selector);
const all = (selector) => [...document.querySelectorAll(selector)];

const seen = { heading: find("h1").textContent, about: find("#about").textContent, machine: find("#machine").textContent };
seen.injected = all("b, body script:not([type]), img:not([src^='data:'])").length;
seen.cards = all(".texture").length;
seen.entries = all("#entries details").length;
seen.advice = find("#advice").textContent;

seen.residents = [0, 1, 2, 3].map((step) => {
  if (step) find("#forward").click();
  return all("#residents .chip").map((chip) => chip.textContent).sort();
});
seen.event = find("#event").textContent;

addEventListener("load", () => {
  const box = find("#picture").getBoundingClientRect();
  const place = { clientX: box.left + (box.width * 48.5) / 64, clientY: box.top + (box.height * 8.5) / 32 };
  find("#view").dispatchEvent(new MouseEvent("click", place));
  seen.pointed = find("#pointed code").textContent;

  seen.greys = all(".texture:first-child img").map((image) => {
    const pen = new OffscreenCanvas(image.naturalWidth, 1).getContext("2d");
    pen.drawImage(image, 0, 0);
    return new Set(pen.getImageData(0, 0, image.naturalWidth, 1).data.filter((_, at) => at % 4 === 0)).size;
  });
  document.title = JSON.stringify([...new TextEncoder().encode(JSON.stringify(seen))]);
});
