package dev.varve;

import dev.varve.catalog.Catalog;
import dev.varve.ledger.Ledger;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;

/** One tenant's part of a store. Nothing reached from here can touch another's. */
public interface Tenant {
  String name();

  Catalog catalog();

  /** The rows of a table. The table is looked up by each call, not by this one. */
  Table<Row> table(String name);

  /**
   * Commits a batch, all or nothing, with one ledger entry.
   *
   * @throws dev.varve.error.VarveException {@code conflict} if a condition does not hold, or what
   *     {@link Table#putAll} throws
   */
  WriteResult write(WriteBatch batch);

  Ledger ledger();

  Telemetry telemetry();

  /** The rules that judge its telemetry. */
  RuleSets rules();

  /**
   * This tenant, for one write that is safe to repeat. For 24 hours, the same write with the same
   * key returns the first result and changes nothing, and another write with it is {@code
   * invalid_argument}.
   */
  Tenant withIdempotencyKey(String key);
}
