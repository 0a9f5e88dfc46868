package dev.varve.contract.internal.files;

import dev.varve.contract.internal.trace.SourceLocator;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds the rows that a SQLite migration inserts with no parent row. A scratch database accepts
 * them, since its foreign keys are off, but {@code apply} turns them on and fails.
 */
public final class OrphanRowCheck {
  private final SqlDatabase database;
  private final SourceLocator file;
  private final Map<String, SqlStatement> firstInserts = new LinkedHashMap<>();
  private final Map<String, Integer> orphansBefore = new HashMap<>();

  /** Call this before the file runs. A file that sets the pragma itself is not checked. */
  public OrphanRowCheck(SqlDatabase database, SourceLocator file) {
    this.database = database;
    this.file = file;
    List<SqlStatement> statements = file.script().statements();
    if (database.dialect() != Dialect.SQLITE
        || statements.stream()
            .anyMatch(s -> s.first().is("PRAGMA") && s.head().words().contains("foreign_keys"))) {
      return;
    }
    for (SqlStatement statement : statements) {
      SqlTokens head = statement.head();
      if (head.startsWith("INSERT") && !file.file().skips(statement)) {
        firstInserts.putIfAbsent(
            head.get(head.lastOfName(head.find("INTO") + 1)).value(), statement);
      }
    }
    firstInserts.keySet().forEach(table -> orphansBefore.put(table, orphans(table)));
  }

  /** Call this after the file has run. */
  public List<LintFinding> findings(LintRule rule) {
    return firstInserts.entrySet().stream()
        .filter(insert -> orphans(insert.getKey()) > orphansBefore.getOrDefault(insert.getKey(), 0))
        .map(
            insert ->
                rule.finding(
                        file.of(insert.getValue()),
                        insert.getKey(),
                        "With foreign keys on it does not run: a new row of "
                            + insert.getKey()
                            + " has no parent row.")
                    .withFix("Insert the parent row first, or correct the key."))
        .toList();
  }

  private int orphans(String table) {
    try {
      return database.query("SELECT 1 FROM pragma_foreign_key_check(?)", table).size();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
        throw failure;
      }
      // The file creates the table, or has dropped it again.
      return 0;
    }
  }
}
