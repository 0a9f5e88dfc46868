// A table's rows, with filters and an order.

import { h, put } from "./dom.js";
import { text } from "./format.js";
import { historyLink } from "./row-history.js";
import { get, post, tablePath } from "./session.js";
import { tableHeading } from "./tables.js";
import { card, disclosure, empty, field, go, href, more, problem, select, table } from "./ui.js";

const TESTS = {
  eq: "=",
  ne: "≠",
  lt: "<",
  lte: "≤",
  gt: ">",
  gte: "≥",
  prefix: "starts with",
  is_null: "is null",
  not_null: "is not null",
};
const takesValue = (test) => !test.endsWith("null");
const LONG = 120;

function condition({ column, test, value }) {
  if (takesValue(test)) return { [test]: [column, value] };
  return test === "is_null" ? { is_null: column } : { not: { is_null: column } };
}

function cell(value) {
  if (value == null) return h("span.null", {}, "null");
  const shown = text(value);
  return shown.length > LONG ? disclosure(`${shown.slice(0, LONG)}…`, value) : shown;
}

/** Saves the file that `fetchFile` gives, and shows a failure in `trouble`. */
function downloadButton(fileName, fetchFile, trouble) {
  const onclick = async () => {
    button.disabled = true;
    try {
      const url = URL.createObjectURL(await fetchFile());
      h("a", { href: url, download: fileName }).click();
      setTimeout(() => URL.revokeObjectURL(url), 60_000);
      put(trouble);
    } catch (error) {
      put(trouble, problem(error));
    }
    button.disabled = false;
  };
  const button = h("button", { id: "download", type: "button", onclick }, "Download CSV");
  return button;
}

function filterBar(columns, filters, address, download) {
  const column = select(
    "column",
    columns.map((each) => each.name),
  );
  const value = h("input", { id: "value", autocomplete: "off" });
  const test = select(
    "test",
    Object.entries(TESTS),
    "eq",
    (chosen) => (value.disabled = !takesValue(chosen)),
  );
  const onsubmit = (event) => {
    event.preventDefault();
    go(
      "rows",
      address([...filters, { column: column.value, test: test.value, value: value.value }]),
    );
  };
  const chip = (filter) =>
    h(
      "a.chip",
      {
        href: href("rows", address(filters.filter((other) => other !== filter))),
        title: "Remove this filter",
      },
      `${filter.column} ${TESTS[filter.test]} ${takesValue(filter.test) ? filter.value : ""}`,
      h("span", { "aria-hidden": "true" }, "×"),
    );
  const controls = [field("Column", column), field("Test", test), field("Value", value)];
  return h(
    "form.toolbar",
    { onsubmit },
    controls,
    h("button", {}, "Add filter"),
    filters.map(chip),
    download,
  );
}

export async function rows(parameters) {
  const name = parameters.get("table") ?? "";
  const info = await get(tablePath(name));
  const [tests, values] = [parameters.getAll("test"), parameters.getAll("value")];
  const filters = parameters
    .getAll("column")
    .map((column, i) => ({ column, test: tests[i] ?? "eq", value: values[i] ?? "" }));
  const order = { order: parameters.get("order"), desc: parameters.get("desc") };
  const address = (kept, by = order) => ({
    table: name,
    ...Object.fromEntries(
      ["column", "test", "value"].map((part) => [part, kept.map((filter) => filter[part])]),
    ),
    ...by,
  });
  const path = `${tablePath(name)}/query`;
  const query = {
    where: filters.length ? { and: filters.map(condition) } : undefined,
    order_by: order.order ? [{ column: order.order, desc: Boolean(order.desc) }] : undefined,
  };
  const fetchPage = (cursor) => post(path, { ...query, page_size: 50, cursor });

  const column = ({ name: title, type }, place) => {
    const sort = order.order === title && (order.desc ? "descending" : "ascending");
    const next = href(
      "rows",
      address(filters, { order: title, desc: sort === "ascending" ? 1 : null }),
    );
    const note = info.schema.primary_key.includes(title) ? `${type} · key` : type;
    return {
      title: [h("a", { id: `order-${place}`, href: next }, title), h("small", {}, note)],
      kind: /^(u?int|float|decimal)/.test(type) ? "number" : "value",
      sort,
      cell: (row) => cell(row[title]),
    };
  };
  const listing = (page) => {
    if (!page.items.length && !page.cursor) {
      return filters.length
        ? empty("tables", "No row matches", "Remove a filter to see more.")
        : empty(
            "tables",
            "No rows yet",
            "Write some from a CSV or JSON file.",
            "varve record put --table TABLE FILE",
          );
    }
    const columns = info.schema.columns.map(column);
    if (info.schema.audit === "versions") {
      columns.push({ title: "Past", cell: (row) => historyLink(info.schema, row) });
    }
    const list = table("Rows", columns, page.items);
    return [
      list,
      more(filters.length ? "Look further" : "More rows", page.cursor, fetchPage, list.add),
    ];
  };
  const found = await fetchPage().then(listing, problem);
  const trouble = h("div");
  const download = downloadButton(`${name}.csv`, () => post(`${path}?format=csv`, query), trouble);
  return [
    tableHeading(name, "rows", info),
    card(null, null, filterBar(info.schema.columns, filters, address, download), trouble, found),
  ];
}
