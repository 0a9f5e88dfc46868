package dev.varve.records.internal;

import dev.varve.paging.Page;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** A table whose calls each stand alone. */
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
    access.write(batch);
  }

  @Override
  public boolean delete(Object... key) {
    return access.write(batch().delete(table.name(), key)).deleted() > 0;
  }

  @Override
  public Page<Row> page(Query query) {
    return access.page(table, query);
  }

  @Override
  public Table<Row> pinnedTo(Fingerprint fingerprint) {
    return new RowTable(access, new TableRef(table.name(), fingerprint));
  }

  private WriteBatch batch() {
    return table.pin() == null ? new WriteBatch() : new WriteBatch().pin(table.name(), table.pin());
  }
}
