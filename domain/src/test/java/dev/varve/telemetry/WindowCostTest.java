package dev.varve.telemetry;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.WriteBuffer;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Cost is counted in reads of the store, which do not depend on the machine. */
class WindowCostTest extends TelemetryFixture {
  private static final int HELD = 12_000;

  private long trips;
  private long valuesRead;

  /** Another process on the same store, with nothing in memory, whose reads are counted. */
  private Telemetry restarted() {
    Store counting =
        new Store() {
          @Override
          public <T> T read(Function<Snapshot, T> work) {
            return store.read(snapshot -> work.apply(counted(snapshot)));
          }

          @Override
          public <T> T write(
              Set<Partition> partitions, Function<dev.varve.ports.store.Transaction, T> work) {
            return store.write(
                partitions,
                transaction -> {
                  WriteBuffer changes = new WriteBuffer(counted(transaction), partitions);
                  T result = work.apply(changes);
                  changes.applyTo(transaction);
                  return result;
                });
          }

          @Override
          public void close() {}
        };
    Telemetry fresh = open(counting, 2).tenant("acme").telemetry();
    trips = 0;
    valuesRead = 0;
    return fresh;
  }

  private Snapshot counted(Snapshot snapshot) {
    return new Snapshot() {
      @Override
      public List<byte[]> getAll(List<dev.varve.ports.store.Key> keys) {
        trips++;
        valuesRead += keys.size();
        return snapshot.getAll(keys);
      }

      @Override
      public dev.varve.ports.store.Batch scan(dev.varve.ports.store.Scan scan) {
        var batch = snapshot.scan(scan);
        trips++;
        valuesRead += batch.entries().size();
        return batch;
      }
    };
  }

  private List<TelemetryRecord> ones(LongStream seconds) {
    return seconds.mapToObj(second -> record("s", second, "{'v':1}")).toList();
  }

  @Test
  void aLongWindowCostsAFewReadsInOrderOrLateAndAfterARestart() {
    // Loading the rule afterwards also has the totals rebuilt, over more than one commit.
    telemetry.ingestAll(ones(LongStream.range(0, HELD)));
    load(sumOver(10_000));

    for (long second : List.of(HELD, 11_000)) {
      assertThat(restarted().ingest(record("s", second, "{'v':1}")).reasoning())
          .containsPattern("n = 1000[01]\\)");
      assertThat(valuesRead).isLessThan(15);
    }
    restarted().ingestAll(ones(new Random(3).longs(1_000, 0, 2 * HELD)));
    // The ids and roots, the rules' text, and two more levels of the tree.
    assertThat(trips).isEqualTo(4);
  }

  @Test
  void replayReadsEachRecordAFewTimesHoweverLongTheWindow() {
    load(sumOver(1_000_000));
    telemetry.ingestAll(ones(LongStream.range(0, 5 * 8_192)));
    assertThat(restarted().replay(ReplayOptions.all()).matched()).isEqualTo(5 * 8_192);
    // Its entry, itself, and twice as part of a window. Rescanning for each stretch would make it
    // 5.
    assertThat(valuesRead / (5 * 8_192.0)).isLessThan(4);
  }
}
