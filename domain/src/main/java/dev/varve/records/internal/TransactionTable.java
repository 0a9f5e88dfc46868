package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.internal.values.StoredValues;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.VarveException;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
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
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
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
  private final List<RangeRead> ranges = new ArrayList<>();
  private final Map<Bytes, BufferedWrite> writes = new LinkedHashMap<>();
  private final Set<Bytes> deleted = new HashSet<>();
  private final List<DeferredUpdate> deferred = new ArrayList<>();
  private long size;
  private long writesMade;

  /** The most writes that a query which has handed out a cursor sees. */
  private long seenByCursors;

  TransactionTable(RecordAccess access, TableRef ref, TableSchema schema) {
    this.access = access;
    this.ref = ref;
    columns = RowProjection.of(schema);
    keyPositions = columns.key().stream().map(RowProjection.Field::position).toList();
    fields = List.copyOf(columns.fields());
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
    BufferedWrite earlier = replaced == null ? null : replaced.asOf(seenByCursors);
    writes.put(
        at,
        new BufferedWrite(
            keyOf(values), given, given == null ? null : values, bytes, ++writesMade, earlier));
    size += bytes - (replaced == null ? 0 : replaced.size());
  }

  /**
   * Lays the writes that were made before the query's first page over a page of the stored rows,
   * and remembers that page. Later writes are left out, or a row that the caller moves forward
   * would be met again.
   */
  Page<Row> page(Query query) {
    ResolvedQuery resolvedQuery = ResolvedQuery.of(query, columns);
    CursorCodec cursors = new CursorCodec("rows in a transaction", ref, query);
    PagePosition at =
        query.cursor() == null
            ? new PagePosition(writesMade, 0, Bytes.EMPTY, null)
            : cursors.decode(query.cursor(), PagePosition::decode);
    int wanted =
        (int) Math.min(PageSize.of(query.pageSize()), Math.max(0, query.limit() - at.returned));
    if (wanted == 0) {
      return Page.of(List.of(), null);
    }
    Page<Row> stored = read(query.limit(Long.MAX_VALUE).pageSize(wanted).after(at.stored));
    NavigableMap<Bytes, Row> seen = new TreeMap<>();
    Bytes horizon = at.after;
    for (Row row : stored.items()) {
      RowValues values = RowValues.of(row, columns);
      horizon = Bytes.max(horizon, resolvedQuery.ordering().keyOf(values::get));
      BufferedWrite own = writes.get(values.ordered(keyPositions));
      if (own == null || own.asOf(at.writesSeen) == null) {
        seen.put(resolvedQuery.ordering().keyOf(values::get), row);
      }
    }
    for (BufferedWrite latest : writes.values()) {
      BufferedWrite write = latest.asOf(at.writesSeen);
      RowValues values = write == null ? null : write.values();
      if (values != null && resolvedQuery.predicate().holds(values::get)) {
        seen.put(resolvedQuery.ordering().keyOf(values::get), values.project(columns));
      }
    }
    seen = (stored.cursor() == null ? seen : seen.headMap(horizon, true));
    List<Bytes> keys =
        seen.keySet().stream()
            .filter(key -> key.compareTo(at.after) > 0)
            .limit(wanted + 1L)
            .toList();
    List<Row> rows = keys.stream().limit(wanted).map(seen::get).toList();
    long returned = at.returned + rows.size();
    boolean left = keys.size() > wanted;
    if (returned == query.limit() || (!left && stored.cursor() == null)) {
      return Page.of(rows, null);
    }
    PagePosition next =
        left
            ? new PagePosition(at.writesSeen, returned, keys.get(wanted - 1), at.stored)
            : new PagePosition(at.writesSeen, returned, horizon, stored.cursor());
    seenByCursors = Math.max(seenByCursors, at.writesSeen);
    return Page.of(rows, cursors.encode(next.encode()));
  }

  /**
   * Where a query stands: past a sort key, at a page of the stored rows, and seeing so many writes.
   */
  private record PagePosition(
      long writesSeen, long returned, Bytes after, @Nullable String stored) {
    static PagePosition decode(ByteReader in) {
      return new PagePosition(in.count(), in.count(), Bytes.wrap(in.bytes()), in.optionalText());
    }

    ByteWriter encode() {
      return new ByteWriter()
          .count(writesSeen)
          .count(returned)
          .bytes(after.array())
          .optionalText(stored);
    }
  }

  /** The next page that has a row or is the last. */
  private Page<Row> read(Query query) {
    Page<Row> page = access.page(ref, query).page();
    while (page.items().isEmpty() && page.cursor() != null) {
      page = access.page(ref, query.after(page.cursor())).page();
    }
    ranges.add(new RangeRead(ref, query, page.cursor(), RangeRead.digestOf(page.items())));
    return page;
  }

  Explanation explain(Query query) {
    return new RowTable(access, ref).explain(query);
  }

  void addTo(WriteBatch batch, List<RangeRead> allRanges, boolean withWrites) {
    batch.pin(ref.name(), schema().fingerprint());
    allRanges.addAll(ranges);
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
