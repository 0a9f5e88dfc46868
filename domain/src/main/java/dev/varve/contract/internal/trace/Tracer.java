package dev.varve.contract.internal.trace;

import dev.varve.error.ErrorCode;
import dev.varve.migrations.internal.MigrationFailure;
import dev.varve.migrations.internal.Replay;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlDatabase;
import dev.varve.ports.internal.sql.SqlFailure;
import dev.varve.ports.internal.sql.SqlTable;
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
public final class Tracer {
  private final SqlDatabase database;
  private final Supplier<SqlDatabase> scratch;
  private final boolean d1;
  private final Schema schema;
  private final @Nullable Shelf shelf;

  /**
   * Starts from an empty database.
   *
   * @param scratch makes another, for a trial with rows
   */
  public Tracer(SqlDatabase database, Supplier<SqlDatabase> scratch, boolean d1) {
    this.database = database;
    this.scratch = scratch;
    this.d1 = d1;
    schema = new Schema(database);
    shelf = database.dialect() == Dialect.SQLITE ? new Shelf(database, schema) : null;
  }

  /** The tables as the last statement left them. */
  public Collection<Table> tables() {
    return schema.tables();
  }

  /**
   * Runs the next file.
   *
   * @param excused whether to pass over a statement there that fails
   * @throws MigrationFailure if any other fails
   */
  public Effects run(Places file, Predicate<Place> excused) {
    FileTrace trace = new FileTrace(database, schema, file);
    if (shelf != null) {
      database.execute("PRAGMA foreign_keys = OFF");
      shelf.prepareFor(file.script());
      database.execute("PRAGMA foreign_keys = " + d1);
    }
    new Replay(database, d1)
        .run(
            file.file(),
            (statement, execute) -> {
              try {
                if (shelf != null) {
                  shelf.prepareFor(statement);
                }
                trace.step(statement, execute);
              } catch (SqlFailure failure) {
                throw Replay.failed(file.file(), statement, failure);
              } catch (MigrationFailure failure) {
                if (!canGoOn(failure) || !excused.test(file.of(statement))) {
                  throw failure;
                }
              }
            });
    List<Alteration> alterations = Succession.of(trace.edits(), trace.steps(), database.dialect());
    Trial trial = Trial.NONE;
    if (database.dialect() == Dialect.SQLITE && Trial.isNeeded(alterations)) {
      try (SqlDatabase other = scratch.get()) {
        trial = Trial.run(other, neighbourhood(trace), trace.steps(), d1);
      }
    }
    return new Effects(
        trace.steps(),
        trace.edits().stream().filter(e -> !e.touches().isEmpty()).toList(),
        alterations,
        trial);
  }

  /**
   * A failure aborts PostgreSQL's transaction, and reaching a time or memory limit makes the
   * database unusable.
   */
  private boolean canGoOn(MigrationFailure failure) {
    return failure.code() == ErrorCode.INVALID_ARGUMENT
        && (database.dialect() == Dialect.SQLITE || !database.inTransaction());
  }

  /** The tables that a file uses and their parents, as it found them. */
  private List<SqlTable> neighbourhood(FileTrace trace) {
    Map<String, SqlTable> tables = new LinkedHashMap<>();
    Set<String> parents = new HashSet<>();
    Set<Table> used = new HashSet<>();
    for (Edit edit : trace.edits()) {
      used.add(edit.table());
      Stream.of(edit.before(), edit.table().facts())
          .filter(Objects::nonNull)
          .forEach(
              facts -> facts.foreignKeys().forEach(key -> parents.add(Token.fold(key.parent()))));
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
