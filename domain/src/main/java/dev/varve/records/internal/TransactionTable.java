package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.Page;
import dev.varve.records.Explanation;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Update;
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.Column;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One transaction's reads and buffered writes for one table, all in a single schema. */
final class TransactionTable {
  /** A row that was read, or that was found absent. */
  private record RowRead(List<Object> key, Optional<Row> row) {}

  /** An update that the commit computes. */
  private record DeferredUpdate(Update update, List<Object> key) {}

  private final RecordAccess access;
  private final TableRef ref;
  private final RowProjection columns;
  private final List<Integer> keyPositions;
  private final List<RowProjection.Field> fields;
  private final Map<Bytes, RowRead> reads = new LinkedHashMap<>();
  private final TransactionQueries queries;
  private final Map<Bytes, BufferedWrite> writes = new LinkedHashMap<>();
  private final Set<Bytes> deleted = new HashSet<>();
  private final List<DeferredUpdate> deferred = new ArrayList<>();
  private long size;
  private long writesMade;

  TransactionTable(RecordAccess access, TableRef ref, TableSchema schema) {
    this.access = access;
    this.ref = ref;
    columns = RowProjection.of(schema);
    keyPositions = columns.key().stream().map(RowProjection.Field::position).toList();
    fields = List.copyOf(columns.fields());
    queries = new TransactionQueries(access, ref, columns, writes);
  }

  TableRef ref() {
    return ref;
  }

  TableSchema schema() {
    return columns.schema();
  }

  RowProjection columns() {
    return columns;
  }

  List<Integer> keyPositions() {
    return keyPositions;
  }

  int writes() {
    return writes.size() + deferred.size();
  }

  /**
   * A lower bound on the size that the commit will count, which adds index entries and range reads.
   */
  long size() {
    return size;
  }

  Optional<Row> get(List<Object> key) {
    RowValues values = keyValues("get a row from", key);
    if (isUnknown(values)) {
      remember(values, access.get(ref, key));
    }
    return known(values);
  }

  List<Optional<Row>> getAll(List<List<Object>> keys) {
    List<RowValues> all = checkEach(keys, key -> keyValues("get a row from", key));
    List<RowValues> unknown = all.stream().filter(this::isUnknown).toList();
    if (!unknown.isEmpty()) {
      Iterator<Optional<Row>> found =
          access.getAll(ref, unknown.stream().map(this::keyOf).toList()).iterator();
      unknown.forEach(key -> remember(key, found.next()));
    }
    return all.stream().map(this::known).toList();
  }

  private boolean isUnknown(RowValues key) {
    Bytes at = key.ordered(keyPositions);
    return !writes.containsKey(at) && !reads.containsKey(at);
  }

  private void remember(RowValues key, Optional<Row> row) {
    Bytes at = key.ordered(keyPositions);
    if (reads.putIfAbsent(at, new RowRead(keyOf(key), row)) == null) {
      size += at.length() + Hash.LENGTH;
    }
  }

  private Optional<Row> known(RowValues key) {
    Bytes at = key.ordered(keyPositions);
    BufferedWrite own = writes.get(at);
    return own == null
        ? requireNonNull(reads.get(at)).row
        : Optional.ofNullable(own.values()).map(written -> written.project(columns));
  }

  /** Returns how many rows were put. */
  int putAll(List<Row> rows) {
    List<RowValues> all = valuesOf("put a row in", rows);
    for (int i = 0; i < rows.size(); i++) {
      RowValues values = all.get(i);
      // Columns that it leaves out stay out, so that the table's own defaults fill them.
      Map<String, @Nullable Object> given = new LinkedHashMap<>(values.project(columns).toMap());
      given.keySet().retainAll(rows.get(i).toMap().keySet());
      long bytes =
          fields.stream().mapToLong(field -> StoredValues.size(values.get(field.position()))).sum();
      write(values, Row.of(given), bytes);
    }
    return rows.size();
  }

  boolean delete(List<Object> key) {
    RowValues values = keyValues("delete a row from", key);
    boolean present = get(key).isPresent();
    if (present) {
      deleteKnown(key);
    } else {
      write(values, null, 0);
    }
    return present;
  }

  /** Deletes a row that the transaction has seen. */
  void deleteKnown(List<Object> key) {
    RowValues values = keyValues("delete a row from", key);
    write(values, null, 0);
    deleted.add(values.ordered(keyPositions));
  }

  /** Returns the checked update. */
  RowUpdate updateOnCommit(Update update, List<Object> key) {
    RowUpdate checked = check(update);
    deferred.add(new DeferredUpdate(update, keyOf(keyValues("update a row of", key))));
    return checked;
  }

  RowUpdate check(Update update) {
    return checked(
        "update a row of",
        () -> new RowUpdate(update, columns, position -> fields.get(position).column()));
  }

  /** Buffers a put, or with no row a delete. */
  private void write(RowValues values, @Nullable Row given, long bytes) {
    Bytes at = values.ordered(keyPositions);
    BufferedWrite replaced = writes.get(at);
    BufferedWrite earlier = replaced == null ? null : replaced.asOf(queries.seenByCursors());
    writes.put(
        at,
        new BufferedWrite(
            keyOf(values), given, given == null ? null : values, bytes, ++writesMade, earlier));
    size += bytes - (replaced == null ? 0 : replaced.size());
  }

  Page<Row> page(Query query) {
    return queries.page(query, writesMade);
  }

  Explanation explain(Query query) {
    return new RowTable(access, ref).explain(query);
  }

  void addTo(WriteBatch batch, List<RangeRead> allRanges, boolean withWrites) {
    batch.pin(ref.name(), schema().fingerprint());
    allRanges.addAll(queries.ranges());
    for (RowRead read : reads.values()) {
      read.row.ifPresentOrElse(
          row -> batch.requireEtag(ref.name(), row.etag(), read.key.toArray()),
          () -> batch.requireAbsent(ref.name(), read.key.toArray()));
    }
    if (withWrites) {
      writes.forEach((at, write) -> addTo(batch, write, deleted.contains(at)));
      deferred.forEach(each -> batch.update(ref.name(), each.update, each.key.toArray()));
    }
  }

  /**
   * A row that was deleted and put again must not keep values in columns that this schema lacks.
   */
  private void addTo(WriteBatch batch, BufferedWrite write, boolean wasDeleted) {
    if (write.given() == null || wasDeleted) {
      batch.delete(ref.name(), write.key().toArray());
    }
    if (write.given() != null) {
      batch.put(ref.name(), write.given());
    }
  }

  /** {@code what} completes "Cannot" before the table's name, as "put a row in" does. */
  List<RowValues> valuesOf(String what, List<Row> rows) {
    IntFunction<Column> columnAt = position -> fields.get(position).column();
    return checkEach(
        rows, row -> checked(what, () -> RowInput.row(columns, fields.size(), columnAt, row)));
  }

  private static <T> List<RowValues> checkEach(List<T> inputs, Function<T, RowValues> check) {
    List<RowValues> all = new ArrayList<>();
    for (T input : inputs) {
      try {
        all.add(check.apply(input));
      } catch (VarveException refusal) {
        throw refusal.with("row", all.size() + 1);
      }
    }
    return all;
  }

  private RowValues keyValues(String what, List<Object> key) {
    return checked(what, () -> RowInput.key(columns, fields.size(), key));
  }

  List<Object> keyOf(RowValues values) {
    return keyPositions.stream().map(position -> requireNonNull(values.get(position))).toList();
  }

  <T> T checked(String what, Supplier<T> input) {
    try {
      return input.get();
    } catch (InvalidValueException invalidValue) {
      throw refusal(what, invalidValue);
    }
  }

  VarveException refusal(String what, InvalidValueException invalidValue) {
    return invalidValue.during(what + " table " + ref.name()).with("table", ref.name());
  }
}
