package dev.varve.migrations.internal;

import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Tells whether SQL is plainly written for PostgreSQL. Mistakes that people make in SQLite, such as
 * {@code ALTER COLUMN}, do not count, and any syntax that only SQLite has settles the question.
 */
public final class PostgresDetector {
  private static final List<String[]> POSTGRES_STATEMENTS =
      phrases(
          "CREATE EXTENSION,CREATE TYPE,CREATE DOMAIN,CREATE SCHEMA,CREATE SEQUENCE,CREATE POLICY,CREATE ROLE,"
              + "CREATE FUNCTION,CREATE OR REPLACE FUNCTION,CREATE MATERIALIZED,COMMENT ON,GRANT,REVOKE,"
              + "SET search_path,SET statement_timeout,SET lock_timeout");
  private static final List<String[]> POSTGRES_PHRASES =
      phrases(
          "::,ROW LEVEL SECURITY,INDEX CONCURRENTLY,AS IDENTITY,DEFAULT now (,DEFAULT gen_random_uuid (,"
              + "USING btree,USING gin,USING gist,USING hash,varchar_pattern_ops,text_pattern_ops");

  /** SQLite accepts any word as a type, but a serial column there never fills itself. */
  private static final List<String> POSTGRES_TYPES =
      List.of("serial", "bigserial", "smallserial", "timestamptz", "bytea", "tsvector");

  private static final List<String[]> SQLITE_PHRASES =
      phrases(
          "AUTOINCREMENT,WITHOUT ROWID,COLLATE NOCASE,INSERT OR,VIRTUAL TABLE,"
              + "unixepoch (,strftime (,datetime (,randomblob (");

  private PostgresDetector() {}

  private static List<String[]> phrases(String list) {
    return Stream.of(list.split(",", -1)).map(phrase -> phrase.split(" ", -1)).toList();
  }

  /** The first sign of PostgreSQL, such as "1.sql has CREATE TYPE on line 3". */
  public static Optional<String> evidence(List<MigrationFile> files) {
    Optional<String> first = Optional.empty();
    for (MigrationFile file : files) {
      for (SqlStatement statement : file.up(Dialect.POSTGRESQL).statements()) {
        SqlTokens tokens = statement.first().is("INSERT") ? statement.head() : statement.opening();
        if (isSqlite(tokens)) {
          return Optional.empty();
        } else if (first.isEmpty()) {
          first = postgresSign(tokens).map(sign -> file.name() + " has " + sign);
        }
      }
    }
    return first;
  }

  private static boolean isSqlite(SqlTokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      if (tokens.get(i).is("`") || phraseAt(tokens, i, SQLITE_PHRASES).isPresent()) {
        return true;
      }
    }
    return tokens.startsWith("PRAGMA")
        || (tokens.startsWith("CREATE", "TABLE") && tokens.get(tokens.size() - 1).is("STRICT"));
  }

  private static Optional<String> postgresSign(SqlTokens tokens) {
    for (int i = 0; i < tokens.size(); i++) {
      SqlToken token = tokens.get(i);
      Optional<String> sign = phraseAt(tokens, i, i == 0 ? POSTGRES_STATEMENTS : POSTGRES_PHRASES);
      if (token.kind() == SqlToken.Kind.STRING && token.text().startsWith("$")) {
        sign = Optional.of("a dollar-quoted string");
      } else if (POSTGRES_TYPES.stream().anyMatch(token::is) && isColumnType(tokens, i)) {
        sign = Optional.of("the type " + token.text());
      }
      if (sign.isPresent()) {
        return sign.map(what -> what + " on line " + token.line());
      }
    }
    return Optional.empty();
  }

  /** Whether the token follows the name that starts a column's definition. */
  private static boolean isColumnType(SqlTokens tokens, int index) {
    SqlToken before = tokens.get(index - 2);
    return tokens.slice(1, 3).find("TABLE") >= 0
        && tokens.get(index - 1).isName()
        && Stream.of("SELECT", "CONSTRAINT", "ADD", "DROP", "NOT", "COLUMN")
            .noneMatch(tokens.get(index - 1)::is)
        && tokens.find("RENAME") < 0
        && Stream.of("(", ",", "ADD", "COLUMN").anyMatch(before::is);
  }

  private static Optional<String> phraseAt(SqlTokens tokens, int index, List<String[]> phrases) {
    for (String[] phrase : phrases) {
      if (tokens.hasAt(index, phrase)) {
        return Optional.of(String.join(" ", phrase).replace(" (", "()"));
      }
    }
    return Optional.empty();
  }
}
