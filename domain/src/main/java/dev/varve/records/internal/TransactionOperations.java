package dev.varve.records.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Inserts, updates, aggregates and deletes by filter inside a transaction. Each is made of the
 * transaction's own reads and buffered writes, so it sees those writes and is checked at commit.
 */
record TransactionOperations(TransactionTable table) {
  /** No commit could check a query that returned more. */
  private static final int MAX_READ =
      VarveLimits.TRANSACTION_BYTES / ReadSetValidator.EXAMINED_ROW_BYTES;

  /** Returns how many rows were inserted. */
  int insertAll(List<Row> rows) {
    List<RowValues> values = table.valuesOf("insert a row into", rows);
    List<Optional<Row>> found = table.getAll(values.stream().map(table::keyOf).toList());
    Set<Bytes> keys = new HashSet<>();
    for (int i = 0; i < rows.size(); i++) {
      if (found.get(i).isPresent() || !keys.add(values.get(i).ordered(table.keyPositions()))) {
        throw table
            .refusal(
                "insert a row into",
                RowInput.keyTaken(values.get(i).describe(table.keyPositions())))
            .with("row", i + 1);
      }
    }
    return table.putAll(rows);
  }

  Optional<Row> update(Update update, List<Object> key) {
    RowUpdate checked = table.check(update);
    Optional<Row> row = table.get(key);
    if (row.isEmpty()) {
      return row;
    }
    RowValues old = RowValues.of(row.get(), table.columns());
    Row changed =
        table
            .checked("update a row of", () -> checked.applyTo(old, table.keyPositions()))
            .project(table.columns());
    table.putAll(List.of(changed));
    return Optional.of(changed);
  }

  Totals aggregate(Aggregation aggregation) {
    ResolvedAggregation resolved = ResolvedAggregation.of(aggregation, table.columns());
    TotalsBuilder totals = new TotalsBuilder(resolved);
    Filter filter = aggregation.filter();
    Iterator<RowValues> rows =
        matching(filter == null ? Query.all() : Query.where(filter)).iterator();
    for (int read = 0; rows.hasNext(); read++) {
      if (read == MAX_READ) {
        throw resolved.refusal(
            new InvalidValueException(
                ErrorCode.TOO_LARGE,
                "more rows match than a transaction can check, which is 65,536",
                "Narrow the filter, or aggregate outside the transaction"));
      }
      totals.visit(rows.next());
    }
    return totals.build();
  }

  long deleteWhere(Filter filter) {
    List<List<Object>> keys =
        matching(Query.where(filter))
            .limit(VarveLimits.TRANSACTION_WRITES + 1L)
            .map(table::keyOf)
            .toList();
    PreparedBatch.checkCount(keys.size());
    keys.forEach(table::deleteKnown);
    return keys.size();
  }

  private Stream<RowValues> matching(Query query) {
    Query paged = query.pageSize(PageSize.MAX);
    return Page.stream(table.page(paged), cursor -> table.page(paged.after(cursor)))
        .map(row -> RowValues.of(row, table.columns()));
  }
}
