package dev.varve.records.internal.typed;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.paging.Page;
import dev.varve.records.Aggregation;
import dev.varve.records.Explanation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Totals;
import dev.varve.records.Update;
import dev.varve.records.internal.RowTable;
import dev.varve.records.spi.ValueConverters;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.util.Collection;
import java.util.List;
import java.util.Optional;

/** A table's rows as Java records. */
public final class TypedTable<R extends Record> implements Table<R> {
  /** A table's rows, and the schema that they are read in. */
  public record OpenedTable(TableSchema schema, Table<Row> rows) {}

  /** Opens a table for a record. The schema may have more columns than the record names. */
  public interface Opener {
    OpenedTable open(RecordPin pin);
  }

  private final Class<R> type;
  private final ValueConverters converters;
  private final Opener opener;
  private final Table<Row> rows;
  private final RecordMapping<R> mapping;
  private final boolean commitsAtOnce;

  private TypedTable(Class<R> type, ValueConverters converters, Opener opener, RecordPin pin) {
    this.converters = converters;
    this.type = type;
    this.opener = opener;
    OpenedTable opened = opener.open(pin);
    rows = new ConvertingTable(opened.rows, new PlainRequests(converters));
    commitsAtOnce = opened.rows instanceof RowTable;
    mapping = new RecordMapping<>(type, opened.schema, converters);
  }

  public static <R extends Record> Table<R> open(
      Class<R> type, ValueConverters converters, Opener opener) {
    return new TypedTable<>(type, converters, opener, RecordClass.of(type).pin);
  }

  @Override
  public Optional<R> get(Object... key) {
    return rows.get(key).map(mapping::toRecord);
  }

  @Override
  public void putAll(List<R> records) {
    rows.putAll(records.stream().map(mapping::toRow).toList());
  }

  @Override
  public boolean delete(Object... key) {
    return rows.delete(key);
  }

  @Override
  public List<Optional<R>> getAll(Collection<?> keys) {
    return rows.getAll(keys).stream().map(row -> row.map(mapping::toRecord)).toList();
  }

  @Override
  public void insertAll(List<R> records) {
    rows.insertAll(records.stream().map(mapping::toRow).toList());
  }

  @Override
  public Optional<R> update(Update update, Object... key) {
    mapping.requireReadable(update, new PlainValues(converters));
    Optional<Row> updated = rows.update(update, key);
    try {
      return updated.map(mapping::toRecord);
    } catch (VarveException unreadable) {
      throw commitsAtOnce ? afterCommit(unreadable) : unreadable;
    }
  }

  /** A refusal's code promises that nothing was written, which would invite a second increment. */
  private static VarveException afterCommit(VarveException unreadable) {
    VarveException failure =
        new VarveException(
            ErrorCode.OUTCOME_UNKNOWN,
            unreadable.getMessage() + " The update itself was committed.",
            unreadable);
    unreadable.context().forEach(failure::with);
    return failure.with(Errors.STOPPED_BY, unreadable.code().wireName());
  }

  @Override
  public void updateOnCommit(Update update, Object... key) {
    mapping.requireReadable(update, new PlainValues(converters));
    rows.updateOnCommit(update, key);
  }

  @Override
  public long deleteWhere(Filter filter) {
    return rows.deleteWhere(filter);
  }

  @Override
  public long deleteAll() {
    return rows.deleteAll();
  }

  @Override
  public Totals aggregate(Aggregation aggregation) {
    return rows.aggregate(aggregation);
  }

  @Override
  public Table<R> pinnedTo(Fingerprint fingerprint) {
    return new TypedTable<>(
        type, converters, opener, RecordClass.of(type).pin.pinnedTo(fingerprint));
  }

  @Override
  public Page<R> page(Query query) {
    return rows.page(query).map(mapping::toRecord);
  }

  @Override
  public Explanation explain(Query query) {
    return rows.explain(query);
  }
}
