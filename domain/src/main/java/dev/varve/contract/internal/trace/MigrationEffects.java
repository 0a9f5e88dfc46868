package dev.varve.contract.internal.trace;

import dev.varve.contract.internal.trial.TrialRun;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * What one migration did on the scratch database: the input to the lint rules.
 *
 * @param edits one for each table that it changes or writes to
 * @param alterations one for each of those that was there before it
 * @param trial what it did to sample rows
 * @param schema all tables, until the next migration runs
 * @param objects all other objects, until the next migration runs
 * @param addedByPreviousFile the columns, as "table.column", that the file before added to existing
 *     tables
 */
public record MigrationEffects(
    List<ExecutedStatement> steps,
    List<TableEdit> edits,
    List<TableAlteration> alterations,
    TrialRun trial,
    List<TracedObjects.ObjectChange> objectChanges,
    TracedSchema schema,
    TracedObjects objects,
    Set<String> addedByPreviousFile) {
  /** How a statement of the trial went in the real run, unless a waiver passed over it there. */
  public Optional<ExecutedStatement> stepOf(SqlStatement statement) {
    return steps.stream()
        .filter(step -> step.statement().first().equals(statement.first()))
        .findFirst();
  }

  /** What the file does to the definition of a table that it found. */
  public Optional<TableAlteration> alterationOf(SqlTable before) {
    return alterations.stream()
        .filter(change -> change.before().name().equals(before.name()))
        .findFirst();
  }
}
