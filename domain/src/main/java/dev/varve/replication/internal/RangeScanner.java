package dev.varve.replication.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.replication.internal.RangeSummary.RangePart;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Summarizes ranges of a file's real rows, in short read transactions. Summaries are remembered
 * until something writes to the file, so comparing idle files reads no rows.
 */
final class RangeScanner {
  private static final int ROWS_AT_ONCE = 1_000;
  private static final int MOST_REMEMBERED = 20_000;

  private final SqliteReplica replica;
  private final Map<Bytes, RangeSummary> remembered = new HashMap<>();
  private long stamp;

  RangeScanner(SqliteReplica replica) {
    this.replica = replica;
  }

  /** One summary in the making. When it has too many parts, it merges them in pairs. */
  final class RangeScan {
    private final ComparedTable table;
    private final boolean asPeer;
    private final RowKeyRange range;
    private final int mostParts;
    private final Bytes name;
    private final long startedAt = currentStamp();
    private List<RangePart> parts = new ArrayList<>();
    private long partSize = 1;

    RangeScan(ComparedTable table, boolean asPeer, RowKeyRange range, int mostParts) {
      this.table = table;
      this.asPeer = asPeer;
      this.range = range;
      this.mostParts = mostParts;
      name = Bytes.of(range.encode(table.localName(asPeer)).count(mostParts));
    }

    /** Reads some more rows. Returns the summary once it has read all. */
    @Nullable RangeSummary advance() {
      RangeSummary known = startedAt == currentStamp() ? remembered.get(name) : null;
      if (known != null || replica.readTarget(this::readSome) == ROWS_AT_ONCE) {
        return known;
      }
      RangeSummary summary = new RangeSummary(parts);
      if (startedAt == currentStamp()
          && parts.size() < ROWS_AT_ONCE
          && remembered.size() < MOST_REMEMBERED) {
        remembered.put(name, summary);
      }
      return summary;
    }

    private int readSome(NodeTarget target) {
      RowKeyRange rest =
          parts.isEmpty()
              ? range
              : new RowKeyRange(parts.get(parts.size() - 1).lastKey(), range.through());
      return eachRow(table.in(target, asPeer), table, rest, this::add);
    }

    private void add(RangePart row) {
      int last = parts.size() - 1;
      if (last >= 0 && parts.get(last).rows() < partSize) {
        parts.set(last, parts.get(last).plus(row));
        return;
      } else if (parts.size() >= mostParts) {
        List<RangePart> merged = new ArrayList<>();
        for (int i = 0; i < parts.size(); i += 2) {
          merged.add(i == last ? parts.get(i) : parts.get(i).plus(parts.get(i + 1)));
        }
        parts = merged;
        partSize *= 2;
      }
      parts.add(row);
    }
  }

  RangeScan scan(ComparedTable table, boolean asPeer, RowKeyRange range, int mostParts) {
    return new RangeScan(table, asPeer, range, mostParts);
  }

  /** Whether {@link #eachRow} may have left rows of its range unread. */
  static boolean isFullPage(int rows) {
    return rows == ROWS_AT_ONCE;
  }

  /** Visits the first rows of a range, each as a part, and returns how many there were. */
  static int eachRow(
      WatchedTable watched, ComparedTable table, RowKeyRange range, Consumer<RangePart> visitor) {
    int[] count = {0};
    watched.rows.scan(
        table.columns(),
        range.after(),
        range.through(),
        ROWS_AT_ONCE,
        row -> {
          List<Object> key = new ArrayList<>();
          row.subList(0, watched.key().size())
              .forEach(value -> key.add(Objects.requireNonNull(value)));
          visitor.accept(new RangePart(key, 1, ComparedTable.digest(row)));
          count[0]++;
        });
    return count[0];
  }

  /** Changes whenever something writes to the file. */
  long currentStamp() {
    long now = replica.file.changeStamp();
    if (now != stamp) {
      remembered.clear();
      stamp = now;
    }
    return now;
  }
}
