package dev.varve.app.cli.rollout;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.replication.spi.NodeComparison;
import java.util.List;

/** Prints what {@code node compare}, {@code node repair} and {@code node join} found. */
record ComparisonPrinter(CommandContext call) {
  private static final int ROWS_IN_TEXT = 20;

  private record PrintedRow(String table, NodeComparison.RowDifference row) {}

  /** Prints a table of the rows that differ. JSON output has them in the {@link #summary}. */
  void rows(NodeComparison found) {
    List<PrintedRow> rows =
        found.tables().stream()
            .flatMap(
                table ->
                    table.rows().stream()
                        .limit(ROWS_IN_TEXT)
                        .map(row -> new PrintedRow(table.table(), row)))
            .toList();
    if (rows.isEmpty()) {
      return;
    }
    call.out()
        .table(
            rows,
            new TextTable<PrintedRow>()
                .column("TABLE", PrintedRow::table)
                .column("KEY", printed -> printed.row.key())
                .column("DIFFERENCE", printed -> describe(printed.row.kind(), found.peer())));
    if (rows.size() < found.different()) {
      call.out()
          .say(
              TextStyle.QUIET, "Only each table's first rows are shown. --json lists up to 1,000.");
    }
  }

  private static String describe(NodeComparison.DifferenceKind kind, String peer) {
    return switch (kind) {
      case ONLY_HERE -> "missing on " + peer;
      case ONLY_THERE -> "only on " + peer;
      case VALUES -> "other values on " + peer;
    };
  }

  /** Prints the sentence, and then what was left undone. */
  void summary(NodeComparison found, String sentence) {
    call.out()
        .result(
            NodeComparisonResult.of(found, Integer.MAX_VALUE),
            TextStyle.PLAIN,
            found.failure() == null
                ? sentence
                : "Cannot compare with node " + found.peer() + ": " + found.failure() + ".");
    for (NodeComparison.TableResult table : found.tables()) {
      if (table.skipped() != null) {
        call.out()
            .say(
                TextStyle.PLAIN,
                "Table " + table.table() + " was skipped: " + table.skipped() + ".");
      } else if (table.refused() > 0) {
        call.out()
            .say(
                TextStyle.PLAIN,
                "Table "
                    + table.table()
                    + " refused "
                    + count(table.refused())
                    + ". Try again once writes have arrived.");
      }
    }
    if (found.inFlight() > 0) {
      call.out()
          .say(
              TextStyle.QUIET,
              "Passed over "
                  + count(found.inFlight())
                  + " with changes that are on their way or parked.");
    }
  }

  /** Prints the rows and the summary of a comparison that changed nothing. */
  void differences(NodeComparison found) {
    boolean more = found.tables().stream().anyMatch(NodeComparison.TableResult::stoppedEarly);
    rows(found);
    summary(
        found,
        found.different() == 0
            ? "Found no difference from node " + found.peer() + "."
            : "Node "
                + found.peer()
                + " differs in "
                + (more ? "at least " : "")
                + count(found.different())
                + ".");
  }

  static String count(long rows) {
    return HumanFormat.count(rows, "row", "rows");
  }

  /** For a command that was to make the files equal. */
  static ExitStatus statusOfCopy(NodeComparison found) {
    return found.failure() != null
        ? ExitStatus.FAILED
        : ExitStatus.foundIf(!found.isComplete() || found.refused() > 0);
  }

  /**
   * For a command that only looks. A difference counts for more than a peer that did not answer.
   */
  static ExitStatus statusOfCheck(List<NodeComparison> all) {
    if (all.stream().anyMatch(one -> one.different() > 0)) {
      return ExitStatus.FOUND;
    }
    return all.stream().allMatch(NodeComparison::isComplete) ? ExitStatus.DONE : ExitStatus.FAILED;
  }
}
