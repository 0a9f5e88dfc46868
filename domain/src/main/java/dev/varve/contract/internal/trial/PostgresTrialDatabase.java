package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A transaction on the scratch database that is rolled back in the end. Inside it, whatever would
 * refuse a made-up row can be turned off: checks, triggers and forced row-level security.
 */
final class PostgresTrialDatabase implements TrialDatabase {
  /**
   * A savepoint is always open, so that a statement takes one round trip. There is a time limit,
   * since a loop that ends on real data may never end on marked rows.
   */
  private static final String SAVE = "SET LOCAL statement_timeout = '5s'; SAVEPOINT varve_trial";

  private final SqlDatabase database;
  private final String restoreSequences;
  private final String isNew;
  private String isMarked = "false";
  private boolean inOwnTransaction;
  private boolean prepares;

  PostgresTrialDatabase(SqlDatabase scratch) {
    database = scratch;
    List<@Nullable Object> start = database.query(PostgresTrialSql.BEGIN + ";" + SAVE).get(0);
    isNew = "c.oid > " + start.get(0);
    restoreSequences = String.valueOf(start.get(1));
  }

  @Override
  public Map<String, String> mark(TrialPlan plan, List<SqlTable> tables) {
    if (tables.isEmpty()) {
      return Map.of();
    }
    isMarked =
        tables.stream()
            .map(table -> Long.toString(table.identity().id()))
            .collect(Collectors.joining(", ", "c.oid IN (", ")"));
    MarkerRows markers = new MarkerRows(tables, Dialect.POSTGRESQL);
    tables.stream()
        .filter(table -> table.rowSecurity().forced())
        .forEach(table -> run("ALTER TABLE " + table.reference() + " NO FORCE ROW LEVEL SECURITY"));
    setTriggers(tables, "DISABLE");
    Map<String, String> refused = Map.of();
    String insertAll = insertAll(tables, markers);
    if (run(insertAll).isPresent()) {
      run(PostgresTrialSql.ADMIT_ANY_VALUE.replace("CHOSEN", isMarked));
      if (run(insertAll).isPresent()) {
        refused = insertEach(tables, markers);
      }
    }
    setTriggers(tables, "ENABLE");
    return refused;
  }

  private void setTriggers(List<SqlTable> tables, String verb) {
    String steps =
        tables.stream()
            .flatMap(
                table ->
                    table.identity().parts(SqlPart.Kind.TRIGGER).stream()
                        .filter(SqlPart::active)
                        .map(
                            trigger ->
                                "ALTER TABLE "
                                    + table.reference()
                                    + " "
                                    + verb
                                    + " TRIGGER "
                                    + SqlDatabase.quote(trigger.name())))
            .collect(Collectors.joining("; "));
    if (!steps.isEmpty()) {
      run(steps);
    }
  }

  /** Foreign keys are checked at the end of a statement, so one statement can fill a cycle. */
  private static String insertAll(List<SqlTable> tables, MarkerRows markers) {
    return IntStream.range(0, tables.size())
        .mapToObj(
            i ->
                "t"
                    + i
                    + " AS ("
                    + markers.insert(tables.get(i), MarkerRows.COUNT, column -> false)
                    + ")")
        .collect(Collectors.joining(", ", "SET CONSTRAINTS ALL IMMEDIATE; WITH ", " SELECT"));
  }

  /** Goes round the tables, so that parents come first, and asks for less each time it is stuck. */
  private Map<String, String> insertEach(List<SqlTable> tables, MarkerRows markers) {
    List<Function<SqlTable, String>> ways =
        List.of(
            table -> markers.insert(table, MarkerRows.COUNT, column -> false),
            table ->
                markers.insert(
                    table,
                    MarkerRows.COUNT,
                    column ->
                        table.foreignKeys().stream()
                            .anyMatch(key -> key.columns().contains(column.name()))),
            table -> markers.insert(table, 1, column -> false),
            table -> markers.insert(table, 1, column -> true));
    Map<String, String> refused = new HashMap<>();
    List<SqlTable> left = new ArrayList<>(tables);
    int way = 0;
    while (way < ways.size() && !left.isEmpty()) {
      boolean filledOne = false;
      for (SqlTable table : List.copyOf(left)) {
        Optional<String> failure =
            run("SET CONSTRAINTS ALL IMMEDIATE; " + ways.get(way).apply(table));
        if (failure.isPresent()) {
          refused.put(table.name(), failure.get());
        } else {
          refused.remove(table.name());
          left.remove(table);
          filledOne = true;
          if (way > 0) {
            // The other tables may now take their full rows.
            break;
          }
        }
      }
      way = filledOne ? 0 : way + 1;
    }
    return refused;
  }

  @Override
  public Optional<String> attempt(SqlStatement statement) {
    SqlTokens head = statement.head();
    if (statement.controlsTransaction()
        || head.startsWith("ABORT")
        || head.startsWith("PREPARE", "TRANSACTION")) {
      return controlTransaction(statement, head);
    } else if (isOfNoAccount(statement, head)) {
      return Optional.empty();
    }
    prepares |= head.startsWith("PREPARE");
    Optional<String> failure = run(statement.sql());
    if (failure.filter(why -> why.matches("(?:permission denied|must |role |only ).*")).isPresent()
        && MigrationReplayer.retryWithAdmin(database, statement)) {
      // This moves the open savepoint past the statement.
      return run("SELECT");
    }
    if (failure
        .filter(why -> why.contains("check constraint") || why.startsWith("no partition"))
        .isPresent()) {
      run(PostgresTrialSql.ADMIT_ANY_VALUE.replace("CHOSEN", isMarked + " OR " + isNew));
      return run(statement.sql());
    }
    return failure;
  }

  /**
   * These change no existing row, and some would outlast the rollback or limit what the trial sees.
   */
  private static boolean isOfNoAccount(SqlStatement statement, SqlTokens head) {
    return statement.copyData() != null
        || Stream.of("GRANT", "REVOKE", "COMMENT", "DEALLOCATE", "DISCARD", "VACUUM", "ANALYZE")
            .anyMatch(head::startsWith)
        || (head.startsWith("SET")
            && !head.words().contains("search_path")
            && !head.hasAt(1, "CONSTRAINTS")
            && head.find(".") < 0);
  }

  /** The file's own transactions become savepoints. */
  private Optional<String> controlTransaction(SqlStatement statement, SqlTokens head) {
    if (head.startsWith("SAVEPOINT") || head.startsWith("RELEASE") || head.find("TO") > 0) {
      control(statement.sql());
    } else if (statement.begins()) {
      control("SAVEPOINT varve_file");
      inOwnTransaction = true;
    } else if (inOwnTransaction) {
      control(statement.commits() ? "RELEASE varve_file" : "ROLLBACK TO varve_file");
      inOwnTransaction = false;
    }
    return Optional.empty();
  }

  private void control(String sql) {
    database.execute("RELEASE varve_trial; " + sql + "; " + SAVE);
  }

  private Optional<String> run(String sql) {
    try {
      database.execute(sql + "; RELEASE varve_trial; " + SAVE);
      return Optional.empty();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() == SqlDatabaseException.Kind.CAPPED) {
        throw failure;
      }
      database.execute("ROLLBACK TO varve_trial");
      return Optional.of(failure.getMessage());
    }
  }

  @Override
  public Map<String, TableRows> read() {
    Map<String, TableRows> tables = new HashMap<>();
    for (List<@Nullable Object> cell :
        database.query(PostgresTrialSql.READ.replace("CHOSEN", isMarked + " OR " + isNew))) {
      String name = String.valueOf(cell.get(0));
      TableRows table =
          tables.computeIfAbsent(
              SqlToken.fold(name), first -> TableRows.empty(name, "t".equals(cell.get(1))));
      if (cell.get(2) instanceof Long number && number > table.rows().size()) {
        table.rows().add(new HashMap<>());
      }
      if (cell.get(3) instanceof String column && cell.get(4) instanceof String value) {
        table.put(column, value);
      }
    }
    return tables;
  }

  /** PostgreSQL never leaves a foreign key dangling. */
  @Override
  public List<SqlTable> definitions() {
    return List.of();
  }

  @Override
  public void close() {
    database.execute("ROLLBACK; " + restoreSequences + (prepares ? "; DEALLOCATE ALL" : ""));
  }
}
