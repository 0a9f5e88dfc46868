// Which tenants have which schema of each table, and the backfills in progress.

import { h } from "./dom.js";
import { number, plural } from "./format.js";
import { get } from "./session.js";
import { badge, card, empty, fingerprint, heading, palette, stats, table } from "./ui.js";

function spread(item) {
  const colour = palette();
  const named = (group) =>
    group.examples.join(", ") + (group.tenants > group.examples.length ? ", …" : "");
  const part = (group) =>
    h("i", { "--colour": colour(group.fingerprint), "--weight": group.tenants });
  const line = (group) =>
    h(
      "li",
      {},
      fingerprint(group.fingerprint, colour(group.fingerprint)),
      h("b", {}, plural(group.tenants, "tenant")),
      h("span.lead", {}, named(group)),
    );
  const kinds = item.fingerprints.length;
  return h(
    "div.spread",
    {},
    h(
      "h3",
      {},
      item.table,
      kinds === 1 ? badge("in step", "good") : badge(`${kinds} schemas`, "warn"),
    ),
    h("div.bar", { "aria-hidden": "true" }, item.fingerprints.map(part)),
    h("ul", {}, item.fingerprints.map(line)),
  );
}

const backfills = (items) =>
  table(
    "Backfills",
    [
      { title: "Tenant", cell: (item) => h("span.name", {}, item.tenant) },
      { title: "Table", cell: (item) => item.table },
      {
        title: "Towards",
        cell: (item) => [`Generation ${item.generation} `, fingerprint(item.fingerprint)],
      },
      { title: "Rows done", kind: "number", cell: (item) => number(item.backfilled_rows) },
    ],
    items,
  );

export async function fleet() {
  const all = await get("v1/admin/fleet");
  const top = heading("Fleet", "Tenants by the fingerprint of each table.");
  if (!all.tables.length) {
    const advice = "Once tenants have tables, this page shows who is behind.";
    return [
      top,
      empty(
        "fleet",
        "No tenant has a table yet",
        advice,
        "varve catalog ensure FILE --all-tenants",
      ),
    ];
  }
  const mixed = all.tables.filter((item) => item.fingerprints.length > 1);
  return [
    top,
    stats({
      Tenants: number(all.tenants),
      Tables: number(all.tables.length),
      "Tables out of step": number(mixed.length),
      Backfills: number(all.backfilling),
    }),
    card(
      "Backfills in progress",
      null,
      all.backfills.length
        ? backfills(all.backfills)
        : h("p.lead.aside", {}, "None. Every schema change has checked and indexed its old rows."),
    ),
    card(
      "Schemas",
      all.complete ? null : badge("some are left out", "warn"),
      [...new Set([...mixed, ...all.tables])].map(spread),
    ),
  ];
}
