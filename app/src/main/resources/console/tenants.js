// Every tenant's usage against its quotas, and a search by name.

import { h } from "./dom.js";
import { number, size } from "./format.js";
import { get } from "./session.js";
import {
  badge,
  card,
  empty,
  filterForm,
  filterInput,
  heading,
  meter,
  more,
  skippingEmpty,
  table,
  when,
} from "./ui.js";

function against(used, quota, show) {
  if (quota === undefined) return show(used);
  const share = Number(quota) ? used / quota : 1;
  const tone = share >= 1 ? "bad" : share >= 0.8 ? "warn" : "plain";
  return [
    show(used),
    h("span.lead", {}, ` of ${show(Number(quota))}`),
    meter(`${Math.round(share * 100)}% of the quota`, share, tone),
  ];
}

export async function tenants(parameters) {
  const search = parameters.get("search") || null;
  const fetchPage = skippingEmpty((cursor) => get("v1/admin/tenants", { search, cursor }));
  const page = await fetchPage();
  const top = heading("Tenants", "What each holds, against its quotas.");
  if (!page.items.length && !search)
    return [
      top,
      empty("tenants", "No tenants", "Create the first one.", "varve tenant create NAME"),
    ];
  const rate = ({ settings }) => settings.max_requests_per_second;
  const list = table(
    "Tenants",
    [
      { title: "Tenant", cell: (each) => h("span.name", {}, each.tenant) },
      {
        title: "Stored",
        kind: "brief",
        cell: (each) => against(each.usage.stored_bytes, each.settings.max_stored_bytes, size),
      },
      {
        title: "Tables",
        kind: "brief",
        cell: (each) => against(each.usage.tables, each.settings.max_tables, number),
      },
      { title: "Rows", kind: "number", cell: (each) => number(each.usage.rows) },
      { title: "Readings", kind: "number", cell: (each) => number(each.usage.readings) },
      {
        title: "Pending",
        kind: "number",
        cell: ({ usage }) =>
          usage.pending_events ? badge(number(usage.pending_events), "warn") : "0",
      },
      {
        title: "Requests a second",
        kind: "number",
        cell: (each) => (rate(each) ? number(Number(rate(each))) : h("span.lead", {}, "any")),
      },
      {
        title: "Created",
        cell: (each) => [when(each.created_at), h("span.lead", {}, ` by ${each.created_by}`)],
      },
    ],
    page.items,
  );
  const found =
    page.items.length || page.cursor
      ? [list, more("More tenants", page.cursor, fetchPage, list.add)]
      : empty("tenants", "No tenant matches", "Search for a shorter part of the name.");
  const form = filterForm("tenants", "Search", filterInput("Name contains", "search", parameters));
  return [top, card(null, null, form, found)];
}
