package dev.varve.records.internal.typed;

import dev.varve.paging.Page;
import dev.varve.records.Aggregation;
import dev.varve.records.Explanation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import dev.varve.records.internal.KeyLookup;
import dev.varve.schema.Fingerprint;
import java.util.Collection;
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
  public List<Optional<Row>> getAll(Collection<?> keys) {
    return rows.getAll(
        KeyLookup.keysOf(keys).stream().map(key -> plain.key(key.toArray())).toList());
  }

  @Override
  public void insertAll(List<Row> given) {
    rows.insertAll(plain.rows(given));
  }

  @Override
  public Optional<Row> update(Update update, Object... key) {
    return rows.update(plain.update(update), plain.key(key));
  }

  @Override
  public void updateOnCommit(Update update, Object... key) {
    rows.updateOnCommit(plain.update(update), plain.key(key));
  }

  @Override
  public long deleteWhere(Filter filter) {
    return rows.deleteWhere(plain.filter(filter));
  }

  @Override
  public long deleteAll() {
    return rows.deleteAll();
  }

  @Override
  public Totals aggregate(Aggregation aggregation) {
    return rows.aggregate(plain.aggregation(aggregation));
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
