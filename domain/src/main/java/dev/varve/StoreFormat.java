package dev.varve;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.Arrival;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Actor;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantNames;

/** The version of what a store holds, and what a new store starts with. */
final class StoreFormat {
  static final long VERSION = 1;

  private StoreFormat() {}

  static void prepare(Engine engine) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    if (stored == null) {
      stored =
          engine
              .handle(TenantNames.DEFAULT, Actor.SYSTEM)
              .commit(Change.reaching(Change.Reach.NEW_TENANT, StoreFormat::setUp));
    }
    // Plain digits, so that any release can read any other's number.
    String version = new String(stored.array(), UTF_8);
    if (version.equals(Arrival.UNFINISHED)) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "open the store",
          "an import or a copy into it has not finished",
          "Let that end, or run it again");
    }
    if (!version.matches("\\d{1,9}")) {
      throw Errors.corrupt("open the store", "its format version is damaged");
    }
    if (Long.parseLong(version) != VERSION) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          "open the store",
          "it has format version " + version + ", and this Varve reads version " + VERSION,
          "Upgrade Varve");
    }
  }

  private static Bytes setUp(Commit commit) {
    Bytes stored = commit.system().get(Keyspace.FORMAT);
    if (stored == null) {
      stored = Bytes.wrap(Long.toString(VERSION).getBytes(UTF_8));
      commit.system().put(Keyspace.FORMAT, stored.array());
      StoredTenants.create(commit);
    }
    return stored;
  }
}
