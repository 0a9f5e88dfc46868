package dev.varve;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreLimits;
import dev.varve.ports.store.Transaction;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.testing.InMemoryFixture;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** Reads that take longer than a transaction may live, on the store that enforces that limit. */
class LongReadsTest extends InMemoryFixture {
  private static final int ROWS = 3_500;
  private static final Duration PER_ENTRY = Duration.ofMillis(3);

  private final Tenant slow = open(new SlowStore(), 2).tenant("acme");

  @BeforeEach
  void fill() {
    catalog.ensure(schema("t", "id int32 key"));
    for (int id = 0; id < ROWS; id++) {
      acme.table("t").put(Row.of("id", id));
    }
  }

  @Test
  void listingExportAndVerificationOutliveAnyTransaction() {
    assertThat(outliving(() -> slow.table("t").query(Query.all()).toList())).hasSize(ROWS);
    assertThat(outliving(() -> slow.ledger().entries().toList())).hasSize(ROWS + 2);
    assertThat(outliving(() -> slow.ledger().verify().verified())).isEqualTo(ROWS + 2);
  }

  private <T> T outliving(Supplier<T> read) {
    long started = time.nanos();
    T result = read.get();
    assertThat(Duration.ofNanos(time.nanos() - started))
        .isGreaterThan(StoreLimits.LIFETIME.multipliedBy(2));
    return result;
  }

  /** Each scanned entry costs time, after which the snapshot must still be alive. */
  private final class SlowStore implements Store {
    @Override
    public <T> T read(Function<Snapshot, T> work) {
      return store.read(
          snapshot ->
              work.apply(
                  new Snapshot() {
                    @Override
                    public List<byte[]> getAll(List<Key> keys) {
                      return snapshot.getAll(keys);
                    }

                    @Override
                    public Batch scan(Scan scan) {
                      time.advance(PER_ENTRY.multipliedBy(snapshot.scan(scan).entries().size()));
                      return snapshot.scan(scan);
                    }
                  }));
    }

    @Override
    public <T> T write(Set<Partition> partitions, Function<Transaction, T> work) {
      return store.write(partitions, work);
    }

    @Override
    public void close() {}
  }
}
