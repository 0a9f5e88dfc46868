package dev.varve.catalog.internal;

import dev.varve.schema.AuditLevel;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;

/**
 * The column ids, by name, of a schema that a table once had. They are stored under the schema's
 * fingerprint, so pruning the history does not lose them.
 */
public record PastColumns(String hash, Map<String, Integer> ids) {
  Fingerprint fingerprint() {
    return Fingerprint.parse(hash.substring(0, 16));
  }

  /**
   * The columns of each schema since the table was last created, the latest first. A rolled-back
   * schema is left out: a column that only it had was never dropped, and may still be added.
   */
  public static List<PastColumns> of(TenantView view, SchemaSnapshots snapshots, TableState table) {
    List<KnownFingerprint> known = new ArrayList<>();
    KeySpan all = Keyspace.fingerprints(table.name()).prefixSpan();
    for (ScanPage.Item item : view.scan(all, false, Integer.MAX_VALUE, Integer.MAX_VALUE).items()) {
      known.add(KnownFingerprint.decode(table.name(), item.value()));
    }
    return known.stream()
        .filter(schema -> schema.tableId() == table.id() && !schema.wasRolledBack(view, table))
        .sorted(Comparator.comparingLong(KnownFingerprint::generation).reversed())
        .map(KnownFingerprint::revision)
        .map(
            revision ->
                new PastColumns(
                    revision.hash().toString(),
                    revision.idsOf(snapshots.load(view, revision.hash()))))
        .toList();
  }

  /** Whether a table of this name has ever had this audit level, even before it was dropped. */
  public static boolean everHad(
      TenantView view, TableStateReader tables, String table, AuditLevel level) {
    KeySpan all = Keyspace.fingerprints(table).prefixSpan();
    return view.scan(all, false, Integer.MAX_VALUE, Integer.MAX_VALUE).items().stream()
        .map(item -> KnownFingerprint.decode(table, item.value()).revision().hash())
        .anyMatch(hash -> tables.snapshots().load(view, hash).audit() == level);
  }
}
