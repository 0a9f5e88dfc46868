package dev.varve.catalog.internal;

import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.spi.Errors;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One entry of a table's schema history, in its stored form.
 *
 * @param rollbackOf the latest earlier generation with the same schema, or 0 for none
 * @param isAutomaticRollback whether Varve wrote this entry to roll back the previous generation,
 *     whose backfill failed
 */
record StoredGeneration(
    long number,
    SchemaRevision revision,
    ChangeAuthorship by,
    long rollbackOf,
    boolean isAutomaticRollback) {
  static StoredGeneration read(TenantView view, TableState state, long number) {
    if (number < state.firstKept() || number > state.generation()) {
      throw Errors.notFound(
              "read generation " + number + " of table " + state.name(),
              number > state.generation() ? "there is none yet" : "it was pruned",
              "Give one from " + state.firstKept() + " to " + state.generation())
          .with("table", state.name());
    }
    Bytes stored = view.get(Keyspace.history(state.name(), number));
    if (stored == null) {
      throw Errors.corrupt(
          "read generation " + number + " of table " + state.name(), "its entry is missing");
    }
    return decode(stored);
  }

  static StoredGeneration decode(Bytes stored) {
    ByteReader in = ByteReader.checksummed(stored.array(), "a history entry");
    long number = in.count();
    SchemaRevision revision = SchemaRevision.decode(in);
    ChangeAuthorship by = new ChangeAuthorship(in.time(), in.text(), in.optionalText());
    long rollbackOf = in.count();
    boolean isAutomaticRollback = in.flag();
    if (in.hasMore()) {
      String authoredAt = in.optionalText();
      by = by.authored(authoredAt == null ? null : Instant.parse(authoredAt), in.optionalText());
    }
    return new StoredGeneration(number, revision, by, rollbackOf, isAutomaticRollback);
  }

  byte[] encode() {
    ByteWriter out = revision.encode(new ByteWriter().count(number));
    out.time(by.at())
        .text(by.actor())
        .optionalText(by.note())
        .count(rollbackOf)
        .flag(isAutomaticRollback);
    // Readers of format 1 ignore what follows.
    if (by.authoredAt() != null || by.authoredBy() != null) {
      out.optionalText(by.authoredAtText()).optionalText(by.authoredBy());
    }
    return out.toChecksummedBytes();
  }

  HistoryEntry toEntry(Optional<TableSchema> schema, List<String> warnings) {
    return new CatalogResults.HistoryEntryValue(
        number,
        revision.fingerprint(),
        revision.hash().toString(),
        by.at(),
        by.actor(),
        by.authoredAt(),
        by.authoredBy(),
        by.note(),
        rollbackOf == 0 ? OptionalLong.empty() : OptionalLong.of(rollbackOf),
        schema,
        warnings);
  }
}
