// Emulated frame times: a line for each machine, or a bar when there is only one frame.

const CHART_WIDTH = 1200;
const LABEL_HEIGHT = 16;

const meanTime = (machine) => machine.frame_seconds.reduce((sum, time) => sum + time) / machine.frame_seconds.length;

function series(machine, ...children) {
  const group = svg("g", { class: "series", "data-machine": machine.index }, ...children);
  group.append(svg("title", {}, `${machine.id}: ${milliseconds(meanTime(machine))} a frame, ${machine.bottleneck}`));
  group.addEventListener("click", () => choose(machine));
  return group;
}

function bars(timed) {
  const [left, row] = [160, 22];
  const scale = (CHART_WIDTH - left - 220) / Math.max(...timed.map(meanTime));
  const parts = timed.map((machine, index) => {
    const [y, width] = [index * row, meanTime(machine) * scale];
    return series(
      machine,
      svg("text", { x: left - 10, y: y + 15, "text-anchor": "end" }, machine.id),
      svg("rect", { x: left, y: y + 4, width, height: 14, rx: 2 }),
      svg("text", { x: left + width + 8, y: y + 15 }, `${milliseconds(meanTime(machine))}, ${machine.bottleneck}`),
    );
  });
  return { parts, height: timed.length * row };
}

/** The slowest of each run of frames, so that a long capture needs no more points than the chart has columns. */
function peaks(times) {
  const run = Math.ceil(times.length / CHART_WIDTH);
  const starts = Array.from({ length: Math.ceil(times.length / run) }, (_, index) => index * run);
  return starts.map((frame) => [frame, Math.max(...times.slice(frame, frame + run))]);
}

/** Machines lie decades apart, so time is on a logarithmic axis with marks at 1, 2 and 5. */
function timeMarks(times) {
  const marks = Array.from({ length: 39 }, (_, index) => [1, 2, 5][index % 3] * 10 ** (Math.floor(index / 3) - 8));
  const [least, most] = [Math.min(...times), Math.max(...times)];
  return marks.filter((_, index) => (marks[index + 1] ?? Infinity) >= least && (marks[index - 1] ?? 0) <= most);
}

function lines(timed) {
  const [left, right, top] = [70, CHART_WIDTH - 150, 12];
  const bottom = top + Math.max(280, timed.length * LABEL_HEIGHT);
  const points = timed.map((machine) => peaks(machine.frame_seconds).filter(([, time]) => time > 0));
  const marks = timeMarks(points.flat().map(([, time]) => time));
  const last = Math.max(...timed.map((machine) => machine.frame_seconds.length)) - 1;
  const x = (frame) => left + ((right - left) * frame) / last;
  const y = (time) => bottom - ((bottom - top) * Math.log(time / marks[0])) / Math.log(marks.at(-1) / marks[0]);

  const parts = marks.flatMap((time) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(time), y2: y(time) }),
    svg("text", { x: left - 8, y: y(time) + 4, "text-anchor": "end" }, milliseconds(time)),
  ]);
  for (const frame of new Set([0, 1, 2, 3, 4].map((quarter) => Math.round((last * quarter) / 4)))) {
    parts.push(svg("text", { x: x(frame), y: bottom + 20, "text-anchor": "middle" }, `frame ${count(frame + 1)}`));
  }
  const ends = points.map((line, index) => ({ line, machine: timed[index], end: y(line.at(-1)[1]) }));
  let label = -Infinity;
  ends.sort((a, b) => a.end - b.end).forEach(({ line, machine, end }, rank) => {
    label = Math.min(Math.max(end, label + LABEL_HEIGHT), bottom - (ends.length - 1 - rank) * LABEL_HEIGHT);
    const path = svg("polyline", { points: line.map(([frame, time]) => `${x(frame)},${y(time)}`).join(" ") });
    parts.push(series(machine, path, svg("text", { x: right + 10, y: label + 4 }, machine.id)));
  });
  return { parts, height: bottom + 28 };
}

function buildChart() {
  const timed = machines.filter((machine) => machine.frame_seconds.some((time) => time > 0));
  $("#timing").hidden = timed.length === 0;
  if (timed.length === 0) return;
  const { parts, height } = timed.some((machine) => machine.frame_seconds.length > 1) ? lines(timed) : bars(timed);
  fill($("#chart"), { viewBox: `0 0 ${CHART_WIDTH} ${height}` }, parts);
}
