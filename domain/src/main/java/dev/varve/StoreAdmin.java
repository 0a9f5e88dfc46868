package dev.varve;

import dev.varve.backup.Finding;
import dev.varve.backup.Transfer;
import dev.varve.backup.internal.BackupExporter;
import dev.varve.backup.internal.BackupImporter;
import dev.varve.backup.internal.StoreMover;
import dev.varve.backup.internal.TransferMeter;
import dev.varve.backup.internal.WriteFences;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.internal.EmbeddedEngine;
import dev.varve.internal.StoreCheckRunner;
import dev.varve.internal.StoreFormat;
import dev.varve.internal.StoreUrlResolver;
import dev.varve.ledger.Checkpoint;
import dev.varve.ledger.LedgerKey;
import dev.varve.ledger.internal.LedgerIntegrityCheck;
import dev.varve.ports.Observer;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.records.spi.ValueConverters;
import dev.varve.storage.spi.TenantNames;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Backs a store up, restores it, moves it and checks it, on any backend and beside a running
 * service. Unlike {@link Varve}, it can open a store that an import or a copy has left unfinished,
 * in order to resume that work.
 *
 * <p>A mistyped URL opens a new store. So all operations except {@link #importFrom} throw {@code
 * invalid_argument} on a store that has never been used.
 *
 * <pre>{@code
 * try (StoreAdmin old = StoreAdmin.open("sqlite:shop.db");
 *     StoreAdmin next = StoreAdmin.open("postgresql://varve@db/shop")) {
 *   old.only("acme").copyTo(next, false);
 * }
 * }</pre>
 */
public final class StoreAdmin implements AutoCloseable {
  private final EmbeddedEngine engine;
  private final @Nullable Partition tenant;
  private final LongConsumer progress;

  private StoreAdmin(EmbeddedEngine engine, @Nullable Partition tenant, LongConsumer progress) {
    this.engine = engine;
    this.tenant = tenant;
    this.progress = progress;
  }

  /** Opens the store at a URL, as {@link Varve#open} takes it. */
  public static StoreAdmin open(String url) {
    return open(StoreUrlResolver.open(url), Time.system());
  }

  /** Uses a store that is already open. Closing the result closes the store. */
  public static StoreAdmin open(Store store, Time time) {
    return new StoreAdmin(
        new EmbeddedEngine(
            store, time, Randomness.system(), Observer.NONE, null, ValueConverters.NONE),
        null,
        done -> {});
  }

  /** The same store, with every call narrowed to one tenant. Closing either closes both. */
  public StoreAdmin only(String name) {
    return new StoreAdmin(engine, TenantNames.partition(name), progress);
  }

  /**
   * The same store, with progress reported to {@code listener}: the bytes transferred, or the items
   * checked, in each step.
   */
  public StoreAdmin reporting(LongConsumer listener) {
    return new StoreAdmin(engine, tenant, listener);
  }

  /** Streams a backup that holds a consistent snapshot of each tenant. Writers are not blocked. */
  public Transfer exportTo(OutputStream out) {
    StoreFormat.requireUsed(engine, "export the store");
    TransferMeter meter = new TransferMeter(progress);
    BackupExporter.run(engine.backupStore(), tenant, out, meter);
    return meter;
  }

  /**
   * Reads a backup to its end, and throws {@code invalid_argument} if it is truncated or damaged.
   */
  public static Transfer verifyBackup(InputStream in) {
    TransferMeter meter = new TransferMeter(done -> {});
    new BackupImporter(in, meter).verify();
    return meter;
  }

  /**
   * Restores a backup: that of a whole store into an empty store, or that of one tenant into a
   * store that lacks the tenant. After a failure none of the imported data can be used, and
   * importing again starts over.
   *
   * @throws dev.varve.error.VarveException {@code already_exists} if the target store or tenant is
   *     not empty, {@code invalid_argument} if the backup is truncated or damaged
   */
  public Transfer importFrom(InputStream in) {
    TransferMeter meter = new TransferMeter(progress);
    BackupImporter backup = new BackupImporter(in, meter);
    if (tenant != null && !tenant.equals(backup.tenant())) {
      throw Errors.invalid(
          "import only tenant " + tenant.name(),
          "the backup is not of that tenant alone",
          "Import it whole into a scratch store, and copy the tenant from there");
    }
    if (backup.tenant() != null) {
      StoreFormat.prepare(engine);
    }
    return inManyCommits(
        "the import",
        () -> {
          backup.into(engine.backupStore());
          return meter;
        });
  }

  /**
   * Moves to another store, and compares every key on both sides. The source keeps its data and
   * stays readable, and refuses writes from shortly before the end until {@link #unfence}. After a
   * failure, calling it again resumes. After a success, calling it again does nothing, and returns
   * no keys.
   *
   * @param replace whether to overwrite what the target holds
   * @throws dev.varve.error.VarveException {@code already_exists} if the target is not empty
   */
  public Transfer copyTo(StoreAdmin target, boolean replace) {
    StoreFormat.requireUsed(engine, "copy the store");
    TransferMeter meter = new TransferMeter(progress);
    StoreMover move =
        new StoreMover(engine.backupStore(), target.engine.backupStore(), replace, meter);
    if (tenant != null) {
      StoreFormat.prepare(target.engine);
    }
    return inManyCommits(
        "the copy",
        () -> {
          if (tenant == null) {
            move.store();
          } else {
            move.tenant(tenant);
          }
          return meter;
        });
  }

  /**
   * Lets the source of a copy accept writes again, and returns the number of tenants reopened. A
   * tenant that was copied by itself is reopened only through {@link #only}.
   */
  public long unfence() {
    StoreFormat.requireUsed(engine, "unfence the store");
    return inManyCommits("unfencing", () -> WriteFences.lift(engine.backupStore(), tenant));
  }

  /**
   * Reports a store failure as partly applied: some commits may have succeeded, and the source may
   * be left fenced.
   */
  private static <T> T inManyCommits(String what, Supplier<T> work) {
    try {
      return work.get();
    } catch (VarveException failure) {
      throw failure.getCause() instanceof StoreException
          ? Errors.partlyApplied(what, failure)
          : failure;
    }
  }

  /**
   * Checks every ledger, history, row, index and verdict, and holds the rows, histories, rule sets,
   * trusted keys and settings to the ledger. Damage is a finding, not an exception.
   *
   * @return how many things it checked, by kind. Kinds that start with {@code uncovered_} count
   *     what it could not compare with the ledger, such as rows whose entries have expired.
   */
  public Map<String, Long> check(Consumer<Finding> findings) {
    return check(List.of(), List.of(), findings);
  }

  /**
   * As {@link #check(Consumer)}, and also holds each checkpoint's ledger to that checkpoint.
   *
   * @param trusted the keys that may have signed the checkpoints. Do not take them from the store.
   * @throws dev.varve.error.VarveException {@code invalid_argument} if the check is narrowed to a
   *     tenant and a checkpoint is of another
   */
  public Map<String, Long> check(
      Collection<Checkpoint> checkpoints,
      Collection<LedgerKey> trusted,
      Consumer<Finding> findings) {
    StoreFormat.requireUsed(engine, "check the store");
    for (Checkpoint checkpoint : checkpoints) {
      if (tenant != null && !LedgerIntegrityCheck.isOf(checkpoint, tenant.name())) {
        throw Errors.invalid(
            "check only tenant " + tenant.name(),
            "a checkpoint is of another ledger, " + Errors.quote(checkpoint.origin()),
            "Leave that checkpoint out, or check the whole store");
      }
    }
    return new StoreCheckRunner(engine, findings, progress)
        .holdingTo(checkpoints, trusted)
        .run(tenant);
  }

  @Override
  public void close() {
    engine.close();
  }
}
