package dev.varve.commit.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerUpdate;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.storage.internal.TenantReader;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads from and commits to one tenant on behalf of one actor. Code above the ledger gets this
 * handle and never the store, so it cannot reach another tenant.
 */
public final class TenantHandle implements LedgerAccess {
  private static final int MAX_KEY_BYTES = 255;

  private final Partition partition;
  private final LedgerActor actor;
  private final TenantReader reader;
  private final GroupCommitter committer;
  private final Time time;
  private final @Nullable Hash idempotencyKey;
  private final Runnable onWrite;

  public TenantHandle(
      Partition partition, LedgerActor actor, Store store, GroupCommitter committer, Time time) {
    this(
        partition,
        actor,
        new TenantReader(store, time, partition),
        committer,
        time,
        null,
        () -> {});
  }

  private TenantHandle(
      Partition partition,
      LedgerActor actor,
      TenantReader reader,
      GroupCommitter committer,
      Time time,
      @Nullable Hash idempotencyKey,
      Runnable onWrite) {
    this.partition = partition;
    this.actor = actor;
    this.reader = reader;
    this.committer = committer;
    this.time = time;
    this.idempotencyKey = idempotencyKey;
    this.onWrite = onWrite;
  }

  /** A handle whose {@link #commitOnce} takes effect once for this key. */
  public TenantHandle withIdempotencyKey(String key) {
    if (key.isEmpty() || Utf8.length(key) > MAX_KEY_BYTES) {
      throw Errors.invalid(
          "use the idempotency key", "a key has 1 to " + MAX_KEY_BYTES + " bytes", "Use a UUID");
    }
    return new TenantHandle(
        partition, actor, reader, committer, time, Hash.of(Utf8.wellFormed(key)), onWrite);
  }

  /** A handle that calls the listener after each of its commits that wrote anything. */
  public TenantHandle notifying(Runnable listener) {
    return new TenantHandle(partition, actor, reader, committer, time, idempotencyKey, listener);
  }

  public boolean hasIdempotencyKey() {
    return idempotencyKey != null;
  }

  @Override
  public String name() {
    return partition.name();
  }

  @Override
  public Time time() {
    return time;
  }

  @Override
  public TenantReader reader() {
    return reader;
  }

  @Override
  public <T> T updateLedger(Function<LedgerUpdate, T> work) {
    // The system partition is no tenant, so it need not exist as one.
    TenantChange.PartitionScope scope =
        partition.equals(Partition.SYSTEM)
            ? TenantChange.PartitionScope.SYSTEM
            : TenantChange.PartitionScope.TENANT;
    return commit(TenantChange.withScope(scope, work::apply));
  }

  @Override
  public <T> T inSeveralCommits(String what, Function<LedgerAccess, T> work) {
    return new MultiCommitOperation(this, what).run(work::apply);
  }

  /** See {@link GroupCommitter#commit(Partition, LedgerActor, TenantChange)}. */
  public <T> T commit(TenantChange<T> change) {
    return committer.commit(partition, actor, change, onWrite);
  }

  /**
   * See {@link GroupCommitter#commitInEach}. Only the system partition's handle may write across
   * tenants.
   */
  public <T> List<T> commitInEach(List<Partition> tenants, TenantChange<T> change) {
    if (!partition.equals(Partition.SYSTEM)) {
      throw new IllegalStateException("A tenant's handle is confined to its own partition");
    }
    return committer.commitInEach(tenants, actor, change);
  }

  /**
   * Commits the change that a caller asked for. If this handle has an idempotency key that was used
   * before, returns the earlier result instead.
   *
   * @param request encodes the request, to detect a key that is reused for a different request
   */
  public <T> T commitOnce(
      Supplier<ByteWriter> request, ReceiptCodec<T> receipt, TenantChange<T> change) {
    if (idempotencyKey == null) {
      return commit(change);
    }
    return commit(
        new IdempotentChange<>(
            idempotencyKey, Hash.of(request.get().toBytes()), receipt, change, time.now()));
  }

  /** The result that {@link #commitOnce} gave this request under this handle's key, if it has. */
  public <T> Optional<T> findReceipt(ByteWriter request, ReceiptCodec<T> receipt) {
    Hash asked = Hash.of(request.toBytes());
    return storedReceipt().filter(in -> in.hash().equals(asked)).map(receipt::read);
  }

  /** Like {@link #findReceipt}, but throws if the key was used for a different request. */
  public <T> Optional<T> findOwnReceipt(ByteWriter request, ReceiptCodec<T> receipt) {
    Hash asked = Hash.of(request.toBytes());
    return storedReceipt().map(in -> receipt.read(IdempotentChange.requireSame(asked, in)));
  }

  private Optional<ByteReader> storedReceipt() {
    Hash key = idempotencyKey;
    return key == null
        ? Optional.empty()
        : readDurable(view -> Optional.ofNullable(IdempotentChange.find(view, key, time.now())));
  }
}
