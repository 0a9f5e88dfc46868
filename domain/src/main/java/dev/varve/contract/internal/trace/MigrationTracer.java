package dev.varve.contract.internal.trace;

import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.contract.internal.trial.TrialRunner;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.ExcusedFailures;
import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs migrations on a scratch database, and records what each one does to the tables. */
public final class MigrationTracer {
  private final SqlDatabase database;
  private final TrialRunner trials;
  private final boolean d1;
  private final MigrationReplayer replayer;
  private final TracedSchema schema;
  private final InspectionScope scope;
  private final TracedObjects objects;
  private final @Nullable IdleTableEvictor evictor;
  private Set<String> addedColumns = Set.of();

  /**
   * Starts from an empty database.
   *
   * @param scratch makes another, for a trial with rows
   */
  public MigrationTracer(SqlDatabase database, Supplier<SqlDatabase> scratch, boolean d1) {
    this.database = database;
    trials = new TrialRunner(database, scratch, d1);
    this.d1 = d1;
    replayer = new MigrationReplayer(database, d1);
    schema = new TracedSchema(database);
    scope = new InspectionScope(schema, database.dialect());
    objects = new TracedObjects(database);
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
    TrialRun trial =
        trials.run(file.file(), file.script(), new TrialSchema(database, schema, objects));
    FileTrace trace = new FileTrace(database, schema, scope, objects, file);
    if (evictor != null) {
      database.execute("PRAGMA foreign_keys = OFF");
      evictor.prepareFor(file.script());
      database.execute("PRAGMA foreign_keys = " + d1);
    }
    ExcusedFailures failures =
        new ExcusedFailures(database, file.file(), statement -> excused.test(file.of(statement)));
    replayer.run(
        file.file(),
        file.script(),
        (statement, execute) ->
            failures.run(
                statement,
                () -> {
                  try {
                    if (evictor != null) {
                      evictor.prepareFor(statement);
                    }
                    trace.step(statement, execute);
                  } catch (SqlDatabaseException failure) {
                    throw MigrationReplayer.failed(file.file(), statement, failure);
                  }
                }));
    trace.finish();
    List<TableAlteration> alterations =
        TableSuccessors.of(trace.edits(), trace.steps(), trial, database.dialect());
    Set<String> addedBefore = addedColumns;
    addedColumns =
        alterations.stream()
            .flatMap(
                change -> change.columns().stream().filter(column -> change.was(column).isEmpty()))
            .map(TracedColumn::toString)
            .collect(Collectors.toSet());
    return new MigrationEffects(
        trace.steps(),
        trace.edits().stream().filter(e -> !e.touches().isEmpty()).toList(),
        alterations,
        trial,
        objects.changes(),
        schema,
        objects,
        addedBefore);
  }
}
