// The data, and what every part of the page uses.

const { comparison, figures, images, heat } = data;
const machines = comparison.machines.map((machine, index) => ({ ...machine, index, figures: figures[index] }));
const baseline = machines[0];

function share(pixels, machine) {
  const percent = (100 * pixels) / (machine.width * machine.height);
  return percent > 0 && percent < 0.1 ? "<0.1%" : `${percent.toFixed(1)}%`;
}

const svg = (tag, attributes, ...children) =>
  fill(document.createElementNS($("#chart").namespaceURI, tag), attributes, children);

/** Puts a machine on the right of the wipe. */
function choose(machine) {
  $("#right").value = machine.index;
  $("#right").dispatchEvent(new Event("change"));
}
