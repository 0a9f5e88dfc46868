package dev.varve.migrations.internal;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlDatabase;
import java.util.HashMap;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Remembers the PostgreSQL settings that a file may change, in order to put them back. As with
 * {@code apply}, one file's {@code SET search_path} then does not reach the next file.
 */
final class SessionSettings {
  /** This also matches in blocks and comments, since a setting too many does no harm. */
  private static final Pattern CHANGE =
      Pattern.compile(
          "(?i)(?:\\bset_config\\s*+\\(\\s*+'|\\b(?:RE)?SET\\s++(?:SESSION\\s++)?+\"?)"
              + "(search_path|row_security|check_function_bodies|standard_conforming_strings|(?:statement|lock)_timeout"
              + "|default_table\\w++|\\w++\\.[\\w.]++)");

  private final SqlDatabase database;
  private final Map<String, @Nullable Object> before = new HashMap<>();

  SessionSettings(SqlDatabase database, MigrationFile file) {
    this.database = database;
    if (database.dialect() == Dialect.POSTGRESQL) {
      CHANGE
          .matcher(file.text())
          .results()
          .map(found -> found.group(1))
          .distinct()
          .forEach(name -> before.put(name, current(name)));
    }
  }

  void restore() {
    if (database.dialect() == Dialect.POSTGRESQL) {
      database.execute("RESET ROLE");
    }
    before.forEach(
        (name, value) -> {
          Object now = current(name);
          if (now != null && !now.equals(value)) {
            database.execute(
                "SELECT pg_catalog.set_config(?, ?, false)", name, value == null ? "" : value);
          }
        });
  }

  private @Nullable Object current(String name) {
    return database.query("SELECT pg_catalog.current_setting(?, true)", name).get(0).get(0);
  }
}
