package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlTokens;
import java.util.List;
import java.util.stream.Stream;

/** Finds the name of the table that a statement acts on. */
final class StatementTargets {
  private static final List<String> QUALIFIERS =
      List.of("TABLE", "IF", "NOT", "EXISTS", "ONLY", "FULL", "VERBOSE", "ANALYZE", "CONCURRENTLY");

  private StatementTargets() {}

  /** The index of the first token of the table's name; -1 if there is none. */
  static int nameIn(SqlTokens tokens) {
    SqlTokens action = tokens.from(verb(tokens));
    int name = -1;
    if (action.startsWith("INSERT") || action.startsWith("REPLACE")) {
      name = action.find("INTO") + 1;
    } else if (action.startsWith("UPDATE")) {
      name = action.hasAt(1, "OR") ? 3 : 1;
    } else if (action.startsWith("DELETE") || action.hasAt(1, "TABLE")) {
      name = 2;
    } else if (action.startsWith("CREATE") && action.hasAt(2, "TABLE")) {
      name = 3;
    } else if (action.startsWith("CREATE") && action.slice(0, 3).find("INDEX") >= 0) {
      name = action.find("ON") + 1;
    } else if (Stream.of("TRUNCATE", "LOCK", "CLUSTER", "VACUUM").anyMatch(action::startsWith)) {
      name = action.hasAt(1, "(") ? action.after(1) : 1;
    }
    while (name > 0 && QUALIFIERS.stream().anyMatch(action.get(name)::is)) {
      name++;
    }
    return name < 0 ? -1 : verb(tokens) + name;
  }

  /** The index of the statement's verb, which a WITH clause may precede. */
  static int verb(SqlTokens tokens) {
    return tokens.startsWith("WITH")
        ? Stream.of("INSERT", "REPLACE", "UPDATE", "DELETE")
            .mapToInt(tokens::find)
            .filter(at -> at > 0)
            .min()
            .orElse(0)
        : 0;
  }

  /** Whether a statement may run any other, through a block, a procedure or a function. */
  static boolean runsCode(SqlStatement statement) {
    return Stream.of("DO", "CALL", "SELECT", "EXECUTE").anyMatch(statement.first()::is);
  }
}
