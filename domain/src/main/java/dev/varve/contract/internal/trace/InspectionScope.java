package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import dev.varve.ports.spi.sql.SqlIdentity;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides which tables a statement may have changed, so that only those are read again. */
final class InspectionScope {
  /** PostgreSQL cuts a longer name short. */
  private static final int NAME_LENGTH = 63;

  /** These change how tables are described, and lock none of them. */
  private static final Pattern TAKES_NO_LOCK =
      Pattern.compile("(?i)\\balter\\s+(?:type|domain|schema)\\b");

  private final TracedSchema schema;
  private final Dialect dialect;

  /** Whether a change of one table may also change others, which inherit from it. */
  private boolean hasInheritance;

  InspectionScope(TracedSchema schema, Dialect dialect) {
    this.schema = schema;
    this.dialect = dialect;
  }

  /**
   * Inspects the tables that a statement, which has just run, may have changed.
   *
   * @param locks null if they were not read
   */
  List<TracedSchema.TableDifference> inspectAfter(
      SqlStatement statement, @Nullable SessionLocks locks) {
    hasInheritance |=
        !statement.first().is("INSERT")
            && statement.opening().list().stream()
                .anyMatch(token -> token.is("INHERITS") || token.is("INHERIT"));
    boolean indirect = dialect == Dialect.POSTGRESQL && reachesUnnamedTables(statement);
    if (statement.first().is("ROLLBACK")
        || (indirect && (locks == null || TAKES_NO_LOCK.matcher(statement.sql()).find()))) {
      return schema.inspectAll();
    }
    SqlToken verb = statement.first();
    if (!indirect
        && (Stream.of("CREATE", "ALTER", "DROP", "TRUNCATE").noneMatch(verb::is)
            || leavesTablesAlone(statement.head()))) {
      return List.of();
    }
    Set<String> names = subjects(statement);
    boolean renames = verb.is("ALTER") && (names.contains("rename") || names.contains("schema"));
    if (statement.head().startsWith("ALTER", "TYPE")) {
      schema.tables().stream()
          .filter(table -> usesType(table, statement.head()))
          .forEach(table -> names.add(table.key()));
    } else if (indirect && locks != null) {
      names.addAll(locks.names());
      schema.tables().stream()
          .filter(table -> isLocked(table, locks))
          .forEach(table -> names.add(table.key()));
      renames = SqlToken.fold(statement.sql()).contains("rename");
    }
    for (TracedTable table : schema.owners(names)) {
      names.add(table.key());
      // A rename rewrites the foreign keys that refer to the table.
      if (renames) {
        schema.childrenOf(table.name()).forEach(child -> names.add(child.key()));
      }
    }
    return schema.inspect(names);
  }

  /** Whether a PostgreSQL statement may change tables that it does not name. */
  boolean reachesUnnamedTables(SqlStatement statement) {
    SqlTokens head = statement.head();
    return (hasInheritance && head.startsWith("ALTER", "TABLE"))
        || StatementTargets.runsCode(statement)
        || ((head.startsWith("DROP")
                || head.startsWith("TRUNCATE")
                || head.startsWith("ALTER", "TABLE"))
            && cascades(statement))
        || head.startsWith("DROP", "OWNED")
        || head.startsWith("REINDEX")
        || head.startsWith("CLUSTER")
        || Stream.of("DOMAIN", "SCHEMA").anyMatch(object -> head.startsWith("ALTER", object));
  }

  /**
   * Defining a type or a function changes no table. Without CASCADE, PostgreSQL refuses to drop one
   * that a table uses.
   */
  private static boolean leavesTablesAlone(SqlTokens head) {
    int kind = head.hasAt(1, "OR", "REPLACE") ? 3 : 1;
    return (head.startsWith("CREATE") || head.startsWith("DROP"))
        && Stream.of("TYPE", "FUNCTION", "PROCEDURE").anyMatch(head.get(kind)::is);
  }

  /** Whether a statement has CASCADE, other than as the action of a foreign key. */
  static boolean cascades(SqlStatement statement) {
    SqlTokens tokens = statement.opening();
    return IntStream.range(0, tokens.size())
        .anyMatch(i -> tokens.hasAt(i, "CASCADE") && !tokens.hasAt(i - 2, "ON"));
  }

  private static boolean isLocked(TracedTable table, SessionLocks locks) {
    SqlIdentity identity = table.facts().identity();
    return locks.locked().contains(identity.id())
        || identity.parts().stream().anyMatch(part -> locks.locked().contains(part.id()));
  }

  private static boolean usesType(TracedTable table, SqlTokens alterType) {
    String type = SqlToken.fold(alterType.get(alterType.lastOfName(2)).value());
    return table.facts().columns().stream()
        .anyMatch(column -> SqlToken.fold(column.declaredType()).contains(type));
  }

  /** The names before a statement's body, among which is that of what it defines. */
  private static Set<String> subjects(SqlStatement statement) {
    Set<String> names = new LinkedHashSet<>();
    for (SqlToken token : statement.opening().list()) {
      if (token.is("(") || token.is("SELECT") || token.is(";")) {
        break;
      } else if (token.isName()) {
        String name = SqlToken.fold(token.value());
        names.add(name);
        names.add(name.substring(0, Math.min(name.length(), NAME_LENGTH)));
      }
    }
    return names;
  }
}
