package dev.varve.catalog.internal;

import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.PastStep;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;

/** Commits the steps of a {@link SchemaHistoryImport} one at a time, each with its backfill. */
record PastImporter(
    TenantHandle tenant,
    TableStateReader tables,
    BackfillWaiter backfills,
    Consumer<String> afterChange) {
  List<HistoryEntry> importPast(String table, List<PastStep> past) {
    SchemaHistoryImport steps = new SchemaHistoryImport(tables, table, past);
    try {
      return new MultiCommitOperation(tenant, "importing the past of table " + table)
          .run(handle -> importPast(handle, table, steps));
    } catch (VarveException failure) {
      // Each step is a change of its own, and one that does not fit the rows is refused as such.
      throw failure.getCause() instanceof VarveException step
              && step.code() == ErrorCode.INCOMPATIBLE_SCHEMA
          ? step
          : failure;
    }
  }

  private List<HistoryEntry> importPast(
      TenantHandle handle, String table, SchemaHistoryImport steps) {
    List<HistoryEntry> added = new ArrayList<>();
    while (!handle.readDurable(steps::remaining).isEmpty()) {
      Optional<HistoryEntry> entry =
          backfills.retryAfterBackfill(
              table, () -> handle.commit(TableStateWriter.change(steps::recordNext)));
      entry.ifPresent(added::add);
      backfills.await(table, entry.map(HistoryEntry::generation).orElse(Long.MAX_VALUE));
    }
    if (handle.readDurable(steps::newPolicies).isPresent()) {
      handle.commit(TableStateWriter.change(steps::recordPolicies));
    }
    if (!added.isEmpty()) {
      afterChange.accept(table);
    }
    return added;
  }
}
