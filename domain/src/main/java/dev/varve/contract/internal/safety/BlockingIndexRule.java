package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.trace.ExecutedStatement;
import dev.varve.migrations.internal.SqlTokens;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lint rule {@code blocking-index}: warns when PostgreSQL builds an index without CONCURRENTLY,
 * blocking writes.
 */
public final class BlockingIndexRule extends BlockingRule {
  public BlockingIndexRule() {
    super(
        "blocking-index",
        "PostgreSQL lets nobody write to a table while it builds an index in the plain way.",
        "Build it CONCURRENTLY, in a file of its own. A constraint can then take it over with USING INDEX.");
  }

  @Override
  Optional<String> blockingWork(ExecutedStatement statement, SqlTokens tokens) {
    boolean builds =
        ((tokens.startsWith("CREATE")
                    && tokens.slice(0, 3).find("INDEX") > 0
                    && tokens.find("ON", "ONLY") < 0)
                || tokens.startsWith("REINDEX"))
            && !tokens.words().contains("concurrently");
    boolean constrains =
        !statement.rewrote()
            && statement.actions().stream()
                .filter(action -> action.startsWith("ADD") && action.find("USING", "INDEX") < 0)
                .anyMatch(
                    action ->
                        Stream.of("UNIQUE", "PRIMARY", "EXCLUDE")
                            .anyMatch(word -> action.find(word) >= 0));
    return builds || constrains ? Optional.of("builds an index on") : Optional.empty();
  }
}
