package dev.varve.adapters.postgres;

import dev.varve.ports.store.Entry;
import dev.varve.ports.store.Key;
import dev.varve.ports.store.Lookup;
import dev.varve.ports.store.Range;
import dev.varve.ports.store.Space;
import dev.varve.ports.store.WriteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * Builds the SQL that reads and writes one store's tables. Keys and values are bound as arrays, so
 * the SQL text never grows with their number.
 */
final class PostgresStatements {
  // A commit waits for the standby only if its transaction has an id and has written to the WAL.
  // An empty message gives it both, touches no table, and needs no privilege. The standby confirms
  // the WAL in order, so it then has every earlier commit too.
  private static final String WRITE_TO_WAL =
      """
      DO $$ BEGIN
        IF current_setting('synchronous_standby_names') <> '' AND NOT pg_is_in_recovery() THEN
          PERFORM %s, pg_logical_emit_message(true, 'varve', ''::text);
        END IF;
      END $$"""
          .formatted(PostgresParameters.DURABLE_COMMIT);

  private final String state;
  private final String log;
  private final String get;
  private final String lookUpForwards;
  private final String lookUpBackwards;

  PostgresStatements(String prefix) {
    state = prefix + "_state";
    log = prefix + "_log";
    String lookUp = "SELECT %s, k, v FROM %s WHERE k = ANY (?::bytea[])";
    get = lookUp.formatted(false, state) + " UNION ALL " + lookUp.formatted(true, log);
    // A join is quicker than a subquery. OFFSET 0 keeps it a descent for each entry: on the
    // statistics of a young table, the planner would walk the whole index for each instead.
    String follow =
        "(SELECT e.k, e.v, t.v FROM %1$s e LEFT JOIN LATERAL (SELECT v FROM %1$s WHERE k = ? || e.v OFFSET 0) t ON true"
            + " WHERE e.k >= ? AND e.k < ? ORDER BY e.k %2$s LIMIT ?)"
            + " UNION ALL SELECT NULL, v, NULL FROM %1$s WHERE k = ?";
    lookUpForwards = follow.formatted(state, "ASC");
    lookUpBackwards = follow.formatted(state, "DESC");
  }

  /** Rows of (is in the log, key, value), for the keys that exist. */
  StatementPipeline get(List<Key> keys) {
    return StatementPipeline.of(get, stored(keys, Space.STATE), stored(keys, Space.LOG));
  }

  /** Rows of (key, value). Sizing a value does not fetch it, so rows past the limit cost little. */
  StatementPipeline scan(Range range, boolean reverse, int maxEntries, long maxBytes) {
    String order = reverse ? " ORDER BY k DESC" : " ORDER BY k";
    return StatementPipeline.of(
        "SELECT k, v FROM (SELECT k, v, sum(octet_length(k) + octet_length(v)) OVER ("
            + order
            + " ROWS UNBOUNDED PRECEDING) AS total FROM "
            + (range.space() == Space.STATE ? state : log)
            + " WHERE k >= ? AND k < ?"
            + order
            + " LIMIT ?) page WHERE total - octet_length(k) - octet_length(v) < ?"
            + order,
        range.storedFrom(),
        range.storedTo(),
        maxEntries,
        maxBytes);
  }

  /** For the first keys of a range, if it has any: one row of (how many, the last). */
  StatementPipeline count(Range range, int maxKeys) {
    return StatementPipeline.of(
        "SELECT count(*) OVER (), k FROM (SELECT k FROM "
            + (range.space() == Space.STATE ? state : log)
            + " WHERE k >= ? AND k < ? ORDER BY k LIMIT ?) page ORDER BY k DESC LIMIT 1",
        range.storedFrom(),
        range.storedTo(),
        maxKeys);
  }

  /** Rows of (key, value, target's value), and one with no key for the witness, if it exists. */
  StatementPipeline lookUp(Lookup lookup) {
    return StatementPipeline.of(
        lookup.reverse() ? lookUpBackwards : lookUpForwards,
        lookup.targets().stored(),
        lookup.range().storedFrom(),
        lookup.range().storedTo(),
        lookup.maxEntries(),
        lookup.witness().stored());
  }

  /** Every change, and then COMMIT. */
  StatementPipeline commit(WriteBuffer changes) {
    StatementPipeline pipeline = new StatementPipeline();
    List<Range> removed = changes.removedRanges();
    remove(pipeline, state, removed.stream().filter(r -> r.space() == Space.STATE).toList());
    List<Range> expired = removed.stream().filter(r -> r.space() == Space.LOG).toList();
    if (!expired.isEmpty()) {
      pipeline.add("SET LOCAL varve.expiring = 'on'");
      remove(pipeline, log, expired);
    }
    List<Key> deletes = changes.deletes();
    if (!deletes.isEmpty()) {
      Object keys = column(deletes, Key::stored);
      pipeline.add("DELETE FROM " + state + " WHERE k = ANY (?::bytea[])", keys);
    }
    insert(pipeline, state, changes.puts(), " ON CONFLICT (k) DO UPDATE SET v = excluded.v");
    List<Entry> own = new ArrayList<>();
    List<Entry> shared = new ArrayList<>();
    changes.appends().forEach(entry -> (changes.isShared(entry.key()) ? shared : own).add(entry));
    insert(pipeline, log, own, "");
    insert(pipeline, log, shared, " ON CONFLICT (k) DO NOTHING");
    pipeline.add("COMMIT");
    return pipeline;
  }

  /** A COMMIT for a read, which returns when any synchronous standby has all that the read saw. */
  StatementPipeline commitRead() {
    StatementPipeline pipeline = StatementPipeline.of(WRITE_TO_WAL);
    pipeline.add("COMMIT");
    // The server has no timeout for this wait, and would keep the session after the client left.
    pipeline.cancelAfter(PostgresParameters.STATEMENT_TIMEOUT);
    return pipeline;
  }

  private static void remove(StatementPipeline pipeline, String table, List<Range> ranges) {
    if (!ranges.isEmpty()) {
      pipeline.add(
          "DELETE FROM "
              + table
              + " USING unnest(?::bytea[], ?::bytea[]) r (low, high) WHERE k >= low AND k < high",
          column(ranges, Range::storedFrom),
          column(ranges, Range::storedTo));
    }
  }

  private static void insert(
      StatementPipeline pipeline, String table, List<Entry> entries, String rest) {
    if (!entries.isEmpty()) {
      pipeline.add(
          "INSERT INTO " + table + " SELECT * FROM unnest(?::bytea[], ?::bytea[])" + rest,
          column(entries, entry -> entry.key().stored()),
          column(entries, Entry::value));
    }
  }

  private static byte[][] stored(List<Key> keys, Space space) {
    return keys.stream().filter(k -> k.space() == space).map(Key::stored).toArray(byte[][]::new);
  }

  private static <T> byte[][] column(List<T> items, Function<T, byte[]> field) {
    return items.stream().map(field).toArray(byte[][]::new);
  }
}
