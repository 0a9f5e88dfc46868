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

/**
 * Checks a store's format version, and initialises a new store with that version and the default
 * tenant.
 */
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
    requireUsable(stored, "open the store");
  }

  /**
   * Throws if the store has never been used, and does not initialise it. A mistyped URL opens a new
   * store, on which an export or a check would seem to succeed.
   */
  static void requireUsed(Engine engine, String what) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    if (stored != null) {
      requireUsable(stored, "open the store");
    }
    if (Arrival.isNew(engine.site())) {
      throw Errors.invalid(
          what,
          "it does not exist, or has never been used",
          "Check the store's URL and its ?prefix=, or --home");
    }
    if (stored == null) {
      prepare(engine);
    }
  }

  /** Checks an open store again, since an import or a copy may have begun to overwrite it. */
  static void recheck(Engine engine) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    requireUsable(stored == null ? Bytes.EMPTY : stored, "use the store");
  }

  private static void requireUsable(Bytes stored, String what) {
    // Plain digits, so that any release can read any other's number.
    String version = new String(stored.array(), UTF_8);
    if (version.equals(Arrival.UNFINISHED)) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          what,
          "an import or a copy into it has not finished",
          "Let that end, or run it again");
    }
    if (!version.matches("\\d{1,9}")) {
      throw Errors.corrupt(what, "its format version is damaged");
    }
    if (Long.parseLong(version) != VERSION) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          what,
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
