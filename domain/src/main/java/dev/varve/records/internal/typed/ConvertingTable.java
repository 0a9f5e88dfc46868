package dev.varve.records.internal.typed;

import dev.varve.paging.Page;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.Fingerprint;
import java.util.List;
import java.util.Optional;

/** A table whose rows, keys and filters may hold an application's own values, such as enums. */
public record ConvertingTable(Table<Row> rows, PlainRequests plain) implements Table<Row> {
  @Override
  public Optional<Row> get(Object... key) {
    return rows.get(plain.key(key));
  }

  @Override
  public void putAll(List<Row> given) {
    rows.putAll(plain.rows(given));
  }

  @Override
  public boolean delete(Object... key) {
    return rows.delete(plain.key(key));
  }

  @Override
  public Table<Row> pinnedTo(Fingerprint fingerprint) {
    return new ConvertingTable(rows.pinnedTo(fingerprint), plain);
  }

  @Override
  public Page<Row> page(Query query) {
    return rows.page(plain.query(query));
  }

  @Override
  public Explanation explain(Query query) {
    return rows.explain(plain.query(query));
  }
}
