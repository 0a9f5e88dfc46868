package dev.varve.records.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.internal.RowLayout;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.VarveLimits;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.store.KeyCount;
import dev.varve.records.internal.plan.AccessPath;
import dev.varve.records.internal.plan.DisjointRanges;
import dev.varve.records.internal.plan.DisjointRanges.PathSpan;
import dev.varve.records.internal.plan.IndexRange;
import dev.varve.records.internal.plan.QueryPlanner;
import dev.varve.records.internal.plan.RowPredicate;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Visits each row that matches a filter once, in no useful order, in steps that each fit one
 * snapshot. It reads as little as the wanted columns allow: see {@link Source}.
 */
final class RowScan {
  /** The work of one step, counted in scanned keys. */
  private static final int MAX_WORK = 50_000;

  /** What a key counts as work if it is fetched on its own. */
  private static final int FETCH_WORK = 10;

  private static final int MAX_BYTES = 16 * VarveLimits.MIB;

  private static final int SCANNED_AT_ONCE = 5_000;

  /** Where the values come from. */
  enum Source {
    /** No value is needed and every key in the ranges matches, so the store counts the keys. */
    KEY_COUNT,
    /** The entries of one index hold every column that is needed. */
    INDEX_ENTRIES,
    ROWS
  }

  /** Takes the matching rows. */
  interface Visitor {
    /** A row, of which the wanted columns are known. */
    void visit(RowValues row);

    /** So many rows, when no column is wanted. */
    default void count(long rows) {
      throw new IllegalStateException("This scan wants columns");
    }
  }

  /** The span to read next, and the last key that was read of it. */
  record Position(int span, @Nullable Bytes reached) {
    static final Position START = new Position(0, null);
  }

  /** What one step did. {@code next} is null at the end. */
  record Progress(@Nullable Position next, long rowsExamined) {}

  private final TableBinding table;
  private final RowPredicate predicate;
  private final DisjointRanges ranges;
  private final Source source;
  private final BitSet needed;

  /** {@code wanted} has the positions of the columns that the visitor reads. */
  RowScan(TableBinding table, RowPredicate predicate, List<IndexRange> planned, BitSet wanted) {
    this.table = table;
    ranges = new DisjointRanges(planned);
    boolean allMatch = planned.stream().allMatch(range -> range.implies(predicate));
    this.predicate = allMatch ? new RowPredicate.All(List.of()) : predicate;
    needed = (BitSet) wanted.clone();
    this.predicate.positions().forEach(needed::set);
    if (ranges.paths().size() > 1) {
      ranges.paths().forEach(path -> path.columns().forEach(needed::set));
      source = Source.ROWS;
    } else if (allMatch && needed.isEmpty()) {
      source = Source.KEY_COUNT;
    } else {
      source = ranges.paths().stream().allMatch(this::covers) ? Source.INDEX_ENTRIES : Source.ROWS;
    }
  }

  static RowScan ofWholeRows(TableBinding table, RowPredicate predicate) {
    BitSet all = new BitSet();
    all.set(0, table.layout().columns().size());
    return new RowScan(table, predicate, QueryPlanner.narrowest(table.state(), predicate), all);
  }

  private boolean covers(AccessPath path) {
    return !path.isPrimary() && needed.stream().allMatch(path.columns()::contains);
  }

  Source source() {
    return source;
  }

  Progress step(TenantView view, Position from, Visitor visitor) {
    ScanStep step = new ScanStep(view, visitor);
    Position at = from;
    while (at.span < ranges.spans().size() && step.work < MAX_WORK && step.bytes < MAX_BYTES) {
      at = step.read(at);
    }
    return new Progress(at.span < ranges.spans().size() ? at : null, step.examined);
  }

  /** The values that an index entry holds. */
  static RowValues valuesIn(RowLayout layout, AccessPath path, ScanPage.Item entry) {
    if (path.isPrimary()) {
      return RowCodec.decode(layout, entry.value());
    }
    RowValues row = new RowValues(layout.columns().size());
    List<Bytes> encoded = path.values(entry);
    for (int i = 0; i < encoded.size(); i++) {
      int position = path.columns().get(i);
      row.set(
          position, KeyValues.read(encoded.get(i), layout.columns().get(position).column().type()));
    }
    return row;
  }

  /** The reads of one snapshot, and what they have cost. */
  private final class ScanStep {
    private final TenantView view;
    private final Visitor visitor;
    private long work;
    private long bytes;
    private long examined;

    ScanStep(TenantView view, Visitor visitor) {
      this.view = view;
      this.visitor = visitor;
    }

    /** Makes one request of the store, and returns where to go on. */
    Position read(Position at) {
      PathSpan next = ranges.spans().get(at.span);
      if (next.onlyKey() != null) {
        return fetchSingleKeys(at.span, next.path());
      }
      work += FETCH_WORK;
      KeySpan rest = at.reached == null ? next.span() : next.span().after(at.reached);
      Bytes reached = source == Source.KEY_COUNT ? count(rest) : scan(next.path(), rest);
      return new Position(reached == null ? at.span + 1 : at.span, reached);
    }

    private Position fetchSingleKeys(int first, AccessPath path) {
      List<TypedKey> keys =
          ranges.spans().subList(first, ranges.spans().size()).stream()
              .limit(RowExaminer.BATCH)
              .takeWhile(each -> each.path().equals(path) && each.onlyKey() != null)
              .map(each -> requireNonNull(each.onlyKey()))
              .toList();
      work += keys.size();
      IntFunction<@Nullable Bytes> values = view.getEach(keys);
      List<ScanPage.Item> found = new ArrayList<>();
      int read = 0;
      for (long size = 0; read < keys.size() && size < PageSize.BYTES; read++) {
        Bytes value = values.apply(read);
        if (value != null) {
          found.add(new ScanPage.Item(keys.get(read), value));
          size += value.length();
        }
      }
      examine(path, found);
      return new Position(first + read, null);
    }

    private @Nullable Bytes count(KeySpan span) {
      KeyCount counted = view.count(span, MAX_WORK, PageSize.BYTES);
      visitor.count(counted.keys());
      examined += counted.keys();
      work += counted.keys();
      bytes += counted.bytesRead();
      return counted.last() == null ? null : Bytes.wrap(counted.last().bytes());
    }

    private @Nullable Bytes scan(AccessPath path, KeySpan span) {
      if (path.isPrimary()) {
        return view.forEachValue(span, SCANNED_AT_ONCE, PageSize.BYTES, row -> examine(path, row));
      }
      boolean fetches = source == Source.ROWS;
      ScanPage page =
          view.scan(span, false, fetches ? RowExaminer.BATCH : SCANNED_AT_ONCE, PageSize.BYTES);
      examine(path, page.items());
      return page.more() ? page.lastKey() : null;
    }

    private void examine(AccessPath path, Bytes row) {
      examined++;
      work++;
      test(path, row);
    }

    private void examine(AccessPath path, List<ScanPage.Item> entries) {
      examined += entries.size();
      if (source == Source.KEY_COUNT) {
        entries.forEach(entry -> bytes += entry.value().length());
        visitor.count(entries.size());
      } else if (source == Source.INDEX_ENTRIES) {
        for (ScanPage.Item entry : entries) {
          work++;
          bytes += entry.typedKey().key().length();
          test(path, valuesIn(table.layout(), path, entry));
        }
      } else if (path.isPrimary()) {
        work += entries.size();
        entries.forEach(entry -> test(path, entry.value()));
      } else {
        work += (long) FETCH_WORK * entries.size();
        IntFunction<@Nullable Bytes> rows =
            view.getEach(entries.stream().map(entry -> table.rowSlot(entry.value())).toList());
        for (int i = 0; i < entries.size(); i++) {
          test(path, rows.apply(i));
        }
      }
    }

    private void test(AccessPath path, @Nullable Bytes stored) {
      if (stored == null) {
        throw RowWriter.danglingEntry(table.state());
      }
      bytes += stored.length();
      test(path, RowCodec.decode(table.layout(), stored, needed::get));
    }

    private void test(AccessPath path, RowValues row) {
      if (predicate.holds(row::get)
          && (ranges.paths().size() == 1 || !ranges.isMetBefore(path, row::get))) {
        visitor.visit(row);
      }
    }
  }
}
