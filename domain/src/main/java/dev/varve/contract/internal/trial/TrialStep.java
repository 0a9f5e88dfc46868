package dev.varve.contract.internal.trial;

import dev.varve.migrations.internal.SqlStatement;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One statement of a trial.
 *
 * @param failure the engine's error, if the statement did not run on the marked rows
 * @param before the rows before it, by lower-case table name; empty if it cannot lose any
 * @param after the rows after it
 */
record TrialStep(
    ReachedCode code,
    @Nullable String failure,
    Map<String, TableRows> before,
    Map<String, TableRows> after) {
  SqlStatement statement() {
    return code.statement();
  }

  /** Whether it is a DELETE, TRUNCATE, UPDATE or ALTER whose text alone shows what it does. */
  boolean isPlain() {
    return Stream.of("DELETE", "TRUNCATE", "UPDATE", "ALTER").anyMatch(statement().first()::is);
  }

  /** The statement's own write, without those of its triggers. */
  Optional<RowWrite> ownWrite() {
    return isPlain() ? RowWrite.at(code.tokens(), 0) : Optional.empty();
  }

  /** Whether a table that is still there has fewer rows. */
  boolean shrankAnyTable() {
    return after.entrySet().stream()
        .anyMatch(
            now ->
                now.getValue().rows().size()
                    < before.getOrDefault(now.getKey(), now.getValue()).rows().size());
  }
}
