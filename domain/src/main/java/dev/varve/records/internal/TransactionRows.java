package dev.varve.records.internal;

import dev.varve.paging.Page;
import dev.varve.records.Aggregation;
import dev.varve.records.Explanation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/**
 * The {@link Table} that a transaction hands out. Each call goes to the transaction's {@link
 * TransactionTable}.
 */
record TransactionRows(OptimisticTransaction transaction, TableRef ref) implements Table<Row> {
  @Override
  public Optional<Row> get(Object... key) {
    return transaction.withTable(ref, table -> table.get(Arrays.asList(key)));
  }

  @Override
  public void putAll(List<Row> rows) {
    PreparedBatch.checkCount(rows.size());
    transaction.withTable(
        ref, table -> table.putAll(NarrowRecords.withOtherValues(table, ref, rows)));
  }

  @Override
  public boolean delete(Object... key) {
    return transaction.withTable(ref, table -> table.delete(Arrays.asList(key)));
  }

  @Override
  public List<Optional<Row>> getAll(Collection<?> keys) {
    return transaction.withTable(ref, table -> table.getAll(KeyLookup.keysOf(keys)));
  }

  @Override
  public void insertAll(List<Row> rows) {
    PreparedBatch.checkCount(rows.size());
    run(
        operations ->
            operations.insertAll(NarrowRecords.withOtherValues(operations.table(), ref, rows)));
  }

  @Override
  public Optional<Row> update(Update update, Object... key) {
    return run(operations -> operations.update(update, Arrays.asList(key)));
  }

  @Override
  public void updateOnCommit(Update update, Object... key) {
    transaction.withTable(ref, table -> table.updateOnCommit(update, Arrays.asList(key)));
  }

  @Override
  public long deleteWhere(Filter filter) {
    DeleteFilters.requireCondition(ref.name(), filter);
    return run(operations -> operations.deleteWhere(filter));
  }

  @Override
  public long deleteAll() {
    return run(operations -> operations.deleteWhere(Filter.and()));
  }

  @Override
  public Totals aggregate(Aggregation aggregation) {
    return run(operations -> operations.aggregate(aggregation));
  }

  private <T> T run(Function<TransactionOperations, T> operation) {
    return transaction.withTable(ref, table -> operation.apply(new TransactionOperations(table)));
  }

  @Override
  public Page<Row> page(Query query) {
    return transaction.withTable(ref, table -> table.page(query));
  }

  @Override
  public Explanation explain(Query query) {
    return transaction.withTable(ref, table -> table.explain(query));
  }

  @Override
  public Table<Row> pinnedTo(Fingerprint fingerprint) {
    return new TransactionRows(transaction, new TableRef(ref.name(), fingerprint));
  }
}
