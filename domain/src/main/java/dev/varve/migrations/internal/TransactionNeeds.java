package dev.varve.migrations.internal;

import dev.varve.ports.spi.sql.Dialect;
import java.util.Collections;
import java.util.HashSet;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides whether a file can run in one transaction. Lint, import and apply share the answer. */
public final class TransactionNeeds {
  private static final Pattern OPTS_OUT =
      Pattern.compile(
          "(?i)--\\s*(?:\\+goose no transaction|no-transaction|migrate:up.*transaction:false|\\+migrate up notransaction).*");
  private static final Set<String> STORAGE_PRAGMAS =
      Set.of("journal_mode", "synchronous", "wal_checkpoint");

  private TransactionNeeds() {}

  public static boolean fitsOneTransaction(SqlScript script) {
    return script.comments().stream()
            .noneMatch(comment -> OPTS_OUT.matcher(comment.text()).matches())
        && script.statements().stream().noneMatch(statement -> needsNone(statement.opening()))
        && !usesNewEnumValue(script);
  }

  /** Whether the statement undoes a whole transaction. */
  public static boolean isRollback(SqlTokens statement) {
    return statement.startsWith("ROLLBACK") && statement.find("TO") < 0;
  }

  private static boolean needsNone(SqlTokens statement) {
    return statement.startsWith("VACUUM")
        || isRollback(statement)
        || (statement.find("CONCURRENTLY") >= 0 && !statement.startsWith("REFRESH"))
        || statement.startsWith("ALTER", "SYSTEM")
        || statement.startsWith("DISCARD", "ALL")
        || statement.startsWith("REINDEX", "SCHEMA")
        || (Stream.of("DATABASE", "TABLESPACE", "SUBSCRIPTION").anyMatch(statement.get(1)::is)
            && !statement.startsWith("ALTER"))
        || (statement.startsWith("DO") && commitsInside(statement))
        || (statement.startsWith("PRAGMA")
            && !Collections.disjoint(statement.words(), STORAGE_PRAGMAS));
  }

  private static boolean commitsInside(SqlTokens block) {
    return block.list().stream()
        .map(token -> SqlTokens.of(token.text().replace('$', ' '), Dialect.POSTGRESQL))
        .anyMatch(
            body ->
                body.find("COMMIT", ";") > 0 && !body.hasAt(body.find("COMMIT", ";") - 1, "ON"));
  }

  /**
   * PostgreSQL refuses a new value of an enum until the transaction that added it has committed.
   */
  private static boolean usesNewEnumValue(SqlScript script) {
    Set<String> added = new HashSet<>();
    for (SqlStatement statement : script.statements()) {
      SqlTokens head = statement.head();
      if (head.startsWith("ALTER", "TYPE") && head.find("ADD", "VALUE") > 0) {
        head.list().stream()
            .filter(token -> token.kind() == SqlToken.Kind.STRING)
            .findFirst()
            .ifPresent(value -> added.add(value.text()));
      } else if (!added.isEmpty() && added.stream().anyMatch(statement.sql()::contains)) {
        return true;
      }
    }
    return false;
  }
}
