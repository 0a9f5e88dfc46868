package dev.varve.catalog.internal;

import dev.varve.catalog.HistoryEntry;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Errors;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * One entry of a table's schema history, in its stored form.
 *
 * @param rollbackOf the latest earlier generation with the same schema, or 0 for none
 * @param takesBack whether Varve wrote this entry to roll back the previous generation, whose
 *     backfill failed
 */
record Generation(
    long number, Revision revision, Authorship by, long rollbackOf, boolean takesBack) {
  static Generation read(TenantView view, TableState state, long number) {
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

  static Generation decode(Bytes stored) {
    Unpacker in = Unpacker.sealed(stored.array(), "a history entry");
    return new Generation(
        in.count(),
        Revision.decode(in),
        new Authorship(in.time(), in.text(), in.optionalText()),
        in.count(),
        in.flag());
  }

  byte[] encode() {
    Packer out = revision.encode(new Packer().count(number));
    return out.time(by.at())
        .text(by.actor())
        .optionalText(by.note())
        .count(rollbackOf)
        .flag(takesBack)
        .sealed();
  }

  HistoryEntry toEntry(Optional<TableSchema> schema) {
    return new CatalogResults.Listed(
        number,
        revision.fingerprint(),
        revision.hash().toString(),
        by.at(),
        by.actor(),
        by.note(),
        rollbackOf == 0 ? OptionalLong.empty() : OptionalLong.of(rollbackOf),
        schema);
  }
}
