// Numbers, sizes and times as people read them. Times are UTC, as everywhere in Varve.

export const number = (value) => value.toLocaleString("en-US");
export const plural = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;
export const words = (constant) => constant.toLowerCase().replaceAll("_", " ");
export const stamp = (time) =>
  new Date(time)
    .toISOString()
    .replace("T", " ")
    .replace(/\.\d+Z/, "");
export const text = (value) => (typeof value === "string" ? value : JSON.stringify(value));

export function size(bytes) {
  const step = Math.min(Math.floor(Math.log2(Math.max(bytes, 1)) / 10), 4);
  const amount = bytes / 1024 ** step;
  return `${step && amount < 100 ? amount.toFixed(1) : Math.round(amount)} ${["B", "KiB", "MiB", "GiB", "TiB"][step]}`;
}

const UNITS = { year: 31_557_600, month: 2_629_800, day: 86_400, hour: 3_600, minute: 60 };

export function relative(time) {
  const seconds = (new Date(time) - Date.now()) / 1000;
  const unit = Object.keys(UNITS).find((name) => Math.abs(seconds) >= UNITS[name]);
  if (!unit) return "just now";
  return new Intl.RelativeTimeFormat("en").format(Math.trunc(seconds / UNITS[unit]), unit);
}

/** The name that a ledger's DID stands for. */
export const actor = (did) => {
  try {
    return did.startsWith("did:varve:") ? decodeURIComponent(did.slice(10)) : did;
  } catch {
    return did;
  }
};
