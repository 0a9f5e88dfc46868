package dev.varve.contract.internal.apply;

import dev.varve.migrations.internal.MigrationReplayer;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.migrations.internal.TransactionNeeds;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Decides how to run one migration file: its statements, and whether they can share a transaction.
 *
 * @param atomic whether all of it can be one transaction, in place of any that it opens itself
 * @param foreignKeys whether SQLite is to enforce them in that transaction
 */
record MigrationRunPlan(List<SqlStatement> statements, boolean atomic, boolean foreignKeys) {
  private static final String REFERRED_TO =
      """
      SELECT lower(k."table"), lower(c.name)
      FROM sqlite_schema AS s, pragma_foreign_key_list(s.name) AS k, pragma_table_info(k."table") AS c
      WHERE s.type = 'table' AND coalesce(c.name = k."to" COLLATE NOCASE, c.pk > 0)""";
  private static final Set<String> OFF = Set.of("0", "off", "false", "no");

  static MigrationRunPlan of(MigrationFile migration, SqlDatabase database) {
    Dialect dialect = database.dialect();
    SqlScript script = migration.up(dialect);
    script
        .statements()
        .forEach(statement -> MigrationReplayer.screen(migration, statement, dialect));
    List<SqlStatement> statements =
        script.statements().stream().filter(statement -> !statement.isCommand()).toList();
    List<SqlStatement> bounds = statements.stream().filter(s -> s.begins() || s.commits()).toList();
    if (migration.toolTransaction().isPresent() && !bounds.isEmpty() && bounds.get(0).commits()) {
      return leavingToolTransaction(statements, bounds.get(bounds.size() - 1).begins(), dialect);
    }
    boolean atomic = TransactionNeeds.fitsOneTransaction(script);
    SqlStatement opened = null;
    boolean on = true;
    boolean runsWithout = false;
    List<SqlStatement> runWith = new ArrayList<>();
    for (SqlStatement statement : statements) {
      SqlTokens head = statement.head();
      int pragma = head.lastOfName(1);
      if (statement.begins() || statement.commits() || TransactionNeeds.isRollback(head)) {
        opened = statement.begins() ? statement : null;
      } else if (!head.startsWith("PRAGMA")) {
        runsWithout |= !on;
        if (on) {
          runWith.add(statement);
        }
      } else if (opened == null
          && SqlToken.sameName(head.get(pragma).value(), "foreign_keys")
          && head.size() > pragma + 2) {
        on = !OFF.contains(SqlToken.fold(head.get(pragma + 2).value()));
      }
    }
    if (opened != null) {
      throw MigrationReplayer.neverCommitted(migration, opened.line());
    }
    // The pragma does nothing inside a transaction, so a file that relies on both settings cannot
    // be one.
    boolean needsBoth =
        runsWithout
            && dialect == Dialect.SQLITE
            && runWith.stream().anyMatch(s -> reachesChildren(s.tokens(), database));
    return new MigrationRunPlan(statements, atomic && !needsBoth, !runsWithout);
  }

  /** A file that commits its tool's transaction runs as written, between the tool's statements. */
  private static MigrationRunPlan leavingToolTransaction(
      List<SqlStatement> statements, boolean reopens, Dialect dialect) {
    List<SqlStatement> all = new ArrayList<>(SqlScript.of("BEGIN", dialect).statements());
    all.addAll(statements);
    if (reopens) {
      all.addAll(SqlScript.of("COMMIT", dialect).statements());
    }
    return new MigrationRunPlan(all, false, true);
  }

  /** Whether a statement removes rows, or changes a key to which other rows may refer. */
  private static boolean reachesChildren(SqlTokens statement, SqlDatabase database) {
    if (statement.startsWith("CREATE") || statement.startsWith("ALTER")) {
      return false;
    }
    if (statement.startsWith("DROP", "TABLE")
        || statement.find("DELETE", "FROM") >= 0
        || statement.find("REPLACE", "INTO") >= 0
        || statement.startsWith("UPDATE", "OR", "REPLACE")) {
      return true;
    }
    int set = statement.find("SET");
    if (set < 0) {
      return false;
    }
    Set<String> target = statement.slice(0, set).words();
    Set<String> assigned = new HashSet<>();
    statement
        .from(set + 1)
        .split()
        .forEach(part -> assigned.addAll(part.slice(0, part.find("=")).words()));
    return database.query(REFERRED_TO).stream()
        .anyMatch(
            key ->
                target.contains(String.valueOf(key.get(0)))
                    && assigned.contains(String.valueOf(key.get(1))));
  }
}
