package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Runs a file on marked rows before its real run, and leaves the scratch database as it was. */
public final class TrialRunner {
  private final SqlDatabase database;
  private final Supplier<SqlDatabase> scratch;
  private final boolean d1;

  /**
   * Tries files that are about to run on this database.
   *
   * @param scratch makes an empty SQLite database
   */
  public TrialRunner(SqlDatabase database, Supplier<SqlDatabase> scratch, boolean d1) {
    this.database = database;
    this.scratch = scratch;
    this.d1 = d1;
  }

  /** Tries a file, given its up direction as {@code script}. */
  public TrialRun run(MigrationFile file, SqlScript script, TrialPlan.Schema schema) {
    List<SqlStatement> statements =
        script.statements().stream()
            .filter(statement -> !statement.isCommand() && !file.skips(statement))
            .toList();
    TrialPlan plan = new TrialPlan(statements, schema, database.dialect());
    List<SqlTable> tables = plan.isNeeded() ? plan.tables() : List.of();
    if (tables.isEmpty()) {
      return TrialRun.none(file.toolTransaction());
    }
    List<TrialStep> steps = new ArrayList<>();
    try (TrialDatabase trial = open(file)) {
      Map<String, String> refused = trial.mark(plan, tables);
      Map<String, TableRows> start = trial.read();
      Map<String, TableRows> latest = start;
      for (ReachedCode code : plan.code()) {
        MigrationReplayer.screen(file, code.statement(), database.dialect());
        Map<String, TableRows> before =
            !plan.mayLoseRows(code) ? Map.of() : latest.isEmpty() ? trial.read() : latest;
        String failure = trial.attempt(code.statement()).orElse(null);
        latest = before.isEmpty() ? Map.of() : trial.read();
        steps.add(new TrialStep(code, failure, before, latest));
      }
      return new TrialRun(
          tables,
          refused,
          start,
          steps,
          latest.isEmpty() ? trial.read() : latest,
          trial.definitions(),
          file.toolTransaction());
    } catch (SqlDatabaseException | MigrationFailedException failure) {
      // If the SQL itself is at fault, the real run reports that.
      Map<String, String> refused =
          tables.stream()
              .collect(
                  Collectors.toMap(SqlTable::name, table -> String.valueOf(failure.getMessage())));
      List<TrialStep> unrun =
          plan.code().stream().map(code -> new TrialStep(code, null, Map.of(), Map.of())).toList();
      return new TrialRun(
          tables, refused, Map.of(), unrun, Map.of(), List.of(), file.toolTransaction());
    }
  }

  private TrialDatabase open(MigrationFile file) {
    return database.dialect() == Dialect.POSTGRESQL
        ? new PostgresTrialDatabase(database)
        : new SqliteTrialDatabase(scratch.get(), d1, d1 || file.toolTransaction().isPresent());
  }
}
