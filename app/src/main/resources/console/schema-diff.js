// Two snapshots as one listing, with what left in red and what came in green.

import { h } from "./dom.js";

const columnLine = (column) => [
  column.type,
  column.not_null && "not null",
  "default" in column && `default ${JSON.stringify(column.default)}`,
  column.default_sql && `default ${column.default_sql}`,
  column.generated_sql && `as ${column.generated_sql}`,
];

const indexLine = (index) => [
  index.unique && "unique",
  `(${[...index.columns, ...(index.expressions ?? [])].join(", ")})`,
  index.where_sql && `where ${index.where_sql}`,
];

const named = (items = [], line) =>
  items.map((item) => [item.name, line(item).filter(Boolean).join(" ")]);

/** Each part of a schema as lines of a name and a definition. */
const PARTS = {
  Columns: (schema) => named(schema.columns, columnLine),
  Indexes: (schema) => named(schema.indexes, indexLine),
  Constraints: (schema) => [
    ...(schema.primary_key.length ? [["primary key", `(${schema.primary_key.join(", ")})`]] : []),
    ...(schema.checks ?? []).map((sql) => ["check", sql]),
    ...(schema.foreign_keys ?? []).map((sql) => ["foreign key", sql]),
  ],
};

function lines(before, after) {
  const set = (all) => new Set(all.map((line) => JSON.stringify(line)));
  const [old, current] = [set(before), set(after)];
  const marked = [
    ...before
      .filter((line) => !current.has(JSON.stringify(line)))
      .map((line) => ["del", "−", ...line]),
    ...after.map((line) => [
      ...(old.has(JSON.stringify(line)) ? ["div", ""] : ["ins", "+"]),
      ...line,
    ]),
  ];
  return marked
    .sort((one, other) => one[2].localeCompare(other[2], "en"))
    .map(([tag, sign, name, definition]) =>
      h(`${tag}.line`, {}, h("span", {}, sign), h("b", {}, name), h("span", {}, definition)),
    );
}

export function schemaDiff(before, after) {
  const part = ([title, of]) => {
    const listed = lines(of(before), of(after));
    return listed.length > 0 && [h("h3", {}, title), listed];
  };
  return h("div.diff", {}, Object.entries(PARTS).map(part));
}
