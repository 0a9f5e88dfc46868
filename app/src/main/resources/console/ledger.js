// A ledger, newest first, with its filters and the button that verifies it.

import { h, put } from "./dom.js";
import { actor, number, plural, stamp, text, words } from "./format.js";
import { get, post } from "./session.js";
import {
  badge,
  card,
  disclosure,
  empty,
  filterForm,
  filterInput,
  heading,
  icon,
  more,
  problem,
  skippingEmpty,
  table,
} from "./ui.js";

const PAGE = 50;

function summary(payload) {
  if (Array.isArray(payload.tables) && payload.tables.every((each) => each.put)) {
    const counts = (each) => [
      each.put.length && `${number(each.put.length)} put`,
      each.deleted.length && `${number(each.deleted.length)} deleted`,
    ];
    return payload.tables
      .map((each) => `${each.table}: ${counts(each).filter(Boolean).join(", ")}`)
      .join("; ");
  }
  const settings = Object.entries(payload.settings ?? {}).map(
    ([name, change]) => `${name} = ${change.to ?? "none"}`,
  );
  const known = [
    payload.tenant,
    payload.table,
    payload.generation && `generation ${payload.generation}`,
    payload.tenants?.join(", "),
    payload.subject,
    payload.verdict,
    payload.note,
    ...settings,
  ];
  const members = Object.keys(payload).filter((member) => member !== "on_behalf_of");
  return known.filter(Boolean).map(text).join(" · ") || members.join(", ");
}

function details(entry) {
  const payload = JSON.parse(entry.payload_json);
  return disclosure(summary(payload), { ...entry, payload_json: undefined, payload });
}

function verdict(result) {
  const title = result.intact ? "The ledger is intact" : "The ledger is broken";
  const why = result.intact
    ? `${plural(result.verified, "entry", "entries")} verified.`
    : result.problem;
  const warnings = (result.warnings ?? []).map((warning) => h("small", {}, warning));
  return h(
    `div.notice.${result.intact ? "good" : "bad"}`,
    {},
    icon(result.intact ? "ledger" : "alert"),
    h("div", {}, h("b", {}, title), h("small", {}, why), warnings),
  );
}

function author(entry) {
  const endUser = JSON.parse(entry.payload_json).on_behalf_of;
  const claim = endUser && h("small.lead", {}, `claims to act for ${actor(endUser)}`);
  return [actor(entry.actor_did), claim];
}

const COLUMNS = [
  { title: "Entry", kind: "number", cell: (entry) => number(entry.seq) },
  { title: "Time (UTC)", kind: "brief", cell: (entry) => stamp(entry.event_at * 1000) },
  {
    title: "Event",
    kind: "brief",
    cell: (entry) =>
      badge(
        words(entry.event_type),
        /^(TABLE|TENANT|RULE|FLEET)/.test(entry.event_type) ? "accent" : "plain",
      ),
  },
  { title: "By", cell: author },
  { title: "Details", kind: "wide", cell: details },
];

function filters(name, parameters, size, types) {
  const time = { type: "datetime-local" };
  return filterForm(
    name,
    "Filter",
    filterInput("Event", "type", parameters, { list: "types" }),
    h("datalist", { id: "types" }, [...types].map((value) => h("option", { value }))),
    filterInput("By", "actor", parameters),
    filterInput("Table", "table", parameters),
    filterInput("Since (UTC)", "since", parameters, time),
    filterInput("Until (UTC)", "until", parameters, time),
    filterInput("Up to entry", "to", parameters, { type: "number", min: 1, placeholder: size }),
  );
}

async function page(name, path, title, lead, parameters) {
  const { size } = await get(path, { page_size: 1 });
  const given = (parameter, suffix = "") =>
    parameters.get(parameter) ? parameters.get(parameter) + suffix : null;
  const conditions = {
    type: given("type"),
    actor: given("actor"),
    table: given("table"),
    since: given("since", ":00Z"),
    until: given("until", ":59Z"),
    to: given("to"),
  };
  const fetchPage = skippingEmpty((cursor) =>
    get(path, { ...conditions, desc: true, page_size: PAGE, cursor }),
  );
  const types = new Set();
  const listing = ({ items, cursor }) => {
    if (!items.length && !cursor) {
      return empty("ledger", "No entry matches", "Remove a filter to see more.");
    }
    items.forEach((entry) => types.add(words(entry.event_type)));
    const list = table(title, COLUMNS, items);
    return [list, more("Older entries", cursor, fetchPage, list.add)];
  };
  const found = await fetchPage().then(listing, problem);
  const answer = h("div", { role: "status" });
  const onclick = async () => {
    put(answer, h("div.notice", {}, icon("pending"), "Checking every entry…"));
    put(answer, await post(`${path}/verify`).then(verdict, problem));
  };
  const verify = h("button.primary", { id: "verify", onclick }, icon("ledger"), "Verify");
  return [
    heading(title, `${plural(size, "entry", "entries")}. ${lead}`, verify),
    answer,
    card(null, null, filters(name, parameters, size, types), found),
  ];
}

export const ledger = (parameters) =>
  page("ledger", "v1/ledger", "Ledger", "Every change, chained to the one before it.", parameters);
export const audit = (parameters) =>
  page(
    "audit",
    "v1/admin/ledger",
    "Admin ledger",
    "What operators have done to tenants.",
    parameters,
  );
