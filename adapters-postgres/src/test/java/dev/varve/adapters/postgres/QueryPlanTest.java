package dev.varve.adapters.postgres;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.Store;
import dev.varve.ports.store.StoreUrl;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A session keeps its plans, so one made for a young store must still be good for a grown one. */
class QueryPlanTest extends PostgresTestBase {
  @Test
  void aLookupReadsOnlyItsEntriesAndTheirTargets() throws SQLException {
    Lookup lookup = new Lookup(ROW, Range.all(ACME, Space.STATE), false, 5, key(9));
    try (Store store = open(SERVER.url());
        PostgresConnectionPool pool =
            new PostgresConnectionPool(PostgresStoreSettings.of(StoreUrl.parse(SERVER.url())));
        Connection session = pool.borrow()) {
      fill(store, 3);
      fromOutside("ANALYZE PREFIX_state");
      new PostgresStatements(prefix).lookUp(lookup).run(session, row -> {});
      fill(store, 200);

      session.setAutoCommit(false);
      long before = fetched(session);
      new PostgresStatements(prefix).lookUp(lookup).run(session, row -> {});
      assertThat(fetched(session) - before).isBetween(5L, 11L);
    }
  }

  private long fetched(Connection session) throws SQLException {
    AtomicLong rows = new AtomicLong();
    StatementPipeline.of(
            "SELECT idx_tup_fetch + seq_tup_read FROM pg_stat_xact_user_tables WHERE relname = ?",
            prefix + "_state")
        .run(session, row -> rows.set(row.getLong(1)));
    return rows.get();
  }

  private static void fill(Store store, int keys) {
    write(store, tx -> IntStream.range(0, keys).forEach(i -> tx.put(key(i), new byte[] {1})));
  }

  private static Key key(int number) {
    return Key.of(ACME, Space.STATE, new byte[] {(byte) number});
  }
}
