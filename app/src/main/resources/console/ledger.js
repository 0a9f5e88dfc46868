// A ledger, newest first, and the button that verifies it.

import { h, put } from "./dom.js";
import { actor, number, plural, stamp, text, words } from "./format.js";
import { get, getAll, post } from "./session.js";
import { badge, card, disclosure, field, go, heading, icon, more, problem, table } from "./ui.js";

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
  return known.filter(Boolean).map(text).join(" · ") || Object.keys(payload).join(", ");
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

async function page(name, path, title, lead, parameters) {
  const { size } = await get(path, { page_size: 1 });
  // The cursor is the last entry to show. A short page means that those before it have expired.
  const fetchPage = async (last) => {
    const items = await getAll(path, { from: Math.max(last - PAGE + 1, 1), to: last });
    return { items: items.reverse(), cursor: items.length === PAGE ? last - PAGE : null };
  };
  const first = await fetchPage(Math.min(Number(parameters.get("to")) || size, size));
  const list = table(
    title,
    [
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
      { title: "By", cell: (entry) => actor(entry.actor_did) },
      { title: "Details", kind: "wide", cell: details },
    ],
    first.items,
  );
  const answer = h("div", { role: "status" });
  const onclick = async () => {
    put(answer, h("div.notice", {}, icon("pending"), "Checking every entry…"));
    put(answer, await post(`${path}/verify`).then(verdict, problem));
  };
  const onchange = (event) => go(name, { to: event.target.value || null });
  const jump = h("input", {
    id: "to",
    type: "number",
    min: 1,
    max: size,
    placeholder: size,
    value: parameters.get("to"),
    onchange,
  });
  const verify = h("button.primary", { id: "verify", onclick }, icon("ledger"), "Verify");
  return [
    heading(
      title,
      `${plural(size, "entry", "entries")}. ${lead}`,
      field("Up to entry", jump),
      verify,
    ),
    answer,
    card(null, null, list, more("Older entries", first.cursor, fetchPage, list.add)),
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
