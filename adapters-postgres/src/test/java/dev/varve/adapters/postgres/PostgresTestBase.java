package dev.varve.adapters.postgres;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreException;
import dev.varve.ports.store.StoreProvider;
import dev.varve.ports.store.StoreUrl;
import dev.varve.ports.store.Transaction;
import dev.varve.testservers.FaultInjectingProxy;
import dev.varve.testservers.PostgresServer;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;

/** A server that these tests may restart and fill, and short ways to use a store on it. */
abstract class PostgresTestBase {
  static final PostgresServer SERVER = PostgresServer.embedded();
  static final Partition ACME = new Partition("acme");
  static final Key ROW = Key.of(ACME, Space.STATE, new byte[] {1});
  static final Key ENTRY = Key.of(ACME, Space.LOG, new byte[] {1});
  private static final AtomicInteger PREFIXES = new AtomicInteger();

  static {
    Runtime.getRuntime().addShutdownHook(new Thread(SERVER::close));
  }

  final String prefix = "t" + PREFIXES.incrementAndGet();

  Store open(String url) {
    StoreUrl parsed = StoreUrl.parse(url).withPrefix(prefix);
    return StoreProvider.find(parsed).orElseThrow().open(parsed);
  }

  static void write(Store store, Consumer<Transaction> work) {
    store.write(
        Set.of(ACME),
        tx -> {
          work.accept(tx);
          return true;
        });
  }

  static void put(Store store, Key key, byte[] value) {
    store.write(
        Set.of(key.partition()),
        tx -> {
          tx.put(key, value);
          return true;
        });
  }

  /** Runs a write again after each conflict, as the domain does, but for up to a minute. */
  static void retryConflicts(Runnable write) {
    long deadline = System.nanoTime() + Duration.ofMinutes(1).toNanos();
    while (true) {
      try {
        write.run();
        return;
      } catch (StoreException.Conflict conflict) {
        if (System.nanoTime() - deadline > 0) {
          throw conflict;
        }
      }
    }
  }

  /** The fewest of several runs, since the pool checks a connection that has been idle. */
  static int roundTrips(FaultInjectingProxy proxy, Runnable call) {
    for (int warmUp = 0; warmUp < 6; warmUp++) {
      call.run();
    }
    int fewest = Integer.MAX_VALUE;
    for (int run = 0; run < 3; run++) {
      int before = proxy.roundTrips();
      call.run();
      fewest = Math.min(fewest, proxy.roundTrips() - before);
    }
    return fewest;
  }

  long storeLock() {
    return new AdvisoryLocks(prefix).store();
  }

  long partitionLock(Partition partition) {
    return new AdvisoryLocks(prefix).partition(partition);
  }

  void fromOutside(String sql) throws SQLException {
    try (Connection connection = PostgresUrl.parse(SERVER.url()).connect();
        Statement statement = connection.createStatement()) {
      statement.execute(sql.replace("PREFIX", prefix));
    }
  }
}
