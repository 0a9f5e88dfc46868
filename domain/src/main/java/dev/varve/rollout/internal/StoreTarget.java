package dev.varve.rollout.internal;

import dev.varve.catalog.internal.Tables;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Limits;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.paging.internal.PageSize;
import dev.varve.ports.Observer;
import dev.varve.records.internal.RowChanges;
import dev.varve.rollout.EventResult;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantSettings;
import dev.varve.tenancy.internal.TenantView;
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
final class StoreTarget implements Target, Shelf {
  /**
   * A commit takes no more work past this size, so that even with one more event of the largest
   * size it stays well within the store's limits.
   */
  private static final long FULL_BYTES = Limits.MIB;

  private static final Duration FULL_TIME = Duration.ofMillis(500);

  private final TenantHandle tenant;
  private final Tables tables;
  private final TenantView view;
  private final @Nullable Commit commit;
  private final Policy policy;
  private final long started;
  private final Map<String, Optional<TargetTable>> found = new HashMap<>();
  private long bytes;

  private StoreTarget(
      TenantHandle tenant, Tables tables, TenantView view, @Nullable Commit commit) {
    this.tenant = tenant;
    this.tables = tables;
    this.view = view;
    this.commit = commit;
    view.getAll(List.of(Keyspace.HEAD, Keyspace.SETTINGS));
    view.requireTenant();
    policy = Policy.of(TenantSettings.read(view));
    started = tenant.time().nanos();
  }

  static Access access(TenantHandle tenant, Tables tables) {
    return new Access() {
      @Override
      public <T> T read(Function<Target, T> work) {
        return tenant.read(view -> work.apply(new StoreTarget(tenant, tables, view, null)));
      }

      @Override
      public <T> T write(List<Slot> wanted, Function<Target, T> work) {
        return StoreTarget.write(tenant, tables, wanted, work::apply);
      }

      @Override
      public String name() {
        return tenant.name();
      }
    };
  }

  static <T> T write(
      TenantHandle tenant, Tables tables, List<Slot> wanted, Function<StoreTarget, T> work) {
    return tenant.commit(
        new Change<T>() {
          @Override
          public T apply(Commit commit) {
            return work.apply(new StoreTarget(tenant, tables, commit.keys(), commit));
          }

          @Override
          public List<Slot> prefetch() {
            return wanted;
          }
        });
  }

  Commit commit() {
    return Objects.requireNonNull(commit, "This transaction only reads");
  }

  /** Counts toward {@link #isFull}. */
  void spend(long more) {
    bytes += more;
  }

  void report(EventResult result) {
    commit().report(Observer.Activity.EVENT, result.outcome().name().toLowerCase(Locale.ROOT), 1);
  }

  @Override
  public Shelf shelf() {
    return this;
  }

  @Override
  public Policy policy() {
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
      return Optional.of(new StoreTable(this, new RowChanges(view, tables, name), view, tables));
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
  public boolean isFull() {
    return bytes > FULL_BYTES || tenant.time().nanos() - started > FULL_TIME.toNanos();
  }

  @Override
  public void record(EventType type, Map<String, ?> payload) {
    commit().record(type, payload);
  }

  @Override
  public @Nullable Bytes get(Slot slot) {
    return view.get(slot);
  }

  @Override
  public Found scan(Span span, int maxItems) {
    return view.scan(span, false, maxItems, PageSize.BYTES);
  }

  @Override
  public void put(Slot slot, byte[] value) {
    spend(slot.key().length() + value.length);
    commit().keys().put(slot, value);
  }

  @Override
  public void delete(Slot slot) {
    spend(slot.key().length());
    commit().keys().delete(slot);
  }
}
