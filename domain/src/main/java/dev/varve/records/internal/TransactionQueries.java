package dev.varve.records.internal;

import dev.varve.catalog.internal.RowProjection;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.spi.RangeRead;
import dev.varve.records.spi.RecordAccess;
import dev.varve.records.spi.TableRef;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** One transaction's queries on one table, which see its buffered writes over the stored rows. */
final class TransactionQueries {
  private final RecordAccess access;
  private final TableRef ref;
  private final RowProjection columns;
  private final List<Integer> keyPositions;
  private final Map<Bytes, BufferedWrite> writes;
  private final List<RangeRead> ranges = new ArrayList<>();
  private long seenByCursors;

  /** {@code writes} is the transaction's own map, by key, which goes on changing. */
  TransactionQueries(
      RecordAccess access, TableRef ref, RowProjection columns, Map<Bytes, BufferedWrite> writes) {
    this.access = access;
    this.ref = ref;
    this.columns = columns;
    this.writes = writes;
    keyPositions = columns.key().stream().map(RowProjection.Field::position).toList();
  }

  /** The pages that were read, for the commit to check. */
  List<RangeRead> ranges() {
    return ranges;
  }

  /** The most writes that a query which has handed out a cursor sees. */
  long seenByCursors() {
    return seenByCursors;
  }

  /**
   * Lays the writes that were made before the query's first page over a page of the stored rows,
   * and remembers that page. Later writes are left out, or a row that the caller moves forward
   * would be met again.
   */
  Page<Row> page(Query query, long writesMade) {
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
}
