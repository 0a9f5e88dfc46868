// Verifies a ledger export, or the proof of a row, without Varve, by the rules in docs/ledger.md.
// Usage: node verify-ledger.mjs EXPORT|PROOF CHECKPOINT PUBLIC_KEY
import assert from "node:assert";
import { createHash, createPublicKey, verify } from "node:crypto";
import { readFileSync } from "node:fs";

const [lines, note, keyText] = process.argv.slice(2).map((file) => readFileSync(file, "utf8").trim());
const base64 = (text) => Buffer.from(text, "base64");
const hash = (...parts) => createHash("sha256").update(Buffer.concat(parts.map((p) => Buffer.from(p)))).digest();
const node = (left, right) => hash([1], left, right);
const bytesOf = (e) => [e.audit_id, e.tenant_id, e.event_at, e.actor_did, e.event_type, e.payload_json].join("\x1f");

const [origin, size, root, , signed] = note.split("\n");
const x = base64(keyText.split("+").slice(2).join("+")).subarray(1).toString("base64url");
const key = createPublicKey({ format: "jwk", key: { kty: "OKP", crv: "Ed25519", x } });
const signature = base64(signed.split(" ")[2]).subarray(4);
assert(verify(null, Buffer.from(`${origin}\n${size}\n${root}\n`), key, signature), "bad signature");

function verifyExport(entries) {
  const first = entries[0];
  const peaks = first.seq === 1 ? [] : first.tree_before.map(base64);
  assert(peaks.length === (first.seq - 1).toString(2).replaceAll("0", "").length, "bad tree_before");
  let [seq, previous] = [first.seq, first.seq === 1 ? "0".repeat(64) : first.prev_audit_hash];
  let [startExplained, rootMatches] = [first.seq === 1, false];
  for (const e of entries) {
    assert(e.seq === seq++ && e.prev_audit_hash === previous, `the chain breaks at entry ${e.seq}`);
    const bytes = bytesOf(e);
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
}

// RFC 8785, for JSON that holds no numbers.
function canonical(value) {
  if (value === null || typeof value !== "object") return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(canonical)}]`;
  return `{${Object.keys(value).sort().map((name) => `${JSON.stringify(name)}:${canonical(value[name])}`)}}`;
}

// The root that an inclusion proof leads to: RFC 9162, section 2.1.3.2.
function rootOf(leaf, index, hashes) {
  let [result, last] = [leaf, Number(size) - 1];
  assert(index <= last, "the entry is after the checkpoint");
  const climb = () => ([index, last] = [Math.floor(index / 2), Math.floor(last / 2)]);
  for (const sibling of hashes) {
    assert(last > 0, "the proof is too long");
    if (index % 2 === 1 || index === last) {
      result = node(sibling, result);
      while (index % 2 === 0 && index > 0) climb();
    } else {
      result = node(result, sibling);
    }
    climb();
  }
  assert(last === 0, "the proof is too short");
  return result;
}

function verifyRow({ row, entry, hashes }) {
  const reached = rootOf(hash([0], bytesOf(entry)), entry.seq - 1, hashes.map(base64));
  assert(reached.equals(base64(root)), "the proof does not lead to the checkpoint's root");
  assert(/^[0-9a-f]{32}$/.test(row.salt) && entry.event_type === "ROWS_WRITTEN", "not a row's proof");
  const write = { key: row.key, seq: String(entry.seq) };
  if (row.values) write.hash = hash(canonical(row.values)).toString("hex");
  const digest = hash(Buffer.from(row.salt, "hex"), canonical(write)).toString("hex");
  const table = JSON.parse(entry.payload_json).tables.find((each) => each.table === row.table);
  const listed = table?.[row.values ? "put" : "deleted"] ?? [];
  assert(listed.some((each) => each.digest === digest), "the entry did not write this row");
  const what = row.values ? `wrote ${JSON.stringify(row.values)} to` : `deleted ${JSON.stringify(row.key)} from`;
  console.log(`${origin}: entry ${entry.seq} ${what} table ${row.table}`);
}

const objects = lines.split("\n").map((line) => JSON.parse(line));
if (objects[0].type === "row") verifyRow(objects[0]);
else verifyExport(objects);
