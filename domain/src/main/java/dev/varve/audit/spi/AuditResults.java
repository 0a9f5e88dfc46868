package dev.varve.audit.spi;

import dev.varve.audit.ChangePage;
import dev.varve.audit.ChangeType;
import dev.varve.audit.Erasure;
import dev.varve.audit.RowChange;
import dev.varve.audit.RowVersion;
import dev.varve.records.Row;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** The records that implement the audit package's result interfaces. */
public final class AuditResults {
  private AuditResults() {}

  /** A {@link RowVersion} as a value. */
  public record RowVersionValue(
      long seq,
      Instant at,
      String actor,
      @Nullable String onBehalfOf,
      ChangeType type,
      long generation,
      Optional<Row> row,
      Row before)
      implements RowVersion {}

  /** An {@link Erasure} as a value. */
  public record ErasureValue(
      OptionalLong seq,
      boolean rowExisted,
      long versions,
      long parkedEvents,
      long idempotentResults,
      List<String> warnings)
      implements Erasure {}

  /** A {@link RowChange} as a value. */
  public record RowChangeValue(
      String id,
      long seq,
      Instant at,
      String actor,
      String table,
      ChangeType type,
      Row row,
      @Nullable String tableHash,
      OptionalLong schemaVersion,
      List<Long> erasedSeqs)
      implements RowChange {}

  /** A {@link ChangePage} as a value. */
  public record ChangePageValue(List<RowChange> items, long next, boolean more, long expiredThrough)
      implements ChangePage {}
}
