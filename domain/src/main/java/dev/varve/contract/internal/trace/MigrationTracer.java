package dev.varve.contract.internal.trace;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.error.ErrorCode;
import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs migrations on a scratch database, and records what each one does to the tables. */
public final class MigrationTracer {
  private final SqlDatabase database;
  private final Supplier<SqlDatabase> scratch;
  private final boolean d1;
  private final MigrationReplayer replayer;
  private final TracedSchema schema;
  private final @Nullable IdleTableEvictor evictor;

  /**
   * Starts from an empty database.
   *
   * @param scratch makes another, for a trial with rows
   */
  public MigrationTracer(SqlDatabase database, Supplier<SqlDatabase> scratch, boolean d1) {
    this.database = database;
    this.scratch = scratch;
    this.d1 = d1;
    replayer = new MigrationReplayer(database, d1);
    schema = new TracedSchema(database);
    evictor = database.dialect() == Dialect.SQLITE ? new IdleTableEvictor(database, schema) : null;
  }

  /** The roles that the files have used, and that neither they nor the server had created. */
  public List<String> assumedRoles() {
    return replayer.assumedRoles();
  }

  /** The tables as the last statement left them. */
  public Collection<TracedTable> tables() {
    return schema.tables();
  }

  /**
   * Runs the next file.
   *
   * @param excused whether to pass over a statement there that fails
   * @throws MigrationFailedException if any other fails
   */
  public MigrationEffects run(SourceLocator file, Predicate<SourceLocation> excused) {
    FileTrace trace = new FileTrace(database, schema, file);
    if (evictor != null) {
      database.execute("PRAGMA foreign_keys = OFF");
      evictor.prepareFor(file.script());
      database.execute("PRAGMA foreign_keys = " + d1);
    }
    // Savepoints cost round trips, so only a file that may waive a failure gets them.
    boolean mayExcuse =
        database.dialect() == Dialect.POSTGRESQL && file.file().text().contains("varve:allow");
    replayer.run(
        file.file(),
        (statement, execute) -> {
          boolean saved =
              mayExcuse
                  && !statement.controlsTransaction()
                  && !statement.head().startsWith("SET", "TRANSACTION")
                  && database.inTransaction();
          if (saved) {
            database.execute("SAVEPOINT varve_statement");
          }
          try {
            if (evictor != null) {
              evictor.prepareFor(statement);
            }
            trace.step(statement, execute);
          } catch (SqlDatabaseException failure) {
            throw MigrationReplayer.failed(file.file(), statement, failure);
          } catch (MigrationFailedException failure) {
            if (!canGoOn(failure, saved) || !excused.test(file.of(statement))) {
              throw failure;
            } else if (saved) {
              database.execute("ROLLBACK TO varve_statement");
            }
          }
          if (saved) {
            database.execute("RELEASE varve_statement");
          }
        });
    List<TableAlteration> alterations =
        TableSuccessors.of(trace.edits(), trace.steps(), database.dialect());
    TrialRun trial = TrialRun.NONE;
    if (database.dialect() == Dialect.SQLITE && TrialRun.isNeeded(alterations)) {
      try (SqlDatabase other = scratch.get()) {
        trial =
            TrialRun.run(
                other, tablesForTrial(trace), trace.steps(), d1, file.file().toolTransaction());
      }
    }
    return new MigrationEffects(
        trace.steps(),
        trace.edits().stream().filter(e -> !e.touches().isEmpty()).toList(),
        alterations,
        trial);
  }

  /**
   * A failure aborts PostgreSQL's transaction unless a savepoint was set, and reaching a time or
   * memory limit makes the database unusable.
   */
  private boolean canGoOn(MigrationFailedException failure, boolean saved) {
    return failure.code() == ErrorCode.INVALID_ARGUMENT
        && (database.dialect() == Dialect.SQLITE || saved || !database.inTransaction());
  }

  /** The tables that a file uses and their parents, as it found them. */
  private List<SqlTable> tablesForTrial(FileTrace trace) {
    Map<String, SqlTable> tables = new LinkedHashMap<>();
    Set<String> parents = new HashSet<>();
    Set<TracedTable> used = new HashSet<>();
    for (TableEdit edit : trace.edits()) {
      used.add(edit.table());
      Stream.of(edit.before(), edit.table().facts())
          .filter(Objects::nonNull)
          .forEach(
              facts ->
                  facts.foreignKeys().forEach(key -> parents.add(SqlToken.fold(key.parent()))));
      SqlTable before = edit.before();
      if (before != null) {
        tables.put(before.name(), before);
      }
    }
    schema.named(parents).stream()
        .filter(table -> !used.contains(table))
        .forEach(table -> tables.putIfAbsent(table.name(), table.facts()));
    return tables.values().stream().filter(table -> !table.virtual()).toList();
  }
}
