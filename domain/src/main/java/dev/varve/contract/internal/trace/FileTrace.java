package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Runs the statements of one file, and gathers what the catalog and the locks show about each. */
final class FileTrace {
  private final SqlDatabase database;
  private final TracedSchema schema;
  private final InspectionScope scope;
  private final TracedObjects objects;
  private final SourceLocator locator;
  private final DeferredInspections deferred;
  private final FileEdits edits;
  private final List<ExecutedStatement> steps = new ArrayList<>();

  FileTrace(
      SqlDatabase database,
      TracedSchema schema,
      InspectionScope scope,
      TracedObjects objects,
      SourceLocator locator) {
    this.objects = objects;
    objects.beginFile(locator.script().statements());

    this.database = database;
    this.schema = schema;
    this.scope = scope;
    deferred = new DeferredInspections(schema, scope);
    edits = new FileEdits(database, schema, scope, locator);
    this.locator = locator;
  }

  /** The edits, including those of tables that the file only reads, or whose parents it drops. */
  List<TableEdit> edits() {
    return edits.all();
  }

  List<ExecutedStatement> steps() {
    return steps;
  }

  void step(SqlStatement statement, Runnable execute) {
    String only =
        database.dialect() == Dialect.POSTGRESQL
            ? deferred.onlyTable(statement).orElse(null)
            : null;
    if (only == null || deferred.has(only)) {
      deferred.finish();
    }
    TableEdit subject = edits.subjectOf(statement).orElse(null);
    SqlTable was = subject == null ? null : subject.table().facts();
    if (needsLocks(statement)) {
      SessionLocks locks = SessionLocks.after(execute, database);
      record(statement, subject, was, scope.inspectAfter(statement, locks), locks);
      return;
    }
    execute.run();
    if (only == null) {
      record(statement, subject, was, scope.inspectAfter(statement, null), null);
    } else {
      deferred.add(only, differences -> record(statement, subject, was, differences, null));
    }
  }

  /** Call this after the file's last statement. */
  void finish() {
    deferred.finish();
  }

  private void record(
      SqlStatement statement,
      @Nullable TableEdit subject,
      @Nullable SqlTable was,
      List<TracedSchema.TableDifference> differences,
      @Nullable SessionLocks locks) {
    List<TableStep> changes = edits.record(statement, subject, differences);
    SqlTable now = subject == null ? null : subject.table().facts();
    ExecutedStatement executedStatement =
        new ExecutedStatement(
            statement, locator.of(statement), subject, was, now, changes, blocked(locks));
    steps.add(executedStatement);
    objects.follow(executedStatement);
    if (subject != null) {
      executedStatement.actions().forEach(action -> FileEdits.convert(subject, action));
    }
  }

  /**
   * Locks show which tables a statement reached, and what is held while a constraint is checked.
   */
  private boolean needsLocks(SqlStatement statement) {
    return database.dialect() == Dialect.POSTGRESQL
        && ((statement.first().is("ALTER") && statement.opening().find("VALIDATE") > 0)
            || scope.reachesUnnamedTables(statement))
        && SessionLocks.canWatch(statement);
  }

  private Set<String> blocked(@Nullable SessionLocks locks) {
    return locks == null
        ? Set.of()
        : schema.tables().stream()
            .filter(
                table ->
                    locks.blocked().contains(table.facts().identity().id())
                        && edits.edit(table).before() != null)
            .map(TracedTable::name)
            .collect(Collectors.toCollection(TreeSet::new));
  }
}
