package dev.varve.adapters.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.testservers.FaultInjectingProxy;
import java.io.IOException;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** All the cases freeze at once, since each takes ten seconds. */
class FrozenWriterTest extends PostgresTestBase {
  private static final byte[] FROZEN = "frozen value".getBytes(UTF_8);
  private static final byte[] LATER = {7};
  private static final List<Key> LARGE =
      IntStream.range(0, 90).mapToObj(i -> key("large", "k" + i)).toList();

  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<AutoCloseable> opened = new ArrayList<>();
  private final List<FrozenWrite> frozen = new ArrayList<>();

  private record FrozenWrite(Key key, FaultInjectingProxy proxy, Future<?> outcome) {}

  @AfterEach
  void closeAll() throws Exception {
    for (AutoCloseable one : opened) {
      one.close();
    }
    threads.shutdown();
  }

  @Test
  void aWriterThatFreezesAtAnyPointLosesItsLocksAndAForeignSessionDoesNot() throws Exception {
    Store store = open(SERVER.url());
    opened.add(store);
    store.write(
        Set.of(new Partition("large")),
        tx -> {
          LARGE.forEach(key -> tx.put(key, new byte[100_000]));
          return true;
        });
    Connection foreign = SERVER.connect();
    opened.add(foreign);
    Statement foreignSql = foreign.createStatement();
    foreignSql.execute("BEGIN; SELECT pg_advisory_xact_lock_shared(" + storeLock() + ")");
    foreignSql.execute("SELECT pg_advisory_xact_lock(" + partitionLock(ACME) + ")");

    freeze("in-first-query", proxy -> proxy.stallRequest("FROM " + prefix + "_state", 0));
    // A writer of release 0.1, which takes no marker lock and sets no transaction_timeout.
    Key ofRelease = key("release", "row");
    Connection release = PostgresUrl.parse(SERVER.url()).connect();
    opened.add(release);
    release
        .createStatement()
        .execute(
            "BEGIN; SELECT pg_advisory_xact_lock_shared(%s), pg_advisory_xact_lock(%s)"
                .formatted(storeLock(), partitionLock(ofRelease.partition())));
    freeze("before-changes", proxy -> proxy.stallRequest("INSERT INTO", -9999));
    freeze("in-first-message", proxy -> proxy.stallRequest("INSERT INTO", 3));
    freeze("in-a-value", proxy -> proxy.stallRequest("frozen value", 3));
    freeze("in-commit", proxy -> proxy.stallRequest("COMMIT", 3));
    freeze("not-reading", proxy -> proxy.stallAnswer("k89"));
    SERVER.await("SELECT count(*) > 0 FROM pg_stat_activity WHERE wait_event = 'ClientWrite'");
    Key last = frozen.get(frozen.size() - 1).key();
    assertThatThrownBy(() -> put(store, last, LATER)).isInstanceOf(StoreException.Conflict.class);

    retryConflicts(() -> put(store, ofRelease, LATER));
    for (FrozenWrite write : frozen) {
      retryConflicts(() -> put(store, write.key(), LATER));
    }

    for (FrozenWrite write : frozen) {
      write.proxy().resume();
      assertThatThrownBy(() -> write.outcome().get()).hasCauseInstanceOf(StoreException.class);
      assertThat(store.getAll(List.of(write.key()))).containsExactly(LATER);
    }
    assertThatThrownBy(() -> put(store, ROW, LATER)).isInstanceOf(StoreException.Conflict.class);
    foreignSql.execute("COMMIT");
  }

  private void freeze(
      String partition, Function<FaultInjectingProxy, CompletableFuture<Boolean>> stall)
      throws Exception {
    FaultInjectingProxy proxy = new FaultInjectingProxy(SERVER.port());
    opened.add(proxy);
    Store store = openThrough(proxy);
    Key key = key(partition, "row");
    CompletableFuture<Boolean> begun = stall.apply(proxy);
    Future<?> outcome =
        threads.submit(
            () ->
                store.write(
                    Set.of(key.partition()),
                    tx -> {
                      if (tx.get(key) != null) {
                        // A write that had read nothing yet starts again on a new connection.
                        throw new StoreException.Conflict("Another write came first.", null);
                      }
                      if (partition.equals("not-reading")) {
                        tx.getAll(LARGE);
                      }
                      tx.put(key, FROZEN);
                      return true;
                    }));
    begun.get(60, SECONDS);
    frozen.add(new FrozenWrite(key, proxy, outcome));
  }

  private Store openThrough(FaultInjectingProxy proxy) throws IOException {
    Store store =
        open(
            "postgresql://postgres@127.0.0.1:%s/postgres?pool_size=1&socketTimeout=0"
                .formatted(proxy.port()));
    opened.add(store);
    return store;
  }

  private static Key key(String partition, String name) {
    return Key.of(new Partition(partition), Space.STATE, name.getBytes(UTF_8));
  }
}
