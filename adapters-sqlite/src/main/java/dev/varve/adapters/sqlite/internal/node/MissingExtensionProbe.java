package dev.varve.adapters.sqlite.internal.node;

import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds out whether writing a table needs something that the application registers on its own
 * connections. SQLite compiles a table's indexes, checks, generated columns and triggers into each
 * statement that writes it, so compiling such statements is enough.
 */
public record MissingExtensionProbe(SqlDatabase database) {
  private static final Pattern MISSING =
      Pattern.compile("(no such|unknown) (function|collation sequence|module|tokenizer)");

  /** SQLite's error about what is missing; null if nothing is. */
  public @Nullable String missingFor(SqlTable table) {
    List<String> columns =
        table.columns().stream()
            .filter(column -> column.generatedSql() == null)
            .map(column -> SqlDatabase.quote(column.name()))
            .toList();
    String names = "(" + String.join(", ", columns) + ")";
    String nulls = "(" + String.join(", ", Collections.nCopies(columns.size(), "NULL")) + ")";
    for (String write :
        List.of(
            "INSERT INTO " + table.reference() + names + " VALUES " + nulls,
            "UPDATE " + table.reference() + " SET " + names + " = " + nulls,
            "DELETE FROM " + table.reference())) {
      try {
        database.execute("EXPLAIN QUERY PLAN " + write);
      } catch (SqlDatabaseException failure) {
        // Any other refusal hits the application too, as when a migration is half done.
        if (failure.kind() != SqlDatabaseException.Kind.REJECTED) {
          throw failure;
        } else if (MISSING.matcher(failure.getMessage()).find()) {
          return failure.getMessage();
        }
      }
    }
    return null;
  }
}
