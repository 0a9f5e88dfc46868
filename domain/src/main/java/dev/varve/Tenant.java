package dev.varve;

import dev.varve.audit.ChangeFeed;
import dev.varve.audit.TableAudit;
import dev.varve.catalog.Catalog;
import dev.varve.ledger.Ledger;
import dev.varve.records.ColumnName;
import dev.varve.records.Pinned;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.WriteBatch;
import dev.varve.records.WriteResult;
import dev.varve.rollout.Events;
import dev.varve.telemetry.RuleSets;
import dev.varve.telemetry.Telemetry;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One tenant's part of a store. Nothing reached from here can touch another's. */
public interface Tenant {
  String name();

  Catalog catalog();

  /** The rows of a table. The table is looked up by each call, not by this one. */
  Table<Row> table(String name);

  /**
   * The rows of a table as Java records. A component finds its column by name, apart from case and
   * underscores, or by {@link ColumnName}.
   *
   * <p>A record may leave columns out. Its writes keep their values, and it goes on working when
   * one of them is dropped or another is added. It cannot insert a row while it lacks a required
   * column that has no default.
   *
   * <p>The record is checked now: against the schema that it is {@link Pinned} to, or else the
   * table's current one. The result stays pinned to that schema, so it outlives compatible changes.
   *
   * @throws dev.varve.error.VarveException {@code incompatible_schema} with each difference
   */
  <R extends Record> Table<R> table(String name, Class<R> type);

  /** Starts a transaction, which the caller must commit. A conflict is the caller's to retry. */
  Transaction begin();

  /**
   * Runs the work in a transaction and commits it. After a conflict it waits a little and runs the
   * work again, so the work must have no other effect. If the work throws, nothing is written.
   *
   * <p>Only writes through the given {@link Transaction} belong to it. A write through {@link
   * #table}, or a nested {@code inTransaction}, commits by itself and survives a rollback.
   */
  default void inTransaction(Consumer<Transaction> work) {
    fromTransaction(
        transaction -> {
          work.accept(transaction);
          return true;
        });
  }

  /**
   * {@link #inTransaction}, for work with a result. The result is null if the transaction repeats
   * one that has committed under the same {@link #withIdempotencyKey idempotency key}, since the
   * first result is not stored.
   */
  <T extends @Nullable Object> T fromTransaction(Function<Transaction, T> work);

  /**
   * Commits a batch, all or nothing, with one ledger entry.
   *
   * @throws dev.varve.error.VarveException {@code conflict} if a condition does not hold, or what
   *     {@link Table#putAll} throws
   */
  WriteResult write(WriteBatch batch);

  /** The past, the proofs and the erasure of a table's rows. */
  TableAudit audit(String table);

  /** The change feed of these {@code versions} tables, or with none of all of them. */
  ChangeFeed changes(String... tables);

  Ledger ledger();

  Telemetry telemetry();

  /** The telemetry rules that evaluate this tenant's readings. */
  RuleSets rules();

  /** Row changes from other systems, including the parked events that wait for a schema change. */
  Events events();

  /**
   * This tenant, for one write that is safe to retry. For 24 hours, the same write with the same
   * key returns the first result and changes nothing, and a different write with that key throws
   * {@code invalid_argument}.
   *
   * <p>A repeat of a transaction that reads sees the first run's writes, so it cannot be compared
   * with that run. Any such transaction under the key counts as the repeat: it succeeds and changes
   * nothing.
   */
  Tenant withIdempotencyKey(String key);
}
