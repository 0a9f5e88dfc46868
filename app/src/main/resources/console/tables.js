// A tenant's tables, and the top of the pages about one of them.

import { h } from "./dom.js";
import { number, plural } from "./format.js";
import { get } from "./session.js";
import { badge, card, empty, fingerprint, heading, href, more, table } from "./ui.js";

const state = (item) =>
  item.backfilled_rows == null
    ? badge("ready", "good")
    : badge(`backfilling · ${plural(item.backfilled_rows, "row")}`, "warn");

export async function tables() {
  const fetchPage = (cursor) => get("v1/tables", { cursor });
  const page = await fetchPage();
  const top = heading("Tables", "Each keeps the history of its schema.");
  if (!page.items.length && !page.cursor) {
    const advice = "Declare one from a schema file, or import a database with its migrations.";
    return [
      top,
      empty("tables", "No tables yet", advice, "varve catalog ensure examples/clients.json"),
    ];
  }
  const list = table(
    "Tables",
    [
      {
        title: "Table",
        cell: (item) => h("a.name", { href: href("timeline", { table: item.table }) }, item.table),
      },
      { title: "Generation", kind: "number", cell: (item) => number(item.generation) },
      { title: "Fingerprint", cell: (item) => fingerprint(item.fingerprint) },
      { title: "State", cell: state },
      {
        title: "Data",
        kind: "brief",
        cell: (item) => h("a", { href: href("rows", { table: item.table }) }, "Browse rows"),
      },
    ],
    page.items,
  );
  return [top, card(null, null, list, more("More tables", page.cursor, fetchPage, list.add))];
}

export function tableHeading(name, current, info) {
  const tab = (page, label) =>
    h(
      "a",
      { href: href(page, { table: name }), "aria-current": page === current && "page" },
      label,
    );
  const lead = info
    ? [`Generation ${number(info.generation)}`, fingerprint(info.fingerprint), state(info)]
    : ["This table was dropped. Its history remains."];
  return [
    h("a.crumb", { href: href("tables") }, "Tables"),
    heading(name, h("span.facts", {}, lead)),
    h(
      "nav.tabs",
      { "aria-label": "Table" },
      tab("timeline", "Timeline"),
      info && tab("rows", "Rows"),
      info?.schema.audit === "versions" && tab("history", "Row history"),
    ),
  ];
}
