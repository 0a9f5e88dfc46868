// A table's generations, newest on top, and the difference between any two.

import { h, put } from "./dom.js";
import { plural, stamp } from "./format.js";
import { schemaDiff } from "./schema-diff.js";
import { get, tablePath } from "./session.js";
import { tableHeading } from "./tables.js";
import {
  badge,
  card,
  field,
  fingerprint,
  go,
  href,
  more,
  palette,
  problem,
  select,
  when,
} from "./ui.js";

const TONES = { safe: "good", checked: "warn", breaking: "bad" };

/** Who wrote an imported migration, and when. The entry's own time is that of the import. */
const authored = ({ authored_at, authored_by }) =>
  ["Written", authored_at && `${stamp(authored_at)} UTC`, authored_by && `by ${authored_by}`]
    .filter(Boolean)
    .join(" ");

async function snapshot(path, generation) {
  const page = await get(`${path}/history`, {
    since_generation: generation - 1,
    page_size: 2,
    with_snapshot: true,
  });
  const entry = page.items.find((item) => item.generation === generation);
  if (!entry)
    throw new Error(
      `Cannot show generation ${generation}: it is not in the history. Pick another.`,
    );
  const bytes = Uint8Array.from(atob(entry.snapshot), (letter) => letter.charCodeAt(0));
  return JSON.parse(new TextDecoder().decode(bytes));
}

async function difference(path, from, to) {
  const [before, after, { changes }] = await Promise.all([
    snapshot(path, from),
    snapshot(path, to),
    from === to ? { changes: [] } : get(`${path}/diff`, { from, to }),
  ]);
  const lines = changes.map((change) =>
    h("li", {}, badge(change.safety, TONES[change.safety]), h("span", {}, change.description)),
  );
  const nothing =
    from === to ? `The schema of generation ${to}.` : "These two generations have the same schema.";
  return [
    h("ul.changes", {}, lines.length ? lines : h("li.lead", {}, nothing)),
    schemaDiff(before, after),
  ];
}

export async function timeline(parameters) {
  const name = parameters.get("table") ?? "";
  const path = tablePath(name);
  const fetchPage = (cursor) => get(`${path}/history`, { descending: true, cursor });
  const dropped = (error) => (error.code === "not_found" ? null : Promise.reject(error));
  const [info, page] = await Promise.all([get(path).catch(dropped), fetchPage()]);
  const entries = [...page.items];
  let cursor = page.cursor;
  const to = Number(parameters.get("to") ?? entries[0].generation);
  const wanted = Number(parameters.get("from") ?? to - 1);
  while (cursor && entries.at(-1).generation > Math.min(wanted, to)) {
    const older = await fetchPage(cursor);
    entries.push(...older.items);
    cursor = older.cursor;
  }
  const from = Math.max(wanted, entries.at(-1).generation);

  const colour = palette();
  const layer = (entry) =>
    h(
      "li",
      { "--colour": colour(entry.fingerprint) },
      h(
        "a",
        {
          id: `generation-${entry.generation}`,
          href: href("timeline", { table: name, to: entry.generation }),
          "aria-current": entry.generation === to && "true",
        },
        h(
          "div.title",
          {},
          h("b", {}, `Generation ${entry.generation}`),
          entry.generation === info?.generation && badge("current", "accent"),
          entry.rollback_of && badge(`rollback to ${entry.rollback_of}`, "warn"),
          entry.generation === from && from !== to && badge("base"),
          when(entry.migrated_at),
        ),
        entry.note && h("p", {}, entry.note),
        (entry.authored_at || entry.authored_by) && h("p.lead", {}, authored(entry)),
        h(
          "div.facts",
          { title: `${stamp(entry.migrated_at)} UTC` },
          h("span", {}, entry.migrated_by),
          fingerprint(entry.fingerprint),
        ),
      ),
    );
  const layers = h("ol.layers");
  const pickers = h("div.actions");
  const add = (items) => {
    items.forEach((entry) => layers.append(layer(entry)));
    const numbers = [...layers.children].map((_, place) => entries[0].generation - place);
    const options = numbers.map((generation) => [generation, `Generation ${generation}`]);
    put(
      pickers,
      field(
        "From",
        select("from", options, from, (value) => go("timeline", { table: name, from: value, to })),
      ),
      field(
        "To",
        select("to", options, to, (value) => go("timeline", { table: name, from, to: value })),
      ),
    );
  };
  add(entries);

  const count = h("span.lead", {}, plural(entries[0].generation, "generation"));
  return [
    tableHeading(name, "timeline", info),
    h(
      "div.split",
      {},
      card("History", count, layers, more("Older generations", cursor, fetchPage, add)),
      card("Changes", pickers, await difference(path, from, to).catch(problem)),
    ),
  ];
}
