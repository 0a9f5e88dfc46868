// A line over time, with a mark on each reading that is not clear. The pointer or the arrow keys
// pick a reading.

import { h, put, svg } from "./dom.js";
import { plural, stamp, words } from "./format.js";

const [WIDTH, HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [1100, 300, 64, 1076, 16, 268];
/** More marks of one verdict than this would hide the line, so they are drawn as dots. */
const CROWD = 150;
export const TONES = { CLEAR: "good", FLAG: "bad", DISCRETIONARY: "warn" };
const MINUTE = 60_000;
const TIME_STEPS = [1 / 60, 1 / 6, 1, 5, 15, 60, 180, 360, 720, 1440, 2880, 10_080].map(
  (n) => n * MINUTE,
);

/** The shape tells verdicts apart as well as the colour does. */
function shape(verdict, x, y, crowded) {
  if (crowded) return svg(`circle.mark.dot.${TONES[verdict] ?? "plain"}`, { cx: x, cy: y, r: 1.2 });
  if (verdict === "FLAG") return svg("circle.mark.bad", { cx: x, cy: y, r: 4 });
  if (verdict === "DISCRETIONARY")
    return svg("path.mark.warn", { d: `M${x} ${y - 6}l6 6-6 6-6-6z` });
  return svg("rect.mark.plain", { x: x - 4, y: y - 4, width: 8, height: 8 });
}

export const mark = (verdict) =>
  svg("svg.icon", { viewBox: "0 0 16 16", "aria-hidden": "true" }, shape(verdict, 8, 8));

function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return power * [1, 2, 5, 10].find((times) => times * power >= rough);
}

function multiples(step, low, high) {
  const first = Math.ceil(low / step - 1e-9);
  return Array.from(
    { length: Math.floor(high / step + 1e-9) - first + 1 },
    (_, i) => (first + i) * step,
  );
}

function span(values, slack) {
  const [low, high] = [Math.min(...values), Math.max(...values)];
  return low < high ? [low, high] : [low - slack(low), high + slack(high)];
}

export function chart(metric, points) {
  const [start, end] = span(
    points.map((point) => point.time),
    () => MINUTE,
  );
  const [least, most] = span(
    points.map((point) => point.amount),
    (value) => Math.abs(value) / 10 || 1,
  );
  const step = roundStep(most / 5 - least / 5);
  const [low, high] = [Math.floor(least / step) * step, Math.ceil(most / step) * step];
  const x = (time) => LEFT + ((time - start) / (end - start)) * (RIGHT - LEFT);
  const y = (amount) => BOTTOM - ((amount - low) / (high - low)) * (BOTTOM - TOP);
  const rough = (end - start) / 8;
  const timeStep =
    TIME_STEPS.find((each) => each >= rough) ?? roundStep(rough / 86_400_000) * 86_400_000;
  const label = (time) =>
    stamp(time).slice(...(timeStep < MINUTE ? [11] : timeStep < 1440 * MINUTE ? [5, 16] : [0, 10]));
  const line = points
    .map((point) => `${x(point.time).toFixed(1)},${y(point.amount).toFixed(1)}`)
    .join(" ");

  const marked = points.filter((point) => point.verdict !== "CLEAR");
  const crowds = new Set(
    [...Map.groupBy(marked, (point) => point.verdict)]
      .filter(([, all]) => all.length > CROWD)
      .map(([verdict]) => verdict),
  );

  const cursor = svg("g.cursor");
  const caption = h(
    "figcaption",
    { "aria-live": "polite" },
    "Point at a reading, or use the arrow keys. Times are UTC.",
  );
  let at = points.length;
  const pick = (place) => {
    at = Math.max(0, Math.min(place, points.length - 1));
    const point = points[at];
    const [cx, cy] = [x(point.time), y(point.amount)];
    put(
      cursor,
      svg("line", { x1: cx, x2: cx, y1: TOP, y2: BOTTOM }),
      svg("circle", { cx, cy, r: 5 }),
    );
    put(
      caption,
      h("b", {}, `${point.amount} ${point.unit ?? ""}`),
      ` at ${stamp(point.time)} · ${words(point.verdict)} · ${point.reasoning}`,
    );
  };
  const onpointermove = (event) => {
    const box = event.currentTarget.getBoundingClientRect();
    const distance = (point) =>
      Math.abs(x(point.time) - ((event.clientX - box.left) / box.width) * WIDTH);
    pick(
      points.reduce((best, point, i) => (distance(point) < distance(points[best]) ? i : best), 0),
    );
  };
  const onkeydown = (event) => {
    const place = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: Infinity }[event.key];
    if (place === undefined) return;
    event.preventDefault();
    pick(place);
  };

  const description = `${metric}: ${plural(points.length, "reading")}, from ${least} to ${most}`;
  return h(
    "figure.chart",
    {},
    svg(
      "svg",
      {
        viewBox: `0 0 ${WIDTH} ${HEIGHT}`,
        tabindex: 0,
        role: "img",
        "aria-label": description,
        onpointermove,
        onkeydown,
      },
      multiples(step, low, high).map((amount) => [
        svg("line.grid", { x1: LEFT, x2: RIGHT, y1: y(amount), y2: y(amount) }),
        svg(
          "text",
          { x: LEFT - 10, y: y(amount) + 4, "text-anchor": "end" },
          String(Number(amount.toPrecision(10))),
        ),
      ]),
      multiples(timeStep, start, end).map((time) =>
        svg("text", { x: x(time), y: HEIGHT - 8, "text-anchor": "middle" }, label(time)),
      ),
      svg("polygon.area", {
        points: `${x(points[0].time)},${BOTTOM} ${line} ${x(points.at(-1).time)},${BOTTOM}`,
      }),
      svg("polyline.series", { points: `${line} ${line.split(" ").at(-1)}` }),
      marked.map((point) =>
        shape(point.verdict, x(point.time), y(point.amount), crowds.has(point.verdict)),
      ),
      cursor,
    ),
    caption,
  );
}
