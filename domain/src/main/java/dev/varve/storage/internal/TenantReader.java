package dev.varve.storage.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.Time;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Runs reads of one partition, and retries them after a conflict or a snapshot that grew too old.
 */
public final class TenantReader {
  private static final int ATTEMPTS = 5;

  private final Store store;
  private final Time time;
  private final Partition partition;

  public TenantReader(Store store, Time time, Partition partition) {
    this.store = store;
    this.time = time;
    this.partition = partition;
  }

  /** Runs {@code work} on one snapshot. It may run more than once. */
  public <T> T read(Function<TenantView, T> work) {
    return retrying(() -> store.read(snapshot -> work.apply(new TenantView(partition, snapshot))));
  }

  /**
   * Like {@link #read}, for a read that an acknowledgement depends on, such as "the table already
   * has this schema". It returns when all that it saw is as durable as a commit.
   */
  public <T> T readDurable(Function<TenantView, T> work) {
    return retrying(
        () -> store.readDurable(snapshot -> work.apply(new TenantView(partition, snapshot))));
  }

  /** The same, after fetching some keys of this partition and of the system in one round trip. */
  public <T> T readDurable(
      List<TypedKey> own, List<TypedKey> shared, Function<TenantView, T> work) {
    List<Key> keys = TenantView.keys(partition, own);
    keys.addAll(TenantView.keys(Partition.SYSTEM, shared));
    return retrying(
        () ->
            store.readDurable(
                snapshot -> {
                  Snapshot cached = new WriteBuffer(snapshot, Set.of());
                  cached.getAll(keys);
                  return work.apply(new TenantView(partition, cached));
                }));
  }

  /** Reads just these keys, from one snapshot, in as few round trips as the store allows. */
  public List<@Nullable Bytes> getAll(List<TypedKey> typedKeys) {
    List<byte @Nullable []> stored =
        retrying(() -> store.getAll(TenantView.keys(partition, typedKeys)));
    List<@Nullable Bytes> values = new ArrayList<>(typedKeys.size());
    for (int i = 0; i < typedKeys.size(); i++) {
      if (TenantView.furtherPieces(typedKeys.get(i), stored.get(i)) > 0) {
        return read(view -> view.getAll(typedKeys));
      }
      values.add(TenantView.unsplit(typedKeys.get(i), stored.get(i)));
    }
    return values;
  }

  /**
   * Runs work that scans an index once and reads the keys that its entries point to, in one round
   * trip. Null if the work reads anything else, or if the key {@code witness} does not hold {@code
   * value}.
   *
   * @param targets what those keys start with; an entry's value is the rest
   */
  public <T> @Nullable T tryLookup(
      TypedKey witness, Bytes value, TypedKey targets, Function<TenantView, T> work) {
    try {
      return retrying(
          () -> {
            LookupSnapshot snapshot =
                new LookupSnapshot(
                    store,
                    TenantView.key(partition, witness),
                    stored ->
                        TenantView.furtherPieces(witness, stored) == 0
                            && value.equals(TenantView.unsplit(witness, stored)),
                    TenantView.key(partition, targets));
            T result = work.apply(new TenantView(partition, snapshot));
            if (!snapshot.wasUsed()) {
              throw new LookupSnapshot.LookupMissException();
            }
            return result;
          });
    } catch (LookupSnapshot.LookupMissException miss) {
      return null;
    }
  }

  /**
   * Every item of a span in order, fetched as the stream is read, each page from a snapshot of its
   * own.
   */
  public Stream<ScanPage.Item> walk(KeySpan span) {
    return walk(span, PageSize.MAX);
  }

  /** The same, with pages of this many items. */
  public Stream<ScanPage.Item> walk(KeySpan span, int pageSize) {
    Function<KeySpan, ScanPage> page =
        rest -> read(view -> view.scan(rest, false, pageSize, PageSize.BYTES));
    return Stream.iterate(
            page.apply(span),
            scanPage -> !scanPage.items().isEmpty(),
            scanPage ->
                scanPage.more()
                    ? page.apply(span.after(scanPage.lastKey()))
                    : new ScanPage(List.of(), false))
        .flatMap(scanPage -> scanPage.items().stream());
  }

  public @Nullable Bytes get(TypedKey typedKey) {
    return getAll(List.of(typedKey)).get(0);
  }

  /**
   * Reads the same keys, whose values must not be split, from each of many tenants in one round
   * trip. The values are grouped by tenant. Only the system partition's reader may read across
   * tenants.
   */
  public List<@Nullable Bytes> getInEach(List<Partition> tenants, TypedKey... typedKeys) {
    requireSystem();
    List<Key> keys =
        tenants.stream()
            .flatMap(tenant -> TenantView.keys(tenant, List.of(typedKeys)).stream())
            .toList();
    List<@Nullable Bytes> values = new ArrayList<>(keys.size());
    for (byte[] stored : retrying(() -> store.getAll(keys))) {
      values.add(TenantView.unsplit(typedKeys[values.size() % typedKeys.length], stored));
    }
    return values;
  }

  /** Like {@link #read}, across tenants. Only the system partition's reader may do that. */
  public <T> T readAllTenants(Function<AllTenantsView, T> work) {
    requireSystem();
    return retrying(() -> store.read(snapshot -> work.apply(new AllTenantsView(snapshot))));
  }

  private void requireSystem() {
    if (!partition.equals(Partition.SYSTEM)) {
      throw new IllegalStateException("A tenant's reader is confined to its own partition");
    }
  }

  private <T> T retrying(Supplier<T> attempt) {
    for (int tries = 1; ; tries++) {
      try {
        return attempt.get();
      } catch (StoreException.Conflict | StoreException.TooOld transientFailure) {
        if (tries == ATTEMPTS) {
          throw StoreFailures.translate(transientFailure);
        }
        RetryBackoff.pause(time, tries);
      } catch (StoreException failure) {
        throw StoreFailures.translate(failure);
      }
    }
  }
}
