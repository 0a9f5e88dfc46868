package dev.varve.catalog.internal;

import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The columns that a table had at one generation, which are what the hash of a row written at that
 * generation covers.
 *
 * @param ids the id of each column, by name
 * @param exact false if the ids are those of a later generation with the same schema. They are then
 *     wrong for a column that was dropped and added again in between.
 */
public record GenerationColumns(TableSchema schema, Map<String, Integer> ids, boolean exact) {
  /**
   * Null if nothing stored tells the columns, as when the generation was pruned.
   *
   * @param recorded the generation's fingerprint, if the ledger still has its entry
   */
  public static @Nullable GenerationColumns read(
      TenantView view,
      TableStateReader tables,
      String table,
      long generation,
      @Nullable Fingerprint recorded) {
    Bytes history = view.get(Keyspace.history(table, generation));
    if (history != null) {
      return of(view, tables, StoredGeneration.decode(history).revision(), true);
    }
    KnownFingerprint known =
        recorded != null
            ? KnownFingerprint.read(view, table, recorded)
            : lastUsedAt(view, table, generation);
    return known == null
        ? null
        : of(view, tables, known.revision(), known.generation() == generation);
  }

  private static @Nullable KnownFingerprint lastUsedAt(
      TenantView view, String table, long generation) {
    return view
        .scan(
            Keyspace.fingerprints(table).prefixSpan(), false, Integer.MAX_VALUE, Integer.MAX_VALUE)
        .items()
        .stream()
        .map(item -> KnownFingerprint.decode(table, item.value()))
        .filter(known -> known.generation() == generation)
        .findAny()
        .orElse(null);
  }

  private static GenerationColumns of(
      TenantView view, TableStateReader tables, SchemaRevision revision, boolean exact) {
    TableSchema schema = tables.snapshots().load(view, revision.hash());
    if (revision.columnIds().size() != schema.columns().size()) {
      throw Errors.corrupt(
          "read the history of table " + schema.name(), "its column ids are damaged");
    }
    return new GenerationColumns(schema, revision.idsOf(schema), exact);
  }
}
