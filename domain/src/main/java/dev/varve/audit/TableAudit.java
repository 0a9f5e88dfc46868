package dev.varve.audit;

import dev.varve.ledger.Proof;
import dev.varve.paging.Page;
import dev.varve.records.Row;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.Fingerprint;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The past, the proofs and the erasure of one table's rows. A key is given as {@link
 * dev.varve.records.Table} takes it. A call that the table's {@link AuditLevel} does not offer
 * throws {@code invalid_argument}.
 *
 * <pre>{@code
 * TableAudit people = acme.audit("people");
 * people.history("ann@example.com").forEach(System.out::println);
 * people.erase("ann@example.com");
 * }</pre>
 */
public interface TableAudit {
  /** The same table, where {@link #getAsOf} gives rows in the schema that has this fingerprint. */
  TableAudit pinnedTo(Fingerprint fingerprint);

  /**
   * One page of a row's versions, oldest first. Needs the level {@code versions}.
   *
   * @param pageSize 0 for 64; never more than 1,024 are returned
   * @param cursor null for the first page
   */
  Page<RowVersion> historyPage(List<Object> key, int pageSize, @Nullable String cursor);

  /** A row's versions, oldest first, fetched as the stream is read. */
  default Stream<RowVersion> history(Object... key) {
    Function<@Nullable String, Page<RowVersion>> page =
        cursor -> historyPage(Arrays.asList(key), 0, cursor);
    return Page.stream(page.apply(null), page);
  }

  /**
   * The values that a row had then, in today's columns; empty if it did not exist. Needs the level
   * {@code versions}.
   *
   * @throws dev.varve.error.VarveException {@code conflict} if the answer has expired
   */
  Optional<Row> getAsOf(AsOf when, Object... key);

  /** Proves a row's newest version against the ledger's present size. */
  default Proof prove(Object... key) {
    return proveAsOf(AsOf.latest(), 0, key);
  }

  /**
   * Proves that the ledger recorded the version that a row had then, which may be its deletion.
   * {@link dev.varve.ledger.Auditor} checks the proof with no store. A {@code private} table can
   * prove only its present rows.
   *
   * @param treeSize the size of the checkpoint to lead to; 0 for the current size
   * @throws dev.varve.error.VarveException {@code not_found} if there is no such version
   */
  Proof proveAsOf(AsOf when, long treeSize, Object... key);

  /**
   * Removes a row with its versions, salts, index entries, parked events and idempotent results,
   * and records that in the ledger. Needs the level {@code private} or {@code versions}. A row with
   * many traces takes several commits, and repeating the call after a failure does the rest.
   */
  Erasure erase(Object... key);
}
