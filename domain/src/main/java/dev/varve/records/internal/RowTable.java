package dev.varve.records.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Aggregation;
import dev.varve.records.Explanation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.records.spi.DeleteFilters;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;

/** A {@link Table} outside a transaction: each call reads or commits on its own. */
public record RowTable(RecordAccess access, TableRef table) implements Table<Row> {
  @Override
  public Optional<Row> get(Object... key) {
    return access.get(table, Arrays.asList(key));
  }

  @Override
  public List<Optional<Row>> getAll(Collection<?> keys) {
    return access.getAll(table, KeyLookup.keysOf(keys));
  }

  @Override
  public void insertAll(List<Row> rows) {
    writeAll(rows, (batch, row) -> batch.insert(table.name(), row));
  }

  @Override
  public void putAll(List<Row> rows) {
    writeAll(rows, (batch, row) -> batch.put(table.name(), row));
  }

  private void writeAll(List<Row> rows, BiConsumer<WriteBatch, Row> step) {
    PreparedBatch.checkCount(rows.size());
    if (rows.isEmpty()) {
      access.schema(table);
      return;
    }
    WriteBatch batch = batch();
    rows.forEach(row -> step.accept(batch, row));
    write(batch);
  }

  @Override
  public boolean delete(Object... key) {
    return write(batch().delete(table.name(), key)).deleted() > 0;
  }

  @Override
  public Optional<Row> update(Update update, Object... key) {
    WriteBatch batch = batch().update(table.name(), update, key);
    try {
      return write(batch).updated().stream().findFirst();
    } catch (VarveException refusal) {
      // A missing table or tenant is not_found too, but names no row.
      if (refusal.code() == ErrorCode.NOT_FOUND && refusal.context().containsKey("row")) {
        return Optional.empty();
      }
      throw refusal;
    }
  }

  @Override
  public void updateOnCommit(Update update, Object... key) {
    write(batch().update(table.name(), update, key));
  }

  @Override
  public long deleteWhere(Filter filter) {
    return access.deleteWhere(table, DeleteFilters.requireCondition(table.name(), filter));
  }

  @Override
  public long deleteAll() {
    return access.deleteWhere(table, null);
  }

  @Override
  public Totals aggregate(Aggregation aggregation) {
    return access.aggregate(table, aggregation).totals();
  }

  @Override
  public Page<Row> page(Query query) {
    return access.page(table, query).page();
  }

  @Override
  public Explanation explain(Query query) {
    Query paged = query.pageSize() == 0 ? query.pageSize(PageSize.MAX) : query;
    long examined = 0;
    long returned = 0;
    for (QueryPageResult result = access.page(table, paged);
        ;
        result = access.page(table, paged.after(result.page().cursor()))) {
      examined += result.rowsExamined();
      returned += result.page().items().size();
      if (result.page().cursor() == null) {
        return new Explained(result.plan(), examined, returned);
      }
    }
  }

  private record Explained(String plan, long rowsExamined, long rowsReturned)
      implements Explanation {}

  @Override
  public Table<Row> pinnedTo(Fingerprint fingerprint) {
    return new RowTable(access, new TableRef(table.name(), fingerprint));
  }

  private WriteResult write(WriteBatch batch) {
    return access.forClients(table.clients()).write(batch, List.of());
  }

  private WriteBatch batch() {
    return table.pin() == null ? new WriteBatch() : new WriteBatch().pin(table.name(), table.pin());
  }
}
