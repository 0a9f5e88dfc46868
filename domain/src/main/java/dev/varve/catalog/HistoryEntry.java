package dev.varve.catalog;

import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** One generation of a table: a numbered entry in its schema history. An entry never changes. */
public interface HistoryEntry {
  /** From 1, with no gaps but those that pruning leaves at the start. */
  long generation();

  Fingerprint fingerprint();

  /** The SHA-256 of the schema's snapshot, in hex. */
  String hash();

  /** To the microsecond; the epoch for a table that was imported with no past. */
  Instant migratedAt();

  /** The actor, {@code <system>}, or {@code <pre-history>}. */
  String migratedBy();

  /** When an imported migration was written, to the second. Null if the import did not say. */
  @Nullable Instant authoredAt();

  /** Who wrote an imported migration. Null if the import did not say. */
  @Nullable String authoredBy();

  @Nullable String note();

  /** The latest earlier generation that had this same schema. */
  OptionalLong rollbackOf();

  /** The schema, if {@link HistoryQuery#withSnapshot} asked for it. */
  Optional<TableSchema> schema();

  /**
   * In an entry that {@link Catalog#importPast} returns, a sentence for each part of the schema
   * that Varve records but does not enforce. Empty in any other entry.
   */
  List<String> warnings();
}
