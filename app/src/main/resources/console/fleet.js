// Which tenants have which schema of each table, and the rollouts and backfills in progress.

import { h, put } from "./dom.js";
import { number, plural, words } from "./format.js";
import { get } from "./session.js";
import {
  badge,
  card,
  empty,
  fingerprint,
  heading,
  meter,
  palette,
  problem,
  stats,
  table,
  when,
} from "./ui.js";

const named = (group) =>
  group.examples.join(", ") + (group.tenants > group.examples.length ? ", …" : "");

function spread(item) {
  const colour = palette();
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

const TONES = { running: "accent", paused: "warn", stopped: "bad", finished: "good" };
const REFRESH_MILLIS = 2000;

function timeLeft(seconds) {
  if (seconds < 120) return plural(seconds, "second");
  return seconds < 7200
    ? plural(Math.round(seconds / 60), "minute")
    : plural(Math.round(seconds / 3600), "hour");
}

function progress(item) {
  const running = item.state === "running";
  const wave = item.wave ? `wave ${item.wave} of ${item.waves.length}` : "at the canaries";
  return [
    `${number(item.visited)} of ${plural(item.tenants, "tenant")}`,
    item.failed && `${number(item.failed)} failed`,
    item.stale && `${number(item.stale)} kept a newer schema`,
    item.state !== "finished" && wave,
    item.seconds_left !== null && `about ${timeLeft(item.seconds_left)} left`,
    running && !item.workers && "waiting for a server",
    item.new_tenants && "new tenants get this table",
  ]
    .filter(Boolean)
    .join(" · ");
}

const failure = (group) =>
  h(
    "li",
    {},
    h("b", {}, `${words(group.cause)}: ${plural(group.tenants, "tenant")}`),
    h("span.lead", {}, ` (${named(group)})`),
    h("p.lead", {}, group.detail),
  );

function rollout(item) {
  const tone = item.state === "finished" && item.failed ? "bad" : TONES[item.state];
  const share = item.tenants ? item.visited / item.tenants : 1;
  return h(
    "div.rollout",
    {},
    h("h3", {}, item.table, fingerprint(item.fingerprint), badge(item.state, tone)),
    meter(`${Math.floor(share * 100)}% of the tenants visited`, share, tone),
    h("p", {}, progress(item)),
    h("p.lead", {}, "Started ", when(item.started_at), ` by ${item.started_by}`),
    h("ul", {}, item.failures.map(failure)),
  );
}

/** Unfinished rollouts come first. The card follows them for as long as it is on the page. */
function rollouts(first) {
  const list = h("div");
  const show = (items) => {
    const open = items.filter((item) => item.state !== "finished");
    put(list, [...new Set([...open, ...items])].map(rollout));
    if (open.length) setTimeout(refresh, REFRESH_MILLIS);
  };
  const refresh = async () => {
    if (!list.isConnected) return;
    try {
      show((await get("v1/admin/rollouts")).items);
    } catch (error) {
      put(list, problem(error));
      setTimeout(refresh, REFRESH_MILLIS);
    }
  };
  show(first);
  return card("Rollouts", null, list);
}

export async function fleet() {
  const [all, { items }] = await Promise.all([get("v1/admin/fleet"), get("v1/admin/rollouts")]);
  const top = heading("Fleet", "Tenants by the fingerprint of each table.");
  if (!all.tables.length && !items.length) {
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
    items.length > 0 && rollouts(items),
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
