// Tokens and calls. A tab holds at most one tenant's token and one admin's, and forgets both when
// it closes.

const KEY = "varve.tokens";
const held = JSON.parse(sessionStorage.getItem(KEY) ?? "{}");

/** The token's description from /v1/token, for the role "tenant" or "admin". */
export const bearer = (role) => held[role];

export async function signIn(token) {
  if (!/^[\w.-]+$/.test(token))
    throw new Error("That is not a token. Paste all of it, and nothing else.");
  const described = await send(token, "GET", "v1/token");
  const role = described.tenant === null ? "admin" : "tenant";
  held[role] = { ...described, token };
  sessionStorage.setItem(KEY, JSON.stringify(held));
  return role;
}

export function signOut(roles = ["tenant", "admin"]) {
  roles.forEach((role) => delete held[role]);
  sessionStorage.setItem(KEY, JSON.stringify(held));
}

/** Keeps the digits of a number that a double would round, where the browser can. */
const exactly = (key, value, context) =>
  typeof value === "number" && context && String(value) !== context.source
    ? JSON.rawJSON(context.source)
    : value;

async function send(token, method, path, body) {
  const response = await fetch(path, {
    method,
    headers: { Authorization: `Bearer ${token}`, "Content-Type": "application/json" },
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new Error("Cannot reach the service. Check that it is running.");
  });
  if (response.ok && response.headers.get("Content-Type")?.startsWith("text/csv")) {
    return response.blob().catch(() => {
      throw new Error("Cannot finish the download: the connection broke. Try again.");
    });
  }
  if (!response.headers.get("Content-Type")?.includes("json")) {
    throw new Error(`Cannot read the answer: its status is ${response.status}. Try again.`);
  }
  const answer = JSON.parse(await response.text(), exactly);
  if (!response.ok) throw Object.assign(new Error(answer.detail), answer);
  return answer;
}

async function call(method, path, body) {
  const role = path.startsWith("v1/admin/") ? "admin" : "tenant";
  try {
    return await send(held[role]?.token, method, path, body);
  } catch (error) {
    if (error.code === "unauthenticated") {
      signOut([role]);
      dispatchEvent(new CustomEvent("signedout", { detail: error }));
    }
    throw error;
  }
}

/** Parameters that are null or undefined are left out. */
export function query(parameters) {
  const pairs = Object.entries(parameters).flatMap(([name, values]) =>
    [values].flat().flatMap((value) => (value == null ? [] : [[name, value]])),
  );
  return pairs.length ? `?${new URLSearchParams(pairs)}` : "";
}

export const get = (path, parameters = {}) => call("GET", path + query(parameters));
export const post = (path, body) => call("POST", path, body);
export const tablePath = (table) => `v1/tables/${encodeURIComponent(table)}`;

/** The items of every page, until there are `most` of them. */
export async function getAll(path, parameters = {}, most = Infinity) {
  const items = [];
  let cursor = null;
  do {
    const page = await get(path, { ...parameters, cursor });
    items.push(...page.items);
    cursor = page.cursor;
  } while (cursor && items.length < most);
  return items;
}
