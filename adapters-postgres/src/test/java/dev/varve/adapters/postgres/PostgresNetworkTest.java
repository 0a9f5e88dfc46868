package dev.varve.adapters.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Batch;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.Transaction;
import dev.varve.testservers.FaultInjectingProxy;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PostgresNetworkTest extends PostgresTestBase {
  private static final byte[] MARKED = "cut here".getBytes(UTF_8);

  private FaultInjectingProxy proxy;
  private Store store;

  @BeforeEach
  void connectThroughAProxy() throws IOException {
    proxy = new FaultInjectingProxy(SERVER.port());
    store = open("postgresql://postgres@127.0.0.1:" + proxy.port() + "/postgres?pool_size=1");
  }

  @AfterEach
  void disconnect() throws IOException {
    store.close();
    proxy.close();
  }

  @Test
  void aWriteTakesTwoRoundTripsAndALookUpOne() {
    List<Key> keys =
        IntStream.range(0, 500)
            .mapToObj(
                i -> Key.of(new Partition("t" + i % 50), Space.STATE, ("k" + i).getBytes(UTF_8)))
            .toList();
    Set<Partition> partitions = new HashSet<>(Set.of(ACME));
    keys.forEach(key -> partitions.add(key.partition()));
    Function<Transaction, Boolean> everyKindOfChange =
        tx -> {
          tx.getAll(keys);
          keys.forEach(key -> tx.put(key, new byte[200]));
          tx.clear(Range.all(ACME, Space.STATE));
          tx.delete(ROW);
          tx.expire(Range.all(ACME, Space.LOG));
          tx.append(ENTRY, new byte[200]);
          return true;
        };
    assertThat(roundTrips(proxy, () -> store.write(partitions, everyKindOfChange))).isEqualTo(2);
    assertThat(roundTrips(proxy, () -> store.getAll(keys))).isEqualTo(1);
  }

  @Test
  void aScanIsCutToItsBytesOnTheServer() {
    write(
        store,
        tx -> {
          for (int i = 0; i < 50; i++) {
            tx.put(Key.of(ACME, Space.STATE, new byte[i]), new byte[50_000]);
          }
        });
    long before = proxy.bytesFromServer();
    Batch batch = store.read(s -> s.scan(new Scan(Range.all(ACME, Space.STATE), true, 50, 60_000)));
    assertThat(batch.entries()).hasSize(2);
    // Two values, in hexadecimal at worst.
    assertThat(proxy.bytesFromServer() - before).isLessThan(210_000);
  }

  @Test
  void aCommitWhoseAnswerIsLostIsUnknownAndApplied() {
    proxy.cutAfter("cut here");
    assertThatThrownBy(() -> write(store, tx -> tx.put(ROW, MARKED)))
        .isInstanceOf(StoreException.OutcomeUnknown.class);
    assertThat(store.<byte[]>write(Set.of(ACME), tx -> tx.get(ROW))).isEqualTo(MARKED);
  }

  @Test
  void aCommitThatNeverArrivesIsUnknownAndNotApplied() {
    proxy.cutBefore("cut here");
    assertThatThrownBy(() -> write(store, tx -> tx.put(ROW, MARKED)))
        .isInstanceOf(StoreException.OutcomeUnknown.class);
    assertThat(store.<byte[]>write(Set.of(ACME), tx -> tx.get(ROW))).isNull();
  }

  @Test
  void aWriteThatSwallowsALostConnectionDoesNotCommit() {
    Consumer<Transaction> careless =
        tx -> {
          tx.get(ENTRY);
          proxy.cutBefore("cut here");
          assertThatThrownBy(() -> tx.get(Key.of(ACME, Space.STATE, MARKED)))
              .isInstanceOf(StoreException.Conflict.class);
          tx.put(ROW, new byte[] {7});
        };
    assertThatThrownBy(() -> write(store, careless)).isInstanceOf(StoreException.Conflict.class);
    assertThat(store.getAll(List.of(ROW))).containsOnlyNulls();
  }

  @Test
  void aConnectionThatDiedInThePoolIsReplacedUnnoticed() {
    proxy.cutBefore("cut here");
    assertThat(store.getAll(List.of(Key.of(ACME, Space.STATE, MARKED)))).containsOnlyNulls();
  }

  @Test
  void thePoolRecoversByItselfAfterARestart() {
    try (Store direct = open(SERVER.url())) {
      write(direct, tx -> tx.put(ROW, new byte[] {7}));
      SERVER.stop();
      SERVER.start();
      write(direct, tx -> tx.append(ENTRY, tx.get(ROW)));
      assertThat(direct.getAll(List.of(ENTRY))).containsExactly(new byte[] {7});
    }
  }
}
