package dev.varve.records.internal;

import dev.varve.paging.Page;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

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
    transaction.withTable(ref, table -> table.putAll(rows));
  }

  @Override
  public boolean delete(Object... key) {
    return transaction.withTable(ref, table -> table.delete(Arrays.asList(key)));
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
