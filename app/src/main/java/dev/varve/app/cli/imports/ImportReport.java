package dev.varve.app.cli.imports;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.app.json.JsonValues;
import dev.varve.catalog.TableInfo;
import dev.varve.imports.spi.CopyCounts;
import dev.varve.imports.spi.RowRejection;
import dev.varve.imports.spi.TableImport;
import dev.varve.schema.Fingerprint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;

/** Collects the result of importing each table, and prints the results as text or JSON lines. */
final class ImportReport {
  /** A column of the wrong type fails every row, and people need not read them all. */
  private static final int SHOWN_FOR_A_COLUMN = 10;

  private record TableResult(TableImport table, CopyCounts rows) {
    <T> @Nullable T now(Function<TableInfo, T> fact) {
      TableInfo now = table.now();
      return now == null ? null : fact.apply(now);
    }
  }

  private final CommandContext call;
  private final boolean withRows;
  private final List<TableResult> lines = new ArrayList<>();
  private final Map<String, Long> rejectionsByColumn = new HashMap<>();

  ImportReport(CommandContext call, boolean withRows) {
    this.call = call;
    this.withRows = withRows;
  }

  void add(TableImport table, CopyCounts rows) {
    lines.add(new TableResult(table, rows));
  }

  void reject(RowRejection rejection) {
    if (call.out().isJson()) {
      call.out()
          .json(
              new RejectedRow(
                  rejection.table(),
                  "rejected",
                  rejection.key(),
                  rejection.column(),
                  rejection.message()));
      return;
    }
    String place = rejection.table() + (rejection.column() == null ? "" : "." + rejection.column());
    long count = rejectionsByColumn.merge(place, 1L, Long::sum);
    if (count <= SHOWN_FOR_A_COLUMN) {
      call.notices().error(rejection.message());
    } else if (count == SHOWN_FOR_A_COLUMN + 1) {
      call.notices().note("More is wrong in " + place + ". --json lists it all.");
    }
  }

  ExitStatus print() {
    call.out().list(lines.stream(), this::imported, textTable());
    long rejected = sum(result -> result.rows.rejected());
    call.out().say(rejected == 0 ? TextStyle.GOOD : TextStyle.BAD, totals(rejected));
    long kept = sum(result -> result.rows.kept());
    if (kept > 0) {
      call.notices()
          .note(
              "Kept "
                  + count(kept, "row")
                  + " from before, to which the SQL gave other values this time.");
    }
    if (having(TableImport.Outcome.STALE) > 0) {
      call.notices()
          .warn(
              "A stale table is left as it is: the source has an earlier schema, and rows would lose values. Pass --allow-breaking to go back to it.");
    }
    if (!call.out().isJson()) {
      lines.forEach(result -> result.table.warnings().forEach(call.notices()::warn));
    }
    return ExitStatus.foundIf(rejected > 0);
  }

  private String totals(long rejected) {
    long dropped = having(TableImport.Outcome.DROPPED);
    return count(lines.size() - dropped, "table")
        + (dropped == 0 ? "" : " and " + dropped + " dropped")
        + ", "
        + count(sum(result -> result.table.added()), "new generation")
        + (withRows ? ", " + count(sum(result -> result.rows.written()), "row") + " written" : "")
        + (rejected == 0 ? "." : ", " + count(rejected, "row") + " rejected.");
  }

  private long having(TableImport.Outcome outcome) {
    return lines.stream().filter(result -> result.table.outcome() == outcome).count();
  }

  private TextTable<TableResult> textTable() {
    TextTable<TableResult> textTable =
        new TextTable<TableResult>()
            .column("TABLE", result -> result.table.table())
            .column("OUTCOME", result -> JsonValues.word(result.table.outcome()))
            .column("GENERATION", result -> result.now(TableInfo::generation))
            .column("FINGERPRINT", result -> result.now(TableInfo::fingerprint));
    return withRows ? textTable.column("ROWS WRITTEN", result -> result.rows.written()) : textTable;
  }

  private ImportedTable imported(TableResult result) {
    CopyCounts rows = result.rows;
    return new ImportedTable(
        result.table.table(),
        result.table.outcome(),
        result.now(TableInfo::generation),
        result.now(TableInfo::fingerprint),
        result.now(table -> table.schema().hash()),
        result.table.added(),
        result.table.warnings(),
        withRows
            ? new ImportedRows(rows.written(), rows.unchanged(), rows.kept(), rows.rejected())
            : null);
  }

  private long sum(ToLongFunction<TableResult> amount) {
    return lines.stream().mapToLong(amount).sum();
  }

  private static String count(long number, String thing) {
    return HumanFormat.count(number, thing, thing + "s");
  }

  /** A source row that was not imported, and why. */
  private record RejectedRow(
      String table, String outcome, String key, @Nullable String column, String message) {}

  /** What the import did to a table. The row counts are absent unless rows were imported. */
  private record ImportedTable(
      String table,
      TableImport.Outcome outcome,
      @Nullable Long generation,
      @Nullable Fingerprint fingerprint,
      @Nullable String hash,
      int generationsAdded,
      List<String> warnings,
      @JsonUnwrapped @Nullable ImportedRows rows) {}

  /** What the import did with a table's rows. */
  private record ImportedRows(
      long rowsWritten, long rowsUnchanged, long rowsKept, long rowsRejected) {}
}
