package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.internal.tools.ToolTransaction;
import dev.varve.ports.spi.sql.SqlColumn;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs one SQLite migration again with sample rows, to see what happens to data. The database has
 * only the tables that the file uses, each with a row from {@link MarkerRows}, and foreign keys are
 * on. The rows are made up, so CHECK constraints are off, and a statement that fails is recorded
 * and skipped.
 */
public final class TrialRun {
  /** The empty result, for a file that needs no trial run. */
  static final TrialRun NONE = new TrialRun(List.of(), Optional.empty());

  private static final String CHILDREN =
      """
      SELECT s.name, k."from", k.on_delete IN ('NO ACTION', 'RESTRICT')
      FROM sqlite_schema AS s, pragma_foreign_key_list(s.name) AS k
      WHERE s.type = 'table' AND k."table" = ?1 COLLATE NOCASE AND s.name <> ?1 COLLATE NOCASE""";

  private final List<SqlTable> tables;
  private final MarkerRows markers;
  private final Optional<ToolTransaction> toolTransaction;
  private final Map<ExecutedStatement, String> failures = new LinkedHashMap<>();
  private final Set<TableEdit> cascading = new HashSet<>();
  private final Map<String, Map<String, Set<Object>>> left = new HashMap<>();

  private final List<SqlTable> remaining = new ArrayList<>();

  private TrialRun(List<SqlTable> tables, Optional<ToolTransaction> toolTransaction) {
    this.toolTransaction = toolTransaction;
    this.tables = tables;
    markers = new MarkerRows(tables);
  }

  /** Rows matter to a rebuild, and to a new column whose value SQLite must work out for them. */
  static boolean isNeeded(List<TableAlteration> alterations) {
    return alterations.stream()
        .anyMatch(
            a ->
                a.isRebuild()
                    || a.columns().stream()
                        .anyMatch(c -> a.was(c).isEmpty() && needsWorkingOut(c)));
  }

  private static boolean needsWorkingOut(TracedColumn column) {
    SqlTokens value = column.defaultValue();
    return value.size() > 1
        || SqlToken.fold(value.get(0).text()).startsWith("current_")
        || column.facts().generatedSql() != null
        || (column.fillsItself()
            && column.table().facts().foreignKeys().stream()
                .anyMatch(key -> key.columns().contains(column.name())));
  }

  static TrialRun run(
      SqlDatabase database,
      List<SqlTable> tables,
      List<ExecutedStatement> steps,
      boolean d1,
      Optional<ToolTransaction> toolTransaction) {
    TrialRun trial = new TrialRun(tables, toolTransaction);
    database.execute("PRAGMA ignore_check_constraints = ON");
    for (SqlTable table : tables) {
      attempt(database, table.definition());
      attempt(database, trial.markers.insert(table));
      table.indexes().stream()
          .filter(index -> index.unique() && !index.definition().isEmpty())
          .forEach(index -> attempt(database, index.definition()));
    }
    database.execute("PRAGMA foreign_keys = ON");
    if (d1 || toolTransaction.isPresent()) {
      database.execute("BEGIN");
    }
    for (ExecutedStatement statement : steps) {
      TableEdit subject = statement.subject();
      if (statement.statement().first().is("DROP") && subject != null) {
        trial.drop(database, statement, subject);
      } else if (!statement.statement().isCommand()
          && !(d1 && statement.statement().controlsTransaction())) {
        attempt(database, statement.statement().sql())
            .ifPresent(why -> trial.failures.put(statement, why));
      }
    }
    database.tables().stream()
        .filter(table -> !table.virtual())
        .forEach(table -> trial.read(database, table));
    return trial;
  }

  private void drop(SqlDatabase database, ExecutedStatement statement, TableEdit subject) {
    List<String> counts = new ArrayList<>(List.of("0"));
    List<String> blockingChildren = new ArrayList<>();
    for (List<@Nullable Object> key : database.query(CHILDREN, subject.table().name())) {
      String child = SqlDatabase.quote(String.valueOf(key.get(0)));
      String column = SqlDatabase.quote(String.valueOf(key.get(1)));
      if (Objects.equals(key.get(2), 1L)) {
        blockingChildren.add(child);
      } else {
        counts.add("(SELECT total(" + column + ") FROM " + child + ")");
      }
    }
    String totalsQuery = "SELECT " + String.join(", ", counts);
    List<?> before = database.query(totalsQuery);
    Optional<String> failure = attempt(database, statement.statement().sql());
    if (failure.isPresent()) {
      failures.put(statement, failure.get());
      // Where those children are empty, the drop goes through, and reaches the others.
      blockingChildren.forEach(child -> attempt(database, "DELETE FROM " + child));
      attempt(database, statement.statement().sql());
    }
    if (!before.equals(database.query(totalsQuery))) {
      cascading.add(subject);
    }
  }

  private static Optional<String> attempt(SqlDatabase database, String sql) {
    try {
      database.execute(sql);
      return Optional.empty();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      return Optional.of(failure.getMessage());
    }
  }

  private void read(SqlDatabase database, SqlTable table) {
    Map<String, Set<Object>> values = new HashMap<>();
    List<SqlColumn> columns = table.columns();
    String select =
        columns.stream()
            .map(c -> "CAST(" + SqlDatabase.quote(c.name()) + " AS INTEGER)")
            .collect(Collectors.joining(", "));
    for (List<@Nullable Object> row :
        database.query("SELECT " + select + " FROM " + table.reference() + " LIMIT 100")) {
      for (int i = 0; i < columns.size(); i++) {
        values
            .computeIfAbsent(SqlToken.fold(columns.get(i).name()), unseen -> new HashSet<>())
            .add(String.valueOf(row.get(i)));
      }
    }
    left.put(SqlToken.fold(table.name()), values);
    remaining.add(table);
  }

  /** The statements that failed on the rows, with SQLite's error messages. */
  public Map<ExecutedStatement, String> failures() {
    return failures;
  }

  /** The transaction that the file's tool opens, in which the trial ran too. */
  public Optional<ToolTransaction> toolTransaction() {
    return toolTransaction;
  }

  /** The tables that took part, as the file found them. */
  public List<SqlTable> tables() {
    return tables;
  }

  /** Whether dropping this table deleted or changed a row of another. */
  public boolean cascaded(TableEdit dropped) {
    return cascading.contains(dropped);
  }

  /** Whether a table of this name is there at the end. */
  public boolean remains(String table) {
    return left.containsKey(SqlToken.fold(table));
  }

  /** The tables whose foreign keys, at the end, refer to this name though no table has it. */
  public List<String> orphansOf(String parent) {
    return remaining.stream()
        .filter(
            table ->
                !remains(parent)
                    && table.foreignKeys().stream()
                        .anyMatch(key -> SqlToken.sameName(key.parent(), parent)))
        .map(SqlTable::name)
        .toList();
  }

  /** Whether it has a row at the end. */
  public boolean hasRows(String table) {
    return !left.getOrDefault(SqlToken.fold(table), Map.of()).isEmpty();
  }

  /** The folded names of the columns of {@code tableNow} that end up with what a column held. */
  public Set<String> holders(String table, String column, String tableNow) {
    Set<String> holders = new TreeSet<>();
    left.getOrDefault(SqlToken.fold(tableNow), Map.of())
        .forEach(
            (name, values) -> {
              if (values.contains(Long.toString(markers.of(table, column)))) {
                holders.add(name);
              }
            });
    return holders;
  }
}
