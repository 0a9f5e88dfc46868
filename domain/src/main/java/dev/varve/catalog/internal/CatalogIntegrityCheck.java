package dev.varve.catalog.internal;

import dev.varve.encoding.spi.Hash;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LedgerAccess;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantReader;
import dev.varve.storage.internal.TenantView;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Verifies that each table's schema history agrees with the table's current state, the stored
 * schema snapshots and the ledger.
 */
public final class CatalogIntegrityCheck implements IntegrityCheck {
  private static final Set<String> GENERATIONS =
      Set.of(
          EventType.TABLE_CREATED.name(),
          EventType.TABLE_CHANGED.name(),
          EventType.TABLE_CHANGE_TAKEN_BACK.name());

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
    long size = tenant.read(view -> new LedgerEntryReader(view).size());
    for (long seq = tenant.read(view -> new LedgerEntryReader(view).firstKept()); seq <= size; ) {
      long first = seq;
      List<@Nullable LedgerEntry> page =
          tenant.read(view -> new LedgerEntryReader(view).page(first, size));
      for (LedgerEntry entry : page) {
        if (entry != null && GENERATIONS.contains(entry.eventType())) {
          report.attempt(
              () -> tenant.read(view -> compare(view, entry)).ifPresent(report::problem));
        }
      }
      seq += page.size();
    }
  }

  private void checkHistory(LedgerAccess tenant, String table, CheckReporter report) {
    TableState state = tenant.read(view -> tables.find(view, table));
    report.counted("tables", state.layout() == null ? 0 : 1);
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

  private Optional<String> compare(TenantView view, LedgerEntry entry) {
    String place = "ledger entry " + entry.seq();
    try {
      if (JsonReader.parse(entry.payloadJson()) instanceof Map<?, ?> payload
          && payload.get("table") instanceof String table
          && payload.get("generation") instanceof Number generation) {
        TableState state = tables.find(view, table);
        long number = generation.longValue();
        boolean agrees =
            number < state.firstKept()
                || (number <= state.generation()
                    && StoredGeneration.read(view, state, number)
                        .revision()
                        .hash()
                        .toString()
                        .equals(payload.get("hash")));
        return agrees
            ? Optional.empty()
            : Optional.of(
                "Generation "
                    + number
                    + " of table "
                    + table
                    + " is not what "
                    + place
                    + " records.");
      }
    } catch (InvalidValueException unreadable) {
      // Reported below.
    }
    return Optional.of("The payload of " + place + " names no generation.");
  }
}
