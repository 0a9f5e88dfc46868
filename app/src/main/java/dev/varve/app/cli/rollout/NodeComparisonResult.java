package dev.varve.app.cli.rollout;

import com.fasterxml.jackson.annotation.JsonRawValue;
import dev.varve.replication.spi.NodeComparison;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison with one peer found, as the commands and {@code /health} show it.
 *
 * @param inFlight the rows that were passed over, since a change to them was on its way or parked
 * @param error why the peer could not be compared
 * @param tables those that differ, or were not compared
 */
record NodeComparisonResult(
    String node,
    Instant at,
    long differentRows,
    long inFlight,
    @Nullable String error,
    List<ComparedTableResult> tables) {

  /** One table. {@code more} means that the count stopped early. */
  record ComparedTableResult(
      String table,
      long differentRows,
      boolean more,
      long refused,
      @Nullable String skipped,
      List<DifferentRow> rows) {}

  /** One row, with its primary key's values as an array. */
  record DifferentRow(@JsonRawValue String key, String difference) {}

  static NodeComparisonResult of(NodeComparison found, int mostRows) {
    List<ComparedTableResult> tables =
        found.tables().stream()
            .filter(table -> table.different() > 0 || table.skipped() != null)
            .map(
                table ->
                    new ComparedTableResult(
                        table.table(),
                        table.different(),
                        table.stoppedEarly(),
                        table.refused(),
                        table.skipped(),
                        table.rows().stream()
                            .limit(mostRows)
                            .map(
                                row ->
                                    new DifferentRow(
                                        row.key(), row.kind().name().toLowerCase(Locale.ROOT)))
                            .toList()))
            .toList();
    return new NodeComparisonResult(
        found.peer(), found.at(), found.different(), found.inFlight(), found.failure(), tables);
  }
}
