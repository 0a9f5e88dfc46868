package dev.varve.replication.internal;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.values.CellJson;
import dev.varve.replication.spi.NodeComparison;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Collects what a comparison finds in one table. */
final class TableTally {
  /** A comparison that only reports stops at this many differences. */
  static final int MOST_LISTED = 1_000;

  private final String table;
  private final List<NodeComparison.RowDifference> listed = new ArrayList<>();
  long different;
  long inFlight;
  long refused;
  boolean stoppedEarly;
  @Nullable String skipped;

  TableTally(String table) {
    this.table = table;
  }

  void add(List<Object> key, boolean existsHere, boolean existsThere) {
    NodeComparison.DifferenceKind kind =
        existsHere
            ? NodeComparison.DifferenceKind.ONLY_HERE
            : NodeComparison.DifferenceKind.ONLY_THERE;
    if (++different <= MOST_LISTED) {
      listed.add(
          new NodeComparison.RowDifference(
              key.stream()
                  .map(CellJson::tree)
                  .map(JsonWriter::exact)
                  .collect(Collectors.joining(",", "[", "]")),
              existsHere && existsThere ? NodeComparison.DifferenceKind.VALUES : kind));
    }
  }

  NodeComparison.TableResult result() {
    return new NodeComparison.TableResult(
        table, different, stoppedEarly, List.copyOf(listed), inFlight, refused, skipped);
  }
}
