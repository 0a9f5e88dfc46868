package dev.varve.catalog.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TenantView;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * Verifies that each table's schema history agrees with the table's current state and the stored
 * schema snapshots.
 */
public final class CatalogIntegrityCheck implements IntegrityCheck {
  private final TableStateReader tables;

  public CatalogIntegrityCheck(TableStateReader tables) {
    this.tables = tables;
  }

  /** The hash of every schema that the tenant's tables have ever had. */
  public static Set<Hash> schemasOf(TenantReader tenant) {
    Set<Hash> hashes = new LinkedHashSet<>();
    tenant
        .walk(Keyspace.Family.FINGERPRINT.all())
        .forEach(
            item ->
                hashes.add(
                    KnownFingerprint.decode("of the tenant", item.value()).revision().hash()));
    return hashes;
  }

  @Override
  public void run(LedgerAccess tenant, CheckReporter report) {
    tenant
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .forEach(table -> report.attempt(() -> checkHistory(tenant, table, report)));
    for (Keyspace.Family family :
        List.of(Keyspace.Family.FORMER_NAMES, Keyspace.Family.LATER_WRITES)) {
      tenant
          .reader()
          .walk(family.all())
          .forEach(
              item ->
                  report.attempt(
                      () ->
                          ByteReader.checksummed(
                              item.value().array(), "a note on a table's columns")));
    }
  }

  /**
   * Verifies, in the system partition, that the fleet's schema lines and their snapshots can be
   * read.
   */
  public void checkSchemaLines(LedgerAccess system, CheckReporter report) {
    system
        .reader()
        .walk(Keyspace.Family.SCHEMA_LINE.all())
        .map(item -> Keyspace.nameIn(item.typedKey()))
        .forEach(table -> report.attempt(() -> system.read(view -> snapshotsOfLine(view, table))));
  }

  private List<TableSchema> snapshotsOfLine(TenantView view, String table) {
    return SchemaLine.read(view, table).schemas().stream()
        .map(each -> tables.snapshots().load(view, each.revision().hash()))
        .toList();
  }

  private void checkHistory(LedgerAccess tenant, String table, CheckReporter report) {
    TableState state = tenant.read(view -> tables.find(view, table));
    report.counted("tables", state.layout() == null ? 0 : 1);
    tenant
        .read(view -> stateFault(view, table))
        .ifPresent(fault -> report.problem("Table " + table + " " + fault + "."));
    for (long number = state.firstKept(); number <= state.generation(); number++) {
      long generation = number;
      report.attempt(
          () ->
              tenant
                  .read(view -> fault(view, table, generation))
                  .ifPresent(
                      fault ->
                          report.problem(
                              "Generation "
                                  + generation
                                  + " of table "
                                  + table
                                  + " "
                                  + fault
                                  + ".")));
      report.counted("generations", 1);
    }
  }

  private Optional<String> fault(TenantView view, String table, long number) {
    TableState state = tables.find(view, table);
    if (number < state.firstKept()) {
      return Optional.empty();
    }
    StoredGeneration generation = StoredGeneration.read(view, state, number);
    SchemaRevision revision = generation.revision();
    tables.snapshots().load(view, revision.hash());
    KnownFingerprint known = KnownFingerprint.read(view, table, revision.fingerprint());
    if (generation.number() != number) {
      return Optional.of("is stored as another");
    } else if (known == null || known.generation() < number) {
      return Optional.of("is not among the table's known fingerprints");
    } else if (number == state.generation()
        && state.layout() != null
        && !state.live().current().revision().equals(revision)) {
      return Optional.of("is not the schema that the table has");
    }
    return Optional.empty();
  }

  /** A key that a table's state relies on, and that is missing or out of date. */
  private Optional<String> stateFault(TenantView view, String table) {
    TableState state = tables.find(view, table);
    if (state.id() >= TableStateWriter.nextTableId(view)) {
      return Optional.of("has an id that the next new table would get too");
    } else if (!view.isEmpty(
        Keyspace.history(table, 0).through(Keyspace.history(table, state.firstKept() - 1)))) {
      return Optional.of("still has a generation that was pruned");
    } else if (state.isBackfilling() != (view.get(Keyspace.backfill(table)) != null)) {
      return Optional.of(
          state.isBackfilling()
              ? "has lost the progress of its backfill"
              : "has the progress of a backfill that has ended");
    }
    return Optional.empty();
  }
}
