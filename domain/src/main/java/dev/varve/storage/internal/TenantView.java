package dev.varve.storage.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.KeyCount;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.ValueBatch;
import dev.varve.storage.spi.TenantNames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Reads one partition, in one snapshot. It joins the pieces of values that were split. */
public class TenantView {
  final Partition partition;
  final Snapshot snapshot;

  public TenantView(Partition partition, Snapshot snapshot) {
    this.partition = partition;
    this.snapshot = snapshot;
  }

  public final @Nullable Bytes get(TypedKey typedKey) {
    return joinPieces(typedKey, snapshot.get(key(partition, typedKey)));
  }

  /** The value of each key, in order, in one round trip unless some are split. */
  public final List<@Nullable Bytes> getAll(List<TypedKey> typedKeys) {
    List<byte @Nullable []> stored = snapshot.getAll(keys(partition, typedKeys));
    List<@Nullable Bytes> values = new ArrayList<>(typedKeys.size());
    for (int i = 0; i < typedKeys.size(); i++) {
      values.add(joinPieces(typedKeys.get(i), stored.get(i)));
    }
    return values;
  }

  /** Like {@link #getAll}, but a split value is joined only when it is asked for. */
  public final IntFunction<@Nullable Bytes> getEach(List<TypedKey> typedKeys) {
    List<byte @Nullable []> stored = snapshot.getAll(keys(partition, typedKeys));
    return i -> joinPieces(typedKeys.get(i), stored.get(i));
  }

  /** Reads a stored schema by its hash. Tenants share schemas, which never change. */
  public final @Nullable Bytes sharedSnapshot(Hash hash) {
    return new TenantView(Partition.SYSTEM, snapshot).get(Keyspace.snapshot(hash));
  }

  /** The first items of the span, or its last in reverse, until either limit is reached. */
  public final ScanPage scan(KeySpan span, boolean reverse, int maxItems, int maxBytes) {
    if (span.isEmpty()) {
      return new ScanPage(List.of(), false);
    }
    Batch batch = snapshot.scan(new Scan(range(span, Bytes.EMPTY), reverse, maxItems, maxBytes));
    List<ScanPage.Item> items = new ArrayList<>(batch.entries().size());
    long bytes = 0;
    for (Entry entry : batch.entries()) {
      if (bytes >= maxBytes) {
        return new ScanPage(items, true);
      }
      TypedKey typedKey = new TypedKey(span.family(), Bytes.wrap(entry.key().bytes()));
      Bytes value = requireNonNull(joinPieces(typedKey, entry.value()));
      items.add(new ScanPage.Item(typedKey, value));
      bytes += value.length();
    }
    return new ScanPage(items, batch.isFull());
  }

  /** Counts the first keys of a span that is not empty. See {@link Snapshot#count}. */
  public final KeyCount count(KeySpan span, int maxKeys, int maxBytes) {
    return snapshot.count(range(span, Bytes.EMPTY), maxKeys, maxBytes);
  }

  /**
   * Hands over the values of the first keys of a span that is not empty, in any order. Returns the
   * key at which a limit stopped it, or null.
   */
  public final @Nullable Bytes forEachValue(
      KeySpan span, int maxKeys, int maxBytes, Consumer<Bytes> each) {
    TypedKey any = new TypedKey(span.family(), span.from());
    ValueBatch batch = snapshot.values(range(span, Bytes.EMPTY), maxKeys, maxBytes);
    if (batch.values().stream().anyMatch(value -> furtherPieces(any, value) > 0)) {
      // A split value is joined by its key.
      ScanPage page = scan(span, false, maxKeys, maxBytes);
      page.items().forEach(item -> each.accept(item.value()));
      return page.more() ? page.lastKey() : null;
    }
    batch.values().forEach(value -> each.accept(requireNonNull(unsplit(any, value))));
    return batch.last() == null ? null : Bytes.wrap(batch.last().bytes());
  }

  public final boolean isEmpty(KeySpan span) {
    return snapshot.scan(new Scan(range(span, Bytes.EMPTY), false, 1, 1)).entries().isEmpty();
  }

  /** Throws {@code not_found} unless the tenant exists. */
  public final void requireTenant() {
    if (get(Keyspace.HEAD) == null) {
      throw TenantNames.unknown(partition);
    }
  }

  private @Nullable Bytes joinPieces(TypedKey typedKey, byte @Nullable [] stored) {
    if (stored == null || furtherPieces(typedKey, stored) == 0) {
      return unsplit(typedKey, stored);
    }
    List<Key> keys = new ArrayList<>();
    for (int piece = 1; piece <= furtherPieces(typedKey, stored); piece++) {
      keys.add(pieceKey(typedKey, piece));
    }
    ByteWriter joined = new ByteWriter().raw(Arrays.copyOfRange(stored, 1, stored.length));
    for (byte[] piece : snapshot.getAll(keys)) {
      if (piece == null) {
        throw Errors.corrupt("read a large value", "one of its pieces is missing");
      }
      joined.raw(piece);
    }
    return Bytes.of(joined);
  }

  static @Nullable Bytes unsplit(TypedKey typedKey, byte @Nullable [] stored) {
    if (stored == null) {
      return null;
    }
    return typedKey.family().large && stored.length > 0
        ? Bytes.wrap(stored).from(1)
        : Bytes.wrap(stored);
  }

  static int furtherPieces(TypedKey typedKey, byte @Nullable [] stored) {
    return typedKey.family().large && stored != null && stored.length > 0 ? stored[0] & 0xff : 0;
  }

  /**
   * The store's keys for these typed keys, so that many partitions can be read in one round trip.
   */
  public static List<Key> keys(Partition partition, List<TypedKey> typedKeys) {
    List<Key> keys = new ArrayList<>(typedKeys.size());
    typedKeys.forEach(typedKey -> keys.add(key(partition, typedKey)));
    return keys;
  }

  static Key key(Partition partition, TypedKey typedKey) {
    return Key.of(owner(partition, typedKey), typedKey.family().space, typedKey.key().array());
  }

  /** A tenant reads the fleet's schema line in the same round trip as its own keys. */
  private static Partition owner(Partition partition, TypedKey typedKey) {
    return typedKey.family() == Keyspace.Family.SCHEMA_LINE ? Partition.SYSTEM : partition;
  }

  final Key pieceKey(TypedKey typedKey, int piece) {
    return Key.of(
        owner(partition, typedKey),
        typedKey.family().space,
        Keyspace.PIECES.plus(typedKey.key()).plus(piece).array());
  }

  final Range range(KeySpan span, Bytes prefix) {
    return Range.of(
        partition,
        span.family().space,
        prefix.plus(span.from()).array(),
        prefix.plus(span.to()).array());
  }
}
