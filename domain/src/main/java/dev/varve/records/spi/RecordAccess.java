package dev.varve.records.spi;

import dev.varve.catalog.spi.ClientSchema;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.schema.Column;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The few operations on a tenant's rows that need the store. Tables, typed rows and transactions
 * are built on these alone, so they behave the same in process and through a server.
 */
public interface RecordAccess {
  /** The table's schema as this caller sees it. */
  TableSchema schema(TableRef table);

  /**
   * What {@link #schema} last answered, if asking again would take a request to a service. It may
   * be stale: see {@link #requiringCurrent}.
   */
  default @Nullable TableSchema cachedSchema(TableRef table) {
    return null;
  }

  /** Drops a {@link #cachedSchema}. */
  default void forgetSchema(TableRef table) {}

  /**
   * This access, whose writes fail with {@code incompatible_schema} unless each of these tables has
   * this fingerprint now.
   */
  RecordAccess requiringCurrent(Map<String, Fingerprint> fingerprints);

  /**
   * The key under which a put would store this row. A key column that the row leaves out takes its
   * default, or null.
   */
  default Object[] keyOf(TableRef table, Row row) {
    TableSchema schema = schema(table);
    List<String> columns =
        schema.primaryKey().isEmpty() ? List.of(TableSchema.ROW_ID) : schema.primaryKey();
    return columns.stream()
        .map(
            name ->
                row.toMap()
                    .getOrDefault(name, schema.column(name).map(Column::defaultValue).orElse(null)))
        .toArray();
  }

  Optional<Row> get(TableRef table, List<Object> key);

  /** The row of each key, in order, from one snapshot. */
  List<Optional<Row>> getAll(TableRef table, List<List<Object>> keys);

  QueryPageResult page(TableRef table, Query query);

  AggregateResult aggregate(TableRef table, Aggregation aggregation);

  /**
   * Deletes the matching rows in as many commits as they need, and returns how many there were.
   *
   * @param filter null for every row
   */
  long deleteWhere(TableRef table, @Nullable Filter filter);

  /**
   * This access, for batches that Java records write. A batch holds only a fingerprint for each
   * table, and {@code clients} has the rest of what a {@link TableRef} would say, by table.
   */
  RecordAccess forClients(Map<String, ClientSchema> clients);

  /** Commits the batch, unless one of its conditions or of these reads no longer holds. */
  WriteResult write(WriteBatch batch, List<RangeRead> reads);

  /**
   * Like {@link #write}, for a transaction, whose conditions are the rows that it read. Returns a
   * {@link RepeatedTransaction} if an earlier run has committed under the same idempotency key.
   */
  WriteResult commitTransaction(WriteBatch batch, List<RangeRead> reads);
}
