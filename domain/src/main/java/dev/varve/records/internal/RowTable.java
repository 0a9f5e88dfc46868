package dev.varve.records.internal;

import dev.varve.paging.Page;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.QueryPageResult;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A {@link Table} outside a transaction: each call reads or commits on its own. */
public record RowTable(RecordAccess access, TableRef table) implements Table<Row> {
  @Override
  public Optional<Row> get(Object... key) {
    return access.get(table, Arrays.asList(key));
  }

  @Override
  public void putAll(List<Row> rows) {
    PreparedBatch.checkCount(rows.size());
    if (rows.isEmpty()) {
      access.schema(table);
      return;
    }
    WriteBatch batch = batch();
    rows.forEach(row -> batch.put(table.name(), row));
    access.write(batch, List.of());
  }

  @Override
  public boolean delete(Object... key) {
    return access.write(batch().delete(table.name(), key), List.of()).deleted() > 0;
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

  private WriteBatch batch() {
    return table.pin() == null ? new WriteBatch() : new WriteBatch().pin(table.name(), table.pin());
  }
}
