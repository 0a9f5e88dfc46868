package dev.varve.conformance.internal.port;

import static dev.varve.ports.store.StoreLimits.CHANGE_OVERHEAD;
import static dev.varve.ports.store.StoreLimits.KEY_BYTES;
import static dev.varve.ports.store.StoreLimits.PARTITION_OVERHEAD;
import static dev.varve.ports.store.StoreLimits.VALUE_BYTES;
import static dev.varve.ports.store.StoreLimits.WRITE_BYTES;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.conformance.internal.StoreRetry;
import dev.varve.conformance.internal.TemporaryStore;
import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Consumer;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;

/**
 * Checks each of the store's size limits, exactly at the limit and one byte past it. The bytes are
 * random, so that none compress.
 */
public final class LimitChecks {
  private static final PartitionSpace PLACE = PartitionSpace.ALL.get(0);
  private static final Set<Partition> ONE = Set.of(PLACE.partition());

  private LimitChecks() {}

  public static Arbitrary<PartitionSpace> places() {
    return Arbitraries.of(PartitionSpace.ALL);
  }

  public static void keysAndValues(TemporaryStore temporaryStore, PartitionSpace space, long seed) {
    Store store = temporaryStore.open();
    Random random = new Random(seed);
    int room = KEY_BYTES - space.key("").stored().length;
    Key longest = Key.of(space.partition(), space.space(), noise(random, room));
    Key tooLong = Key.of(space.partition(), space.space(), noise(random, room + 1));
    byte[] largest = noise(random, VALUE_BYTES);
    Set<Partition> partitions = Set.of(space.partition());

    tooLarge(
        () -> StoreRetry.write(store, partitions, tx -> space.write(tx, tooLong, new byte[0])));
    tooLarge(
        () ->
            StoreRetry.write(
                store, partitions, tx -> space.write(tx, longest, new byte[VALUE_BYTES + 1])));
    StoreRetry.write(store, partitions, tx -> space.write(tx, longest, largest));

    Scan scan = new Scan(HexKeyRange.all(space).range(), false, 2, Integer.MAX_VALUE);
    assertThat(StoreRetry.read(store, snapshot -> snapshot.scan(scan)).entries())
        .containsExactly(new Entry(longest, largest));
    assertThat(StoreRetry.call(() -> store.getAll(List.of(longest, tooLong))))
        .containsExactly(largest, null);
  }

  public static void wholeWrite(TemporaryStore temporaryStore) {
    Store store = temporaryStore.open();
    Random random = new Random(0);
    List<Entry> entries = new ArrayList<>();
    for (int left = WRITE_BYTES - PARTITION_OVERHEAD; left > 0; ) {
      Key key = PLACE.key("%04x".formatted(entries.size()));
      left -= key.stored().length + CHANGE_OVERHEAD;
      entries.add(new Entry(key, noise(random, Math.min(left, VALUE_BYTES))));
      left -= Math.min(left, VALUE_BYTES);
    }
    Consumer<Transaction> fill = tx -> entries.forEach(entry -> tx.put(entry.key(), entry.value()));
    Entry last = entries.get(entries.size() - 1);

    tooLarge(
        () ->
            StoreRetry.write(
                store,
                ONE,
                fill.andThen(tx -> tx.put(last.key(), new byte[last.value().length + 1]))));
    new SortedMapModel().checkAll(store);
    StoreRetry.write(store, ONE, fill);

    for (Entry entry : entries) {
      assertThat(StoreRetry.call(() -> store.getAll(List.of(entry.key()))))
          .containsExactly(entry.value());
    }
  }

  /** More entries than a backend is likely to fetch in one go. */
  public static void longScan(TemporaryStore temporaryStore) {
    ModelCheckedStore modelCheckedStore = new ModelCheckedStore(temporaryStore);
    List<StoreOperation> writes = new ArrayList<>();
    for (int i = 0; i < 9_000; i++) {
      String key = HexFormat.of().toHexDigits((short) (i * 7));
      writes.add(
          new StoreOperation.Write(new StoreOperation.LocatedKey(PLACE, key), key.repeat(8)));
    }
    modelCheckedStore.commit(writes);
    for (boolean reverse : List.of(false, true)) {
      modelCheckedStore.read(
          List.of(
              new StoreOperation.ScanRange(
                  HexKeyRange.all(PLACE), reverse, 8_500, Integer.MAX_VALUE)));
      modelCheckedStore.read(
          List.of(
              new StoreOperation.ScanRange(
                  HexKeyRange.all(PLACE), reverse, Integer.MAX_VALUE, 100_000)));
    }
    modelCheckedStore.checkAll();
  }

  private static void tooLarge(Runnable write) {
    assertThatThrownBy(write::run).isInstanceOf(StoreException.TooLarge.class);
  }

  private static byte[] noise(Random random, int length) {
    byte[] bytes = new byte[length];
    random.nextBytes(bytes);
    return bytes;
  }
}
