package dev.varve.replication.spi;

import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a comparison of a node's rows with those of one peer found.
 *
 * @param failure why the peer could not be compared; null if it was
 */
public record NodeComparison(
    String peer, Instant at, List<TableResult> tables, @Nullable String failure) {

  /** How a row differs. */
  public enum DifferenceKind {
    ONLY_HERE,
    ONLY_THERE,
    VALUES
  }

  /** A row that differs. Its key is a JSON array. */
  public record RowDifference(String key, DifferenceKind kind) {}

  /**
   * One table.
   *
   * @param different how many rows differ
   * @param stoppedEarly whether more may differ than were counted
   * @param rows the first of them
   * @param inFlight how many rows were passed over, since a change to them was on its way or parked
   * @param refused how many of the differing rows a repair could not write
   * @param skipped why the table was not compared to its end; null if it was
   */
  public record TableResult(
      String table,
      long different,
      boolean stoppedEarly,
      List<RowDifference> rows,
      long inFlight,
      long refused,
      @Nullable String skipped) {}

  public long different() {
    return tables.stream().mapToLong(TableResult::different).sum();
  }

  public long inFlight() {
    return tables.stream().mapToLong(TableResult::inFlight).sum();
  }

  public long refused() {
    return tables.stream().mapToLong(TableResult::refused).sum();
  }

  /** Whether every table was compared to its end. */
  public boolean isComplete() {
    return failure == null && tables.stream().allMatch(table -> table.skipped == null);
  }
}
