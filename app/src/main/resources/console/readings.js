// One subject's latest readings, as a chart and as the list of those that are not clear.

import { chart, mark, TONES } from "./chart.js";
import { h } from "./dom.js";
import { number, plural, stamp, words } from "./format.js";
import { getAll } from "./session.js";
import {
  badge,
  card,
  disclosure,
  empty,
  field,
  go,
  heading,
  href,
  more,
  select,
  stats,
  table,
} from "./ui.js";

const AMOUNTS = [250, 1000, 5000];
const LISTED = 20;

/** Every number in a measurement, by its dotted path. */
function metrics(value, path = "", found = new Map()) {
  const amount =
    typeof value === "number" ? value : JSON.isRawJSON?.(value) ? Number(value.rawJSON) : null;
  if (amount !== null) {
    if (Number.isFinite(amount)) found.set(path, { amount });
  } else if (value && typeof value === "object" && "value" in value && path) {
    const inner = metrics(value.value, path).get(path);
    if (inner) found.set(path, { ...inner, unit: value.unit });
  } else if (value && typeof value === "object") {
    Object.entries(value).forEach(([name, member]) =>
      metrics(member, path ? `${path}.${name}` : name, found),
    );
  }
  return found;
}

function attention(records) {
  const odd = records.filter((record) => record.verdict !== "CLEAR");
  if (!odd.length)
    return empty("ledger", "All clear", "Every one of these readings passed its rule.");
  const fetchPage = (start) => ({
    items: odd.slice(start, start + LISTED),
    cursor: start + LISTED < odd.length ? start + LISTED : null,
  });
  const first = fetchPage(0);
  const list = table(
    "Readings that are not clear",
    [
      { title: "Time (UTC)", kind: "brief", cell: (record) => stamp(record.timestamp) },
      {
        title: "Verdict",
        kind: "brief",
        cell: (record) => badge(words(record.verdict), TONES[record.verdict]),
      },
      { title: "Rule", kind: "brief", cell: (record) => record.rule_id },
      {
        title: "Reasoning",
        kind: "wide",
        cell: (record) => disclosure(record.reasoning, record.measurement),
      },
      {
        title: "Entry",
        kind: "number",
        cell: (record) => h("a", { href: href("ledger", { to: record.seq }) }, number(record.seq)),
      },
    ],
    first.items,
  );
  return [list, more("Older readings", first.cursor, fetchPage, list.add)];
}

export async function readings(parameters) {
  const subjects = (await getAll("v1/telemetry/subjects", {}, 1000)).map((item) => item.subject);
  const lead = "Each is judged by its subject's rule when it arrives.";
  if (!subjects.length) {
    const advice = "Load a rule set, and send readings as JSON Lines or CSV.";
    return [
      heading("Readings", lead),
      empty("readings", "No readings yet", advice, "varve telemetry ingest FILE"),
    ];
  }
  const subject = parameters.get("subject") ?? subjects[0];
  const last = AMOUNTS.find((amount) => amount === Number(parameters.get("last"))) ?? AMOUNTS[1];
  const fetched = await getAll(
    "v1/verdicts",
    { subject, descending: true, page_size: Math.min(last, 1000) },
    last,
  );
  const records = fetched
    .slice(0, last)
    .map((record) => ({ ...record, numbers: metrics(record.measurement) }));
  const names = [...new Set(records.flatMap((record) => [...record.numbers.keys()]))];
  const metric = names.find((name) => name === parameters.get("metric")) ?? names[0];
  const points = records
    .filter((record) => record.numbers.has(metric))
    .map((record) => ({
      ...record,
      ...record.numbers.get(metric),
      time: Date.parse(record.timestamp),
    }))
    .reverse();

  const picker = (label, id, options, chosen) =>
    field(
      label,
      select(id, options, chosen, (value) =>
        go("readings", { subject, metric, last, [id]: value }),
      ),
    );
  const count = (test) => number(records.filter((record) => test(record.verdict)).length);
  const verdicts = [...new Set(points.map((point) => point.verdict))]
    .filter((verdict) => verdict !== "CLEAR")
    .sort();
  const legend = h(
    "div.legend",
    {},
    verdicts.map((verdict) => h("span", {}, mark(verdict), words(verdict))),
  );
  return [
    heading(
      "Readings",
      lead,
      picker("Subject", "subject", [...new Set([...subjects, subject])], subject),
      names.length > 1 && picker("Metric", "metric", names, metric),
      picker(
        "Last",
        "last",
        AMOUNTS.map((amount) => [amount, plural(amount, "reading")]),
        last,
      ),
    ),
    stats({
      Clear: count((verdict) => verdict === "CLEAR"),
      Flagged: count((verdict) => verdict === "FLAG"),
      "For a person to decide": count((verdict) => verdict === "DISCRETIONARY"),
      "Stale or unmapped": count((verdict) => verdict.startsWith("NULL")),
    }),
    points.length
      ? card(
          points[0].unit ? `${metric} (${points[0].unit})` : metric,
          legend,
          chart(metric, points),
        )
      : card(null, null, empty("readings", "Nothing to draw", "These readings hold no numbers.")),
    card("Not clear", null, attention(records)),
  ];
}
