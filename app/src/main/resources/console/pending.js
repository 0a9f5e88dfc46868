// Events that wait for a schema, and why.

import { h } from "./dom.js";
import { number, plural } from "./format.js";
import { get, getAll } from "./session.js";
import {
  badge,
  card,
  disclosure,
  empty,
  field,
  go,
  heading,
  more,
  select,
  stats,
  table,
  when,
} from "./ui.js";

function reason(line) {
  const [, kind, detail] = line.match(/^([a-z_]+):? ?(.*)/s) ?? [null, "reason", line];
  return h(
    "div.reason",
    {},
    badge(kind.replaceAll("_", " "), /missing|mismatch|required/.test(kind) ? "warn" : "plain"),
    h("span", {}, detail),
  );
}

export async function pending(parameters) {
  const queues = await getAll("v1/pending");
  const top = heading(
    "Pending events",
    "Parked until their table can take them, and then replayed in order.",
  );
  if (!queues.length) {
    const advice =
      "An event that needs a table or column that is not here yet is kept, and shows on this page.";
    return [top, empty("pending", "Nothing is waiting", advice, "varve event apply FILE")];
  }
  const only = parameters.get("table") || null;
  const fetchPage = (cursor) => get("v1/pending/events", { table: only, cursor });
  const page = await fetchPage();
  const list = table(
    "Pending events",
    [
      { title: "Event", cell: (event) => disclosure(event.id, event.event) },
      { title: "Table", cell: (event) => event.table },
      { title: "Why it waits", kind: "wide", cell: (event) => event.reasons.map(reason) },
      { title: "Tries", kind: "number", cell: (event) => number(event.tries) },
      {
        title: "Parked",
        kind: "brief",
        cell: (event) => [when(event.parked_at), " ", event.expired && badge("expired", "bad")],
      },
    ],
    page.items,
  );
  const sum = (member) => number(queues.reduce((total, queue) => total + queue[member], 0));
  const oldest = Math.min(...queues.map((queue) => Date.parse(queue.oldest)));
  const options = [
    ["", "All tables"],
    ...queues.map((queue) => [queue.table, `${queue.table} (${number(queue.pending)})`]),
  ];
  const long = queues.filter((queue) => queue.over_threshold).length;
  const picker = field(
    "Table",
    select("table", options, only, (value) => go("pending", { table: value })),
  );
  return [
    top,
    stats({
      Waiting: sum("pending"),
      Tables: number(queues.length),
      Expired: sum("expired"),
      Oldest: when(oldest),
    }),
    card(
      "Queue",
      [long > 0 && badge(`${plural(long, "table")} past the alert threshold`, "bad"), picker],
      list,
      more("More events", page.cursor, fetchPage, list.add),
    ),
  ];
}
