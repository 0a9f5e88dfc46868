// Verifies a ledger export without Varve, by the rules in docs/ledger.md.
// Usage: node verify-ledger.mjs EXPORT CHECKPOINT PUBLIC_KEY
import assert from "node:assert";
import { createHash, createPublicKey, verify } from "node:crypto";
import { readFileSync } from "node:fs";

const [lines, note, keyText] = process.argv.slice(2).map((file) => readFileSync(file, "utf8").trim());
const base64 = (text) => Buffer.from(text, "base64");
const hash = (...parts) => createHash("sha256").update(Buffer.concat(parts.map((p) => Buffer.from(p)))).digest();
const node = (left, right) => hash([1], left, right);

const [origin, size, root, , signed] = note.split("\n");
const x = base64(keyText.split("+").slice(2).join("+")).subarray(1).toString("base64url");
const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
const signature = base64(signed.split(" ")[2]).subarray(4);
assert(verify(null, Buffer.from(`${origin}\n${size}\n${root}\n`), key, signature), "bad signature");

const entries = lines.split("\n").map((line) => JSON.parse(line));
const first = entries[0];
const peaks = first.seq === 1 ? [] : first.tree_before.map(base64);
assert(peaks.length === (first.seq - 1).toString(2).replaceAll("0", "").length, "bad tree_before");
let [seq, previous] = [first.seq, first.seq === 1 ? "0".repeat(64) : first.prev_audit_hash];
let [startExplained, rootMatches] = [first.seq === 1, false];
for (const e of entries) {
  assert(e.seq === seq++ && e.prev_audit_hash === previous, `the chain breaks at entry ${e.seq}`);
  const bytes = [e.audit_id, e.tenant_id, e.event_at, e.actor_did, e.event_type, e.payload_json].join("\x1f");
  previous = hash(bytes).toString("hex");
  peaks.push(hash([0], bytes));
  for (let n = e.seq; n % 2 === 0; n /= 2) peaks.push(node(...peaks.splice(-2)));
  if (e.seq === Number(size)) rootMatches = peaks.reduceRight((r, l) => node(l, r)).equals(base64(root));
  if (e.seq <= Number(size) && e.event_type === "LEDGER_EXPIRED") {
    const { through, last_hash } = JSON.parse(e.payload_json);
    startExplained ||= through === first.seq - 1 && last_hash === first.prev_audit_hash;
  }
}
assert(rootMatches, "the entries do not give the checkpoint's root");
assert(startExplained, "the first entries are missing, and did not expire");
console.log(`${origin}: entries ${first.seq} to ${size} are sound`);
