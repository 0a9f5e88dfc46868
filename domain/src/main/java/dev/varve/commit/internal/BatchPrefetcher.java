package dev.varve.commit.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Space;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Fetches a key for all the remaining tenants of a batch when one of them reads it unannounced.
 * They run the same change, so they will probably read it too.
 */
final class BatchPrefetcher implements Snapshot {
  /** Tenants that each read different keys must not make a batch's reads grow without limit. */
  private static final int MAX_KEYS = 16;

  /** A key without its partition. */
  private record LocalKey(Space space, Bytes bytes) {
    static LocalKey of(Key key) {
      return new LocalKey(key.space(), Bytes.wrap(key.bytes()));
    }
  }

  private final Snapshot transaction;
  private final Set<LocalKey> fetched = new HashSet<>();
  private List<Partition> remaining;

  /** The transaction has already fetched keys like {@code announced} for each of the tenants. */
  BatchPrefetcher(Snapshot transaction, List<Partition> tenants, List<Key> announced) {
    this.transaction = transaction;
    remaining = tenants;
    announced.forEach(key -> fetched.add(LocalKey.of(key)));
  }

  void nextTenant() {
    remaining = remaining.subList(1, remaining.size());
  }

  @Override
  public List<byte @Nullable []> getAll(List<Key> keys) {
    keys.forEach(this::fetchForAll);
    return transaction.getAll(keys);
  }

  @Override
  public byte @Nullable [] get(Key key) {
    fetchForAll(key);
    return transaction.get(key);
  }

  private void fetchForAll(Key key) {
    if (!key.partition().equals(Partition.SYSTEM)
        && fetched.size() < MAX_KEYS
        && fetched.add(LocalKey.of(key))) {
      byte[] bytes = key.bytes();
      transaction.getAll(remaining.stream().map(each -> Key.of(each, key.space(), bytes)).toList());
    }
  }

  @Override
  public Batch scan(Scan scan) {
    return transaction.scan(scan);
  }
}
