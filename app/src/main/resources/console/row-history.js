// One row's versions, with the values that each one changed.

import { h } from "./dom.js";
import { text } from "./format.js";
import { get, tablePath } from "./session.js";
import { tableHeading } from "./tables.js";
import { badge, card, empty, field, go, href, more, problem, table, when } from "./ui.js";

const TONES = { insert: "good", update: "plain", delete: "bad" };
const LONG = 300;

/** The link from a row to its history. */
export function historyLink(schema, row) {
  const key = keyColumns(schema).map((column) => text(row[column]));
  return h("a", { href: href("history", { table: schema.name, key }) }, "History");
}

const keyColumns = (schema) => (schema.primary_key.length ? schema.primary_key : ["_rowid"]);

function shown(value) {
  if (value == null) return h("span.null", {}, "null");
  const whole = text(value);
  return whole.length > LONG ? h("span", { title: whole }, `${whole.slice(0, LONG)}…`) : whole;
}

function values({ type, row, before }) {
  const cell = ([column, value]) => {
    const changed = Object.hasOwn(before, column);
    const old = changed && h("del", {}, shown(before[column]));
    const now = row && h(changed || type === "insert" ? "ins" : "span", {}, shown(value));
    return h("div", {}, h("dt", {}, column), h("dd", {}, old, old && now && " → ", now));
  };
  return h("dl.version", {}, Object.entries(row ?? before).map(cell));
}

const COLUMNS = [
  { title: "Entry", kind: "number", cell: (version) => String(version.seq) },
  { title: "When", cell: (version) => when(version.at) },
  {
    title: "Actor",
    cell: ({ actor, on_behalf_of }) => [actor, on_behalf_of && h("small", {}, ` for ${on_behalf_of}`)],
  },
  { title: "Change", cell: (version) => badge(version.type, TONES[version.type]) },
  { title: "Values", kind: "wide", cell: values },
];

/** A deleted row is not among the rows, so its key can be typed. */
function keyForm(schema, key) {
  const inputs = keyColumns(schema).map((_, i) =>
    h("input", { id: `key-${i}`, autocomplete: "off", value: key[i] }),
  );
  const onsubmit = (event) => {
    event.preventDefault();
    go("history", { table: schema.name, key: inputs.map((input) => input.value) });
  };
  const fields = keyColumns(schema).map((column, i) => field(column, inputs[i]));
  return h("form.toolbar", { onsubmit }, fields, h("button", {}, "Show history"));
}

export async function rowHistory(parameters) {
  const name = parameters.get("table") ?? "";
  const key = parameters.getAll("key");
  const info = await get(tablePath(name));
  const fetchPage = (cursor) => get(`${tablePath(name)}/versions`, { key, cursor });
  const listing = (page) => {
    if (!page.items.length) {
      return empty("audit", "No versions", "The row was never written, was erased, or its versions have expired.");
    }
    const list = table("Versions", COLUMNS, page.items);
    return [list, more("Later versions", page.cursor, fetchPage, list.add)];
  };
  const found = key.length
    ? await fetchPage().then(listing, problem)
    : empty("audit", "Choose a row", "Type its key, or follow a History link among the rows.");
  return [tableHeading(name, "history", info), card(null, null, keyForm(info.schema, key), found)];
}
