package dev.varve.contract.internal.trace;

import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/**
 * Lets a run of PostgreSQL statements share one query of the catalog. Each must change only its own
 * table, and no two the same, so that a table's state after the run is its state after its
 * statement.
 */
final class DeferredInspections {
  /** With one of these words, a statement may reach another table, or needs its locks read. */
  private static final Set<String> REACHING_WORDS =
      Set.of(
          "rename",
          "schema",
          "partition",
          "inherit",
          "inherits",
          "validate",
          "select",
          "temp",
          "temporary",
          "as");

  private static final Pattern PLAIN_NAME = Pattern.compile("\\w{1,63}");

  private final TracedSchema schema;
  private final InspectionScope scope;
  private final Map<String, Consumer<List<TracedSchema.TableDifference>>> byTable =
      new LinkedHashMap<>();

  DeferredInspections(TracedSchema schema, InspectionScope scope) {
    this.scope = scope;
    this.schema = schema;
  }

  /**
   * The lower-case name of the only table that a statement can change, if its inspection can wait.
   */
  Optional<String> onlyTable(SqlStatement statement) {
    SqlTokens head = statement.head();
    boolean alters =
        head.startsWith("ALTER", "TABLE")
            || head.startsWith("CREATE", "INDEX")
            || head.startsWith("CREATE", "UNIQUE", "INDEX");
    if ((!alters && !head.startsWith("CREATE", "TABLE")) || scope.reachesUnnamedTables(statement)) {
      return Optional.empty();
    }
    SqlTokens tokens = statement.opening();
    String name =
        SqlToken.fold(tokens.get(tokens.lastOfName(StatementTargets.nameIn(tokens))).value());
    return Optional.of(name)
        .filter(PLAIN_NAME.asMatchPredicate())
        .filter(
            table ->
                !alters || byTable.containsKey(table) || !schema.named(List.of(table)).isEmpty())
        .filter(table -> Collections.disjoint(tokens.words(), REACHING_WORDS));
  }

  boolean has(String table) {
    return byTable.containsKey(table);
  }

  void add(String table, Consumer<List<TracedSchema.TableDifference>> inspected) {
    byTable.put(table, inspected);
  }

  /** Inspects the tables, and hands over what changed in the order of the statements. */
  void finish() {
    if (!byTable.isEmpty()) {
      schema.inspectEach(byTable);
      byTable.clear();
    }
  }
}
