package dev.varve.adapters.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Scan;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreUrl;
import dev.varve.testservers.ScratchResources;
import java.sql.SQLException;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is particular to PostgreSQL. The conformance suite holds it to the port's contract. */
class PostgresStoreTest extends PostgresTestBase {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "UPDATE PREFIX_log SET v = ''",
        "DELETE FROM PREFIX_log",
        "TRUNCATE PREFIX_log",
        "INSERT INTO PREFIX_log SELECT k, '' FROM PREFIX_log ON CONFLICT (k) DO UPDATE SET v = ''"
      })
  void onlyExpireRemovesFromTheLog(String sql) {
    try (Store store = open(SERVER.url())) {
      write(store, tx -> tx.append(ENTRY, new byte[] {7}));
      assertThatThrownBy(() -> fromOutside(sql)).hasMessageContaining("_log is append-only");
      assertThat(store.getAll(List.of(ENTRY))).containsExactly(new byte[] {7});
      write(store, tx -> tx.expire(Range.all(ACME, Space.LOG)));
      assertThat(store.getAll(List.of(ENTRY))).containsOnlyNulls();
    }
  }

  @Test
  void severalServersSetOneStoreUpAtOnce() throws Exception {
    int servers = 8;
    CyclicBarrier together = new CyclicBarrier(servers);
    Callable<Boolean> server =
        () -> {
          int number = together.await();
          try (Store store = open(SERVER.url())) {
            write(store, tx -> tx.put(Key.of(ACME, Space.STATE, new byte[number]), new byte[0]));
            return true;
          }
        };
    ExecutorService threads = Executors.newFixedThreadPool(servers);
    for (Future<Boolean> started : threads.invokeAll(Collections.nCopies(servers, server))) {
      started.get();
    }
    threads.shutdown();
    try (Store store = open(SERVER.url())) {
      assertThat(rows(store)).hasSize(servers);
    }
  }

  @Test
  void keysKeepByteOrderWhateverTheDatabaseIsSetTo() throws SQLException {
    fromOutside("CREATE DATABASE PREFIX");
    fromOutside("ALTER DATABASE PREFIX SET default_transaction_isolation = serializable");
    fromOutside("ALTER DATABASE PREFIX SET bytea_output = escape");
    List<String> sorted = List.of("\0", "A", "B", "_", "a", "a\0", "a b", "ab", "é");
    try (Store store = open(SERVER.url().replaceAll("postgres$", prefix))) {
      for (String text : sorted) {
        write(store, tx -> tx.put(Key.of(ACME, Space.STATE, text.getBytes(UTF_8)), new byte[0]));
      }
      assertThat(rows(store)).map(row -> new String(row.key().bytes(), UTF_8)).isEqualTo(sorted);
    }
  }

  @Test
  void aWriteMayNameMorePartitionsThanTheServerHasLocks() {
    Set<Partition> many = new HashSet<>(Set.of(ACME));
    IntStream.range(0, 19_000).forEach(i -> many.add(new Partition("t" + i)));
    try (Store store = open(SERVER.url())) {
      store.write(
          many,
          tx -> {
            tx.put(ROW, new byte[] {7});
            return true;
          });
      assertThat(store.getAll(List.of(ROW))).containsExactly(new byte[] {7});
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"08006", "58000", "XX000", "57014"})
  void anErrorAtCommitThatAPoolerCouldHaveSentIsUnknownThoughTheConnectionWorks(String state)
      throws SQLException {
    try (Store store = open(SERVER.url())) {
      fromOutside(
          """
          CREATE FUNCTION PREFIX_fail() RETURNS trigger LANGUAGE plpgsql AS $$
          BEGIN RAISE SQLSTATE '%s'; END $$;
          CREATE CONSTRAINT TRIGGER fail AFTER INSERT ON PREFIX_state INITIALLY DEFERRED
          FOR EACH ROW EXECUTE FUNCTION PREFIX_fail()"""
              .formatted(state));
      assertThatThrownBy(() -> put(store, ROW, new byte[0]))
          .isInstanceOf(StoreException.OutcomeUnknown.class);
    }
  }

  @Test
  void aDurableReadWritesNothingWhereThereIsNoSynchronousStandby() {
    try (Store store = open(SERVER.url())) {
      put(store, ROW, new byte[] {7});
      String usedIds = "SELECT pg_snapshot_xmax(pg_current_snapshot())";
      long before = Long.parseLong(SERVER.sql(usedIds));
      for (int i = 0; i < 50; i++) {
        assertThat(store.<byte[]>readDurable(s -> s.get(ROW))).containsExactly(7);
      }
      // Autovacuum may take a few.
      assertThat(Long.parseLong(SERVER.sql(usedIds)) - before).isLessThan(50);
    }
  }

  @Test
  void leavesSomeoneElsesTableAlone() throws SQLException {
    fromOutside("CREATE TABLE PREFIX_log (line text)");
    StoreUrl url = StoreUrl.parse(SERVER.url()).withPrefix(prefix);
    assertThatThrownBy(() -> open(SERVER.url())).hasMessageContaining("_log is not Varve's");
    assertThatThrownBy(() -> new PostgresStoreProvider().destroy(url))
        .hasMessageContaining("_log is not Varve's");
    fromOutside("INSERT INTO PREFIX_log VALUES ('still here')");
  }

  @Test
  void destroyLeavesNothingBehind() throws SQLException {
    open(SERVER.url()).close();
    new PostgresStoreProvider().destroy(StoreUrl.parse(SERVER.url()).withPrefix(prefix));
    for (String gone :
        List.of("TABLE PREFIX_state", "TABLE PREFIX_log", "FUNCTION PREFIX_log_guard()")) {
      assertThatThrownBy(() -> fromOutside("DROP " + gone)).hasMessageContaining("does not exist");
    }
  }

  @Test
  void saysWhyItCannotConnectAndHidesThePassword() {
    Map.of(
            "postgres:secret@127.0.0.1:" + ScratchResources.refusingPort() + "/postgres", "refused",
            "postgres:secret@127.0.0.1:" + SERVER.port() + "/absent", "Create the database",
            "nobody:secret@127.0.0.1:" + SERVER.port() + "/postgres", "Check the user")
        .forEach(
            (place, words) ->
                assertThatThrownBy(() -> open("postgresql://" + place))
                    .isInstanceOf(StoreException.Unavailable.class)
                    .hasMessageContaining(words)
                    .hasMessageNotContaining("secret"));
  }

  private static List<Entry> rows(Store store) {
    return store
        .read(s -> s.scan(new Scan(Range.all(ACME, Space.STATE), false, 99, 9999)))
        .entries();
  }
}
