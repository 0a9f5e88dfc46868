package dev.varve.app.commands.imports;

import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Layout;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.catalog.TableInfo;
import dev.varve.imports.internal.Imported;
import dev.varve.imports.internal.Rejection;
import dev.varve.imports.internal.RowCopy;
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

  private record Line(Imported table, RowCopy.Counts rows) {
    <T> @Nullable T now(Function<TableInfo, T> fact) {
      TableInfo now = table.now();
      return now == null ? null : fact.apply(now);
    }
  }

  private final Invocation call;
  private final boolean withRows;
  private final List<Line> lines = new ArrayList<>();
  private final Map<String, Long> rejectionsByColumn = new HashMap<>();

  ImportReport(Invocation call, boolean withRows) {
    this.call = call;
    this.withRows = withRows;
  }

  void add(Imported table, RowCopy.Counts rows) {
    lines.add(new Line(table, rows));
  }

  void reject(Rejection rejection) {
    if (call.out().isJson()) {
      call.out()
          .json(
              Shape.of("table", rejection.table())
                  .with("outcome", "rejected")
                  .with("key", rejection.key())
                  .with("column", rejection.column())
                  .with("message", rejection.message()));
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

  Exit print() {
    call.out().list(lines.stream(), this::shape, layout());
    long rejected = sum(line -> line.rows.rejected());
    call.out().say(rejected == 0 ? Style.GOOD : Style.BAD, totals(rejected));
    long kept = sum(line -> line.rows.kept());
    if (kept > 0) {
      call.notices()
          .note(
              "Kept "
                  + count(kept, "row")
                  + " from before, to which the SQL gave other values this time.");
    }
    if (having(Imported.Outcome.STALE) > 0) {
      call.notices()
          .warn(
              "A stale table is left as it is: the source has an earlier schema, and rows would lose values. Pass --allow-breaking to go back to it.");
    }
    return Exit.foundIf(rejected > 0);
  }

  private String totals(long rejected) {
    long dropped = having(Imported.Outcome.DROPPED);
    return count(lines.size() - dropped, "table")
        + (dropped == 0 ? "" : " and " + dropped + " dropped")
        + ", "
        + count(sum(line -> line.table.added()), "new generation")
        + (withRows ? ", " + count(sum(line -> line.rows.written()), "row") + " written" : "")
        + (rejected == 0 ? "." : ", " + count(rejected, "row") + " rejected.");
  }

  private long having(Imported.Outcome outcome) {
    return lines.stream().filter(line -> line.table.outcome() == outcome).count();
  }

  private Layout<Line> layout() {
    Layout<Line> layout =
        new Layout<Line>()
            .column("TABLE", line -> line.table.table())
            .column("OUTCOME", line -> Shape.word(line.table.outcome()))
            .column("GENERATION", line -> line.now(TableInfo::generation))
            .column("FINGERPRINT", line -> line.now(TableInfo::fingerprint));
    return withRows ? layout.column("ROWS WRITTEN", line -> line.rows.written()) : layout;
  }

  private Shape shape(Line line) {
    Shape shape =
        Shape.of("table", line.table.table())
            .with("outcome", line.table.outcome())
            .with("generation", line.now(TableInfo::generation))
            .with("fingerprint", line.now(TableInfo::fingerprint))
            .with("hash", line.now(table -> table.schema().hash()))
            .with("generations_added", line.table.added());
    return !withRows
        ? shape
        : shape
            .with("rows_written", line.rows.written())
            .with("rows_unchanged", line.rows.unchanged())
            .with("rows_kept", line.rows.kept())
            .with("rows_rejected", line.rows.rejected());
  }

  private long sum(ToLongFunction<Line> amount) {
    return lines.stream().mapToLong(amount).sum();
  }

  private static String count(long number, String thing) {
    return Phrases.count(number, thing, thing + "s");
  }
}
