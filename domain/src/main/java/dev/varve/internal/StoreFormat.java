package dev.varve.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.StoreLoader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.spi.TenantNames;

/**
 * Checks a store's format version, and initialises a new store with the first version and the
 * default tenant.
 */
public final class StoreFormat {

  private StoreFormat() {}

  public static void prepare(EmbeddedEngine engine) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    if (stored == null) {
      stored =
          engine
              .handle(TenantNames.DEFAULT, LedgerActor.SYSTEM)
              .commit(
                  TenantChange.withScope(TenantChange.PartitionScope.SYSTEM, StoreFormat::setUp));
    }
    requireUsable(stored, "open the store");
  }

  /**
   * Throws if the store has never been used, and does not initialise it. A mistyped URL opens a new
   * store, on which an export or a check would seem to succeed.
   */
  public static void requireUsed(EmbeddedEngine engine, String what) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    if (stored != null) {
      requireUsable(stored, "open the store");
    }
    if (StoreLoader.isNew(engine.backupStore())) {
      throw Errors.invalid(
          what,
          "it does not exist, or has never been used",
          spelling ->
              "Check the store's URL and its ?prefix="
                  + (spelling == OptionSpelling.COMMAND_LINE
                      ? ", or " + CallerOption.HOME.flag()
                      : ""));
    }
    if (stored == null) {
      prepare(engine);
    }
  }

  /** Checks an open store again, since an import or a copy may have begun to overwrite it. */
  static void recheck(EmbeddedEngine engine) {
    Bytes stored = engine.system().reader().get(Keyspace.FORMAT);
    requireUsable(stored == null ? Bytes.EMPTY : stored, "use the store");
  }

  private static void requireUsable(Bytes stored, String what) {

    String version = new String(stored.array(), UTF_8);
    if (version.equals(StoreLoader.UNFINISHED)) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE,
          what,
          "an import or a copy into it has not finished",
          "Let that end, or run it again");
    }
    if (!version.matches("\\d{1,9}")) {
      throw Errors.corrupt(what, "its format version is damaged");
    }
    long number = Long.parseLong(version);
    if (number < FormatVersion.FIRST || number > FormatVersion.NEWEST) {
      throw Errors.cannot(
          ErrorCode.UNAVAILABLE, what, FormatVersion.unknown(number), "Upgrade Varve");
    }
  }

  private static Bytes setUp(CommitContext commit) {
    Bytes stored = commit.system().get(Keyspace.FORMAT);
    if (stored == null) {
      stored = FormatVersion.encode(FormatVersion.FIRST);
      commit.system().put(Keyspace.FORMAT, stored.array());
      StoredTenants.create(commit, created -> {});
    }
    return stored;
  }
}
