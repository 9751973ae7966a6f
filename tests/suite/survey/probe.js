// Added to verify's page by reading.rs. It leaves what it saw in the title, as bytes.

const all = (selector) => [...document.querySelectorAll(selector)];
const text = (selector) => document.querySelector(selector).textContent;
const visibleRows = () => all("tbody tr").filter((row) => row.offsetParent).length;

window.addEventListener("load", () => {
  const seen = { heading: text("h1"), subject: text("#subject"), crash: text("#case-limits .hint") };
  seen.injected = all("b, img:not([src^='data:'])").length;
  seen.first_quirk = all("#quirks tbody tr:first-child td").slice(0, 2).map((cell) => cell.textContent);
  seen.widths = all("#case-fog img").map((image) => image.naturalWidth);
  seen.rows = [visibleRows()];
  document.querySelector("#all").click();
  seen.rows.push(visibleRows());
  document.title = JSON.stringify([...new TextEncoder().encode(JSON.stringify(seen))]);
});
