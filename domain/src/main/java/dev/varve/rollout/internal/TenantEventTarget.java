package dev.varve.rollout.internal;

import dev.varve.catalog.internal.TableStateReader;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.Observer;
import dev.varve.records.internal.LaterWrites;
import dev.varve.records.internal.RowChanges;
import dev.varve.rollout.EventResult;
import dev.varve.rollout.spi.EventPolicy;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.tenancy.internal.TenantSettings;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A tenant as the target of events, during one read snapshot or one commit. */
final class TenantEventTarget implements EventTarget, QueueStorage {
  /**
   * A commit takes no more work past this size, so that even with one more event of the largest
   * size it stays well within the store's limits.
   */
  private static final long FULL_BYTES = VarveLimits.MIB;

  private static final Duration FULL_TIME = Duration.ofMillis(500);

  private final LedgerAccess tenant;
  private final TableStateReader tables;
  private final TenantView view;
  private final @Nullable CommitContext commit;
  private final EventPolicy policy;
  private final long started;
  private final Map<String, Optional<TargetTable>> found = new HashMap<>();
  private long bytes;

  private TenantEventTarget(
      LedgerAccess tenant,
      TableStateReader tables,
      TenantView view,
      @Nullable CommitContext commit) {
    this.tenant = tenant;
    this.tables = tables;
    this.view = view;
    this.commit = commit;
    view.getAll(List.of(Keyspace.HEAD, Keyspace.SETTINGS));
    view.requireTenant();
    policy = EventPolicy.of(TenantSettings.read(view));
    started = tenant.time().nanos();
  }

  static TargetAccess access(TenantHandle tenant, TableStateReader tables) {
    return new TargetAccess() {
      @Override
      public <T> T read(Function<EventTarget, T> work) {
        return TenantEventTarget.read(tenant, tables, work);
      }

      @Override
      public <T> T write(List<TypedKey> wanted, Function<EventTarget, T> work) {
        return TenantEventTarget.write(tenant, tables, wanted, work::apply);
      }

      @Override
      public String name() {
        return tenant.name();
      }
    };
  }

  static <T> T read(LedgerAccess tenant, TableStateReader tables, Function<EventTarget, T> work) {
    return tenant.read(view -> work.apply(new TenantEventTarget(tenant, tables, view, null)));
  }

  static TenantEventTarget during(
      LedgerAccess tenant, TableStateReader tables, CommitContext commit) {
    return new TenantEventTarget(tenant, tables, commit.keys(), commit);
  }

  static <T> T write(
      TenantHandle tenant,
      TableStateReader tables,
      List<TypedKey> wanted,
      Function<TenantEventTarget, T> work) {
    return tenant.commit(
        new TenantChange<T>() {
          @Override
          public T apply(CommitContext commit) {
            return work.apply(during(tenant, tables, commit));
          }

          @Override
          public List<TypedKey> prefetch() {
            return wanted;
          }
        });
  }

  CommitContext commit() {
    return Objects.requireNonNull(commit, "This transaction only reads");
  }

  /** Counts toward {@link #isFull}. */
  void countBytes(long more) {
    bytes += more;
  }

  void report(EventResult result) {
    commit().report(Observer.Activity.EVENT, result.outcome().name().toLowerCase(Locale.ROOT), 1);
  }

  @Override
  public QueueStorage queueStorage() {
    return this;
  }

  @Override
  public EventPolicy policy() {
    return policy;
  }

  @Override
  public Instant now() {
    return (commit == null ? tenant.time().now() : commit.now()).truncatedTo(ChronoUnit.MICROS);
  }

  @Override
  public @Nullable TargetTable table(String name) {
    return found.computeIfAbsent(name, this::find).orElse(null);
  }

  private Optional<TargetTable> find(String name) {
    try {
      return Optional.of(
          new TenantTargetTable(this, new RowChanges(view, tables, name), view, tables));
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.NOT_FOUND) {
        throw failure;
      }
      return Optional.empty();
    }
  }

  @Override
  public boolean hasSeen(String id) {
    return view.get(Keyspace.seen(Hash.of(id))) != null;
  }

  @Override
  public void markSeen(String id) {
    put(Keyspace.seen(Hash.of(id)), new byte[0]);
  }

  @Override
  public boolean forgetLaterWrites(String table) {
    return LaterWrites.sweep(commit().keys(), table);
  }

  @Override
  public boolean isFull() {
    return bytes > FULL_BYTES || tenant.time().nanos() - started > FULL_TIME.toNanos();
  }

  @Override
  public void record(EventType type, Map<String, ?> payload) {
    Map<String, Object> recorded = new HashMap<>(payload);
    if (payload.get("table") instanceof String table
        && isPrivate(table)
        && recorded.remove("ids") instanceof List<?> ids) {
      recorded.put("count", ids.size());
    }
    commit().record(type, recorded);
  }

  /**
   * Whether the ledger must not hold the ids of this table's events, which senders often make from
   * keys.
   */
  boolean isPrivate(String name) {
    return table(name) instanceof TenantTargetTable table && table.hidesKeys();
  }

  @Override
  public @Nullable Bytes get(TypedKey typedKey) {
    return view.get(typedKey);
  }

  @Override
  public ScanPage scan(KeySpan span, int maxItems) {
    return view.scan(span, false, maxItems, PageSize.BYTES);
  }

  @Override
  public void put(TypedKey typedKey, byte[] value) {
    countBytes(typedKey.key().length() + value.length);
    commit().keys().put(typedKey, value);
  }

  @Override
  public void delete(TypedKey typedKey) {
    countBytes(typedKey.key().length());
    commit().keys().delete(typedKey);
  }
}
