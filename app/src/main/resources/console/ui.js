// The parts that pages are made of.

import { h, put, svg } from "./dom.js";
import { relative, stamp } from "./format.js";
import { query } from "./session.js";

export const href = (page, parameters = {}) => `#/${page}${query(parameters)}`;
export const go = (page, parameters) => (location.hash = href(page, parameters));

const ICONS = {
  tables: "M3 5.5h14v10H3zM3 9h14M8 9v6.5",
  pending: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM10 6.5V10l2.5 1.5",
  readings: "M2.5 11h3l2-6 4 10 2-5h4",
  ledger: "M10 2.5 4 5v4.5c0 3.7 2.4 6.4 6 8 3.6-1.6 6-4.3 6-8V5zM7.5 10l1.8 1.8 3.2-3.6",
  fleet: "M10 3 2.5 7 10 11l7.5-4zM2.5 10.2 10 14.2l7.5-4M2.5 13.4l7.5 4 7.5-4",
  tenants: "M4 17V4h8v13M12 8h4v9M2.5 17h15M7 7.5h2M7 10.5h2M7 13.5h2",
  audit: "M5 3h10v14H5zM8 7h4M8 10h4M8 13h2",
  theme: "M16.5 11.5A6.7 6.7 0 0 1 8.5 3.5a6.7 6.7 0 1 0 8 8z",
  leave: "M8 4H4v12h4M13 7l3 3-3 3M16 10H8",
  key: "M7 9.5a3.5 3.5 0 1 0 0 7 3.5 3.5 0 0 0 0-7zM9.5 10.5 16 4M13.5 6.5l2 2",
  alert: "M10 3 2.5 16.5h15zM10 8.5v3.5M10 14.2v.1",
};

export const icon = (name) =>
  svg("svg.icon", { viewBox: "0 0 20 20", "aria-hidden": "true" }, svg("path", { d: ICONS[name] }));

export const badge = (label, tone = "plain") => h(`span.badge.${tone}`, {}, label);

export const when = (time) =>
  h(
    "time",
    { datetime: new Date(time).toISOString(), title: `${stamp(time)} UTC` },
    relative(time),
  );

/** Gives each value one of the layers' colours, in the order that they are first asked for. */
export function palette() {
  const seen = new Map();
  return (value) => {
    if (!seen.has(value)) seen.set(value, `var(--layer-${seen.size % 6})`);
    return seen.get(value);
  };
}

export const fingerprint = (value, colour) =>
  h("code.fingerprint", {}, colour && h("i.swatch", { "--colour": colour }), value);

export const heading = (title, lead, ...actions) =>
  h(
    "header.heading",
    {},
    h("div", {}, h("h1", { tabindex: -1 }, title), h("p.lead", {}, lead)),
    h("div.actions", {}, actions),
  );

export const card = (title, aside, ...content) =>
  h(
    "section.card",
    {},
    title && h("header", {}, h("h2", {}, title), h("div.actions", {}, aside)),
    content,
  );

export const stats = (entries) =>
  h(
    "dl.stats",
    {},
    Object.entries(entries).map(([name, value]) =>
      h("div.card", {}, h("dt", {}, name), h("dd", {}, value)),
    ),
  );

export const empty = (symbol, title, advice, command) =>
  h(
    "div.empty",
    {},
    icon(symbol),
    h("h2", {}, title),
    h("p", {}, advice),
    command && h("pre", {}, command),
  );

export const problem = (error) =>
  h(
    "div.notice.bad",
    { role: "alert" },
    icon("alert"),
    h("div", {}, error.message, error.request_id && h("small", {}, `Request ${error.request_id}`)),
  );

export const field = (label, control) => h("label.field", {}, h("span", {}, label), control);

/** Options are values, or pairs of a value and its label. */
export function select(id, options, chosen, onchange = () => {}) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  return h(
    "select",
    { id, onchange: (event) => onchange(event.target.value) },
    pairs.map(([value, label]) =>
      h("option", { value, selected: String(value) === String(chosen) }, label),
    ),
  );
}

/**
 * A column is {title, cell(item), kind, sort}. The table's add(items) appends rows. If a column's
 * kind is "wide", a narrow screen shows each row as a block, with a title beside each value.
 */
export function table(label, columns, items = []) {
  const cell = (tag, column) => (column.kind ? `${tag}.${column.kind}` : tag);
  const body = h("tbody");
  const titles = columns.map((column) =>
    h(cell("th", column), { scope: "col", "aria-sort": column.sort }, column.title),
  );
  const node = h(
    columns.some((column) => column.kind === "wide") ? "div.scroll.stacked" : "div.scroll",
    { tabindex: 0, role: "region", "aria-label": label },
    h("table", {}, h("thead", {}, h("tr", {}, titles)), body),
  );
  node.add = (more) =>
    more.forEach((item) =>
      body.append(
        h(
          "tr",
          {},
          columns.map((column) =>
            h(cell("td", column), { "data-title": column.title }, h("div", {}, column.cell(item))),
          ),
        ),
      ),
    );
  node.add(items);
  return node;
}

const MAX_EMPTY_PAGES = 64;

/** A search may answer with empty pages. This reads on until it has an item, up to a limit. */
export const skippingEmpty = (fetchPage) => async (cursor) => {
  let page = await fetchPage(cursor);
  for (let i = 0; i < MAX_EMPTY_PAGES && !page.items.length && page.cursor; i++) {
    page = await fetchPage(page.cursor);
  }
  return page;
};

/** A form that puts its named inputs into the page's address. */
export function filterForm(page, label, ...fields) {
  const onsubmit = (event) => {
    event.preventDefault();
    go(page, Object.fromEntries([...new FormData(event.target)].filter(([, value]) => value)));
  };
  return h("form.toolbar.filters", { onsubmit }, fields, h("button", { id: "apply" }, label));
}

/** An input of a filterForm, which starts with the value that the address has. */
export const filterInput = (label, name, parameters, attributes = {}) =>
  field(
    label,
    h("input", { id: name, name, autocomplete: "off", value: parameters.get(name), ...attributes }),
  );

/** A button that fetches the page after `cursor` and gives its items to `add`, while there is one. */
export function more(label, cursor, fetchPage, add) {
  const trouble = h("div");
  const footer = h("footer.more", { hidden: !cursor });
  let busy = false;
  const onclick = async () => {
    if (busy) return;
    busy = true;
    try {
      const page = await fetchPage(cursor);
      cursor = page.cursor;
      add(page.items);
      put(trouble);
      footer.hidden = !cursor;
    } catch (error) {
      put(trouble, problem(error));
    }
    busy = false;
  };
  return put(footer, trouble, h("button", { onclick }, label));
}

/** A summary that opens to JSON, which is laid out only then. */
export function disclosure(summary, value) {
  const content = h("pre");
  const ontoggle = () => put(content, JSON.stringify(value, null, 2));
  return h("details", { ontoggle }, h("summary", {}, summary), content);
}

export const meter = (label, share, tone = "plain") =>
  h(
    `div.meter.${tone}`,
    { role: "img", "aria-label": label, "--share": `${Math.min(share, 1) * 100}%` },
    h("i"),
  );
