// The frame, and which page the address names. All that a page shows follows from its address.

import { h, put } from "./dom.js";
import { fleet } from "./fleet.js";
import { audit, ledger } from "./ledger.js";
import { pending } from "./pending.js";
import { readings } from "./readings.js";
import { rowHistory } from "./row-history.js";
import { rows } from "./rows.js";
import { bearer, signIn, signOut } from "./session.js";
import { signInPage } from "./sign-in.js";
import { tables } from "./tables.js";
import { tenants } from "./tenants.js";
import { timeline } from "./timeline.js";
import { empty, heading, href, icon, problem } from "./ui.js";

const PAGES = new Map([
  ["tables", { role: "tenant", title: "Tables", show: tables }],
  ["timeline", { role: "tenant", under: "tables", show: timeline }],
  ["rows", { role: "tenant", under: "tables", show: rows }],
  ["history", { role: "tenant", under: "tables", show: rowHistory }],
  ["pending", { role: "tenant", title: "Pending events", show: pending }],
  ["readings", { role: "tenant", title: "Readings", show: readings }],
  ["ledger", { role: "tenant", title: "Ledger", show: ledger }],
  ["fleet", { role: "admin", title: "Fleet", show: fleet }],
  ["tenants", { role: "admin", title: "Tenants", show: tenants }],
  ["audit", { role: "admin", title: "Admin ledger", show: audit }],
]);

const side = h("aside.side");
const main = h("main");
let turn = 0;
let shown = null;

function section(role, label, current) {
  const links = [...PAGES].filter(([, page]) => page.role === role && page.title);
  return h(
    "nav",
    { "aria-label": label },
    h("h2", {}, label, role === "tenant" && bearer(role) && h("b", {}, bearer(role).tenant)),
    bearer(role)
      ? links.map(([name, page]) =>
          h(
            "a",
            { href: href(name), "aria-current": name === current && "page" },
            icon(name),
            page.title,
          ),
        )
      : h("a", { href: href(links[0][0]) }, icon("key"), "Add a token"),
  );
}

function switchTheme() {
  const root = document.documentElement;
  const dark = root.dataset.theme
    ? root.dataset.theme === "dark"
    : matchMedia("(prefers-color-scheme: dark)").matches;
  root.dataset.theme = dark ? "light" : "dark";
  localStorage.setItem("varve.theme", root.dataset.theme);
}

function leave() {
  signOut();
  route();
}

function frame(current, role) {
  put(
    side,
    h("button.skip", { onclick: () => main.querySelector("h1")?.focus() }, "Skip to the page"),
    h("a.brand", { href: "#/" }, h("img", { src: "console/logo.svg", alt: "" }), "Varve"),
    section("tenant", "Tenant", current),
    section("admin", "Operator", current),
    h(
      "footer",
      {},
      h("span", {}, bearer(role).actor),
      h(
        "button.quiet",
        { onclick: switchTheme, title: "Light or dark", "aria-label": "Light or dark" },
        icon("theme"),
      ),
      h(
        "button.quiet",
        { onclick: leave, title: "Sign out", "aria-label": "Sign out" },
        icon("leave"),
      ),
    ),
  );
  if (!main.isConnected) put(document.body, h("div.frame", {}, side, main));
}

/** A link may carry tokens after the #, which no server sees. They leave the address at once. */
async function takeTokens() {
  const [address, ...tokens] = location.hash.split(/[#&]token=/);
  if (!tokens.length) return null;
  history.replaceState(null, "", address || "#/");
  try {
    for (const token of tokens) await signIn(token);
    return null;
  } catch (error) {
    return error;
  }
}

async function route(trouble) {
  const mine = ++turn;
  document.body.setAttribute("aria-busy", "true");
  const refused = await takeTokens();
  const [, given, parameters] = location.hash.match(/^#\/([^?]*)\??(.*)/) ?? [];
  const name = given || (bearer("admin") && !bearer("tenant") ? "fleet" : "tables");
  const page = PAGES.get(name) ?? { role: bearer("tenant") ? "tenant" : "admin", show: lost };
  if (refused || !bearer(page.role)) {
    shown = null;
    put(document.body, signInPage(page.role, refused ?? trouble, route));
    document.querySelector("input").focus();
  } else {
    frame(page.under ?? name, page.role);
    const content = await page
      .show(new URLSearchParams(parameters))
      .catch((error) => [
        heading(page.title ?? "Table", "This page could not be loaded."),
        problem(error),
      ]);
    if (mine !== turn) return;
    const focused = document.activeElement?.id;
    put(main, content);
    const again = shown === name && focused && document.getElementById(focused);
    if (!again) scrollTo(0, 0);
    (again || main.querySelector("h1")).focus({ preventScroll: true });
    shown = name;
  }
  document.title = `${document.querySelector("h1").textContent} · Varve`;
  document.body.setAttribute("aria-busy", "false");
}

const lost = async () => [
  heading("Not found", "The console has no such page."),
  empty("alert", "Nothing here", "Pick a page from the menu."),
];

const theme = localStorage.getItem("varve.theme");
if (theme) document.documentElement.dataset.theme = theme;
addEventListener("hashchange", () => route());
addEventListener("signedout", (event) => route(event.detail));
route();
