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
import dev.varve.records.WriteBatch;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One transaction's reads and buffered writes for one table, all in a single schema. */
final class TransactionTable {
  /** A row that was read, or that was found absent. */
  private record RowRead(List<Object> key, Optional<Row> row) {}

  /**
   * A put of {@code given}, which reads back as {@code values}; a delete has neither.
   *
   * @param number its place among the transaction's writes to this table, from 1
   * @param earlier the write to the same row that it replaced, if a running query may need that
   */
  private record BufferedWrite(
      List<Object> key,
      @Nullable Row given,
      @Nullable RowValues values,
      long size,
      long number,
      @Nullable BufferedWrite earlier) {
    /** The write that was in force after so many writes, if the row had one by then. */
    @Nullable BufferedWrite asOf(long writesMade) {
      BufferedWrite write = this;
      while (write != null && write.number > writesMade) {
        write = write.earlier;
      }
      return write;
    }
  }

  private final RecordAccess access;
  private final TableRef ref;
  private final RowProjection columns;
  private final List<Integer> keyPositions;
  private final List<RowProjection.Field> fields;
  private final Map<Bytes, RowRead> reads = new LinkedHashMap<>();
  private final List<RangeRead> ranges = new ArrayList<>();
  private final Map<Bytes, BufferedWrite> writes = new LinkedHashMap<>();
  private final Set<Bytes> deleted = new HashSet<>();
  private long size;
  private long writesMade;

  /** The most writes that a query which has handed out a cursor sees. */
  private long seenByCursors;

  TransactionTable(RecordAccess access, TableSchema schema) {
    this.access = access;
    ref = new TableRef(schema.name(), schema.fingerprint());
    columns = RowProjection.of(schema);
    keyPositions = columns.key().stream().map(RowProjection.Field::position).toList();
    fields = List.copyOf(columns.fields());
  }

  TableSchema schema() {
    return columns.schema();
  }

  int writes() {
    return writes.size();
  }

  /**
   * A lower bound on the size that the commit will count, which adds index entries and range reads.
   */
  long size() {
    return size;
  }

  Optional<Row> get(List<Object> key) {
    RowValues values = checked("get a row from", () -> RowInput.key(columns, fields.size(), key));
    Bytes at = values.ordered(keyPositions);
    BufferedWrite own = writes.get(at);
    if (own != null) {
      return Optional.ofNullable(own.values).map(written -> written.project(columns));
    }
    if (!reads.containsKey(at)) {
      reads.put(at, new RowRead(keyOf(values), access.get(ref, key)));
      size += at.length() + Hash.LENGTH;
    }
    return requireNonNull(reads.get(at)).row;
  }

  /** Returns how many rows were put. */
  int putAll(List<Row> rows) {
    List<RowValues> all = new ArrayList<>();
    for (Row row : rows) {
      try {
        all.add(checked("put a row in", () -> valuesOf(row)));
      } catch (VarveException refusal) {
        throw refusal.with("row", all.size() + 1);
      }
    }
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
    RowValues values =
        checked("delete a row from", () -> RowInput.key(columns, fields.size(), key));
    boolean present = get(key).isPresent();
    write(values, null, 0);
    if (present) {
      deleted.add(values.ordered(keyPositions));
    }
    return present;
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
    size += bytes - (replaced == null ? 0 : replaced.size);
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
      RowValues values = write == null ? null : write.values;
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
    }
  }

  /**
   * A row that was deleted and put again must not keep values in columns that this schema lacks.
   */
  private void addTo(WriteBatch batch, BufferedWrite write, boolean wasDeleted) {
    if (write.given == null || wasDeleted) {
      batch.delete(ref.name(), write.key.toArray());
    }
    if (write.given != null) {
      batch.put(ref.name(), write.given);
    }
  }

  private RowValues valuesOf(Row row) {
    return RowInput.row(columns, fields.size(), position -> fields.get(position).column(), row);
  }

  private List<Object> keyOf(RowValues values) {
    return keyPositions.stream().map(position -> requireNonNull(values.get(position))).toList();
  }

  private RowValues checked(String what, Supplier<RowValues> input) {
    try {
      return input.get();
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during(what + " table " + ref.name()).with("table", ref.name());
    }
  }
}
