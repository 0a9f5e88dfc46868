package dev.varve.catalog.internal;

import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Holds each of a tenant's {@link StatedSchemas} to the ledger entry that records it. */
public final class StatedSchemaComparison implements LedgerComparison {
  private final LedgerWindow window;

  /** The recorded hash of each schema's file, by the schema's description. */
  private final Map<String, String> recorded = new TreeMap<>();

  public StatedSchemaComparison(LedgerWindow window) {
    this.window = window;
  }

  @Override
  public void take(RecordedChange change) {
    if (change.is(EventType.CLIENT_SCHEMA_STATED)) {
      recorded.put(
          describe(change.payload().text("table"), change.payload().text("fingerprint")),
          change.payload().text("file_hash"));
    }
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    List<String> unrecorded = new ArrayList<>();
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.STATED_SCHEMA.all())
        .forEach(item -> report.attempt(() -> compare(item, unrecorded, report)));
    recorded.keySet().forEach(schema -> report.problem(schema + " is missing."));
    if (window.isComplete()) {
      LaterEntries.reportUnlessChanged(window, unrecorded, report, EventType.CLIENT_SCHEMA_STATED);
    } else {
      report.uncovered("client_schemas", unrecorded.size());
    }
  }

  private void compare(
      ScanPage.Item item, List<String> unrecorded, IntegrityCheck.CheckReporter report) {
    String file = StatedSchemas.fileOf(item.value());
    TableSchema schema = TableSchema.parse(file);
    String description = describe(schema.name(), schema.fingerprint().toString());
    if (!Keyspace.statedSchema(schema.name(), schema.fingerprint().toLong())
        .equals(item.typedKey())) {
      report.problem(description + " is stored as another.");
      return;
    }
    String hash = recorded.remove(description);
    if (hash == null) {
      unrecorded.add(description + " is stored, but no ledger entry records it.");
    } else if (!hash.equals(StatedSchemas.hashOf(file))) {
      report.problem(description + " is not what the ledger records.");
    }
  }

  private static String describe(String table, String fingerprint) {
    return "The client's schema " + fingerprint + " of table " + table;
  }
}
