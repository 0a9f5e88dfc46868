package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.contract.internal.trace.TableStep;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * Lint rule {@code blocking-index}: warns when PostgreSQL builds or drops an index without
 * CONCURRENTLY, blocking writes.
 */
public final class BlockingIndexRule extends BlockingRule {
  private static final Pattern DROP_INDEX = Pattern.compile("(?i)\\bdrop\\s+index\\b");

  public BlockingIndexRule() {
    super(
        "blocking-index",
        "PostgreSQL lets nobody write to a table while it builds or drops an index in the plain way.",
        "Build or drop it CONCURRENTLY, in a file of its own. A constraint can then take it over with USING INDEX.");
  }

  @Override
  Optional<String> observedWork(ExecutedStatement statement, TableStep change) {
    SqlTokens tokens = statement.statement().opening();
    if (change.hasNewFile() || isConcurrent(tokens) || tokens.find("ON", "ONLY") >= 0) {
      return Optional.empty();
    } else if (!change.builtIndexes().isEmpty()) {
      // A change of type rebuilds indexes too, which blocking-rewrite reports.
      return BlockingRewriteRule.resortedColumn(change).isPresent()
          ? Optional.empty()
          : Optional.of("builds an index on");
    }
    boolean drops =
        statement.runsCode()
            ? DROP_INDEX.matcher(statement.statement().sql()).find()
            : tokens.startsWith("DROP", "INDEX");
    return drops && !change.droppedIndexes().isEmpty()
        ? Optional.of("waits for every query to end to drop an index of")
        : Optional.empty();
  }

  @Override
  Optional<String> statedWork(ExecutedStatement statement, SqlTokens tokens) {
    return tokens.startsWith("REINDEX") && !isConcurrent(tokens)
        ? Optional.of("builds an index on")
        : Optional.empty();
  }

  private static boolean isConcurrent(SqlTokens statement) {
    return statement.list().stream().anyMatch(token -> token.is("CONCURRENTLY"));
  }
}
