package dev.varve.catalog.internal;

import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.PastStep;
import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.Packer;
import dev.varve.encoding.internal.Unpacker;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Commit;
import dev.varve.schema.TableSchema;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;

/**
 * Appends imported steps, such as another database's migrations, to a table's history, skipping
 * those already recorded.
 *
 * <p>A stored marker holds the number of recorded steps and their digest, so the same steps are
 * recognised after a prune or a manual change. Steps that do not match the marker come from another
 * source or were rewritten. The import then resumes after the last step that has the table's
 * current schema.
 */
final class PastImport {
  private final Tables tables;
  private final String table;
  private final List<PastStep> past;
  private final List<Hash> digests = new ArrayList<>(List.of(Hash.ZERO));

  PastImport(Tables tables, String table, List<PastStep> past) {
    this.tables = tables;
    this.table = table;
    this.past = List.copyOf(past);
    for (PastStep step : past) {
      TableSchema schema = step.schema();
      if (schema != null && !schema.name().equals(table)) {
        throw Errors.invalid(
            "import the past of table " + Errors.quote(table),
            "a step is of table " + schema.name(),
            "Import each table on its own");
      }
      Authorship.checkNote(step.migration());
      Packer digested =
          new Packer().hash(digests.get(digests.size() - 1)).optionalText(step.migration());
      digests.add(Hash.of(digested.optionalText(schema == null ? null : schema.hash()).toBytes()));
    }
  }

  /** The steps to record. */
  List<PastStep> remaining(TenantView view) {
    return past.subList(firstNew(view, tables.find(view, table)), past.size());
  }

  private int firstNew(TenantView view, TableState state) {
    if (state.generation() == 0 || past.isEmpty()) {
      return 0;
    }
    Bytes mark = view.get(Keyspace.imported(table));
    if (mark != null) {
      Unpacker in = Unpacker.sealed(mark.array(), "the import mark of table " + table);
      int recorded = in.smallCount();
      if (recorded <= past.size() && digests.get(recorded).equals(in.hash())) {
        if (wasTakenBack(view, state, past.get(recorded - 1))) {
          return recorded - 1;
        }
        // A table that was dropped manually is recreated with the last step's schema.
        boolean missing = state.layout() == null && past.get(recorded - 1).schema() != null;
        return recorded == past.size() && missing ? recorded - 1 : recorded;
      }
    }
    TableSchema present = state.layout() == null ? null : state.live().current().schema();
    for (int i = past.size() - 1; i >= 0; i--) {
      if (Objects.equals(past.get(i).schema(), present)) {
        return i + 1;
      }
    }
    return past.size() - 1;
  }

  /** A step that was rolled back, because existing rows violated it, counts as not yet recorded. */
  private boolean wasTakenBack(TenantView view, TableState state, PastStep step) {
    TableSchema schema = step.schema();
    KnownFingerprint known =
        schema == null ? null : KnownFingerprint.read(view, table, schema.fingerprint());
    return known != null
        && known.generation() + 1 == state.generation()
        && Generation.read(view, state, state.generation()).takesBack();
  }

  /** Records the next step, and returns the generation that it added, if any. */
  Optional<HistoryEntry> recordNext(Commit commit) {
    TableState state = tables.find(commit.keys(), table);
    int next = firstNew(commit.keys(), state);
    if (next == past.size()) {
      return Optional.empty();
    }
    PastStep step = past.get(next);
    commit
        .keys()
        .put(
            Keyspace.imported(table),
            new Packer().count(next + 1).hash(digests.get(next + 1)).sealed());
    TableSchema schema = step.schema();
    if (schema == null) {
      if (state.layout() != null) {
        new TableWriter(commit).drop(state, step.migration());
      }
      return Optional.empty();
    }
    Authorship by =
        step.migration() == null && state.generation() == 0
            ? Authorship.PRE_HISTORY
            : Authorship.of(commit, step.migration());
    Generation added =
        new TableWriter(commit).apply(Evolution.decide(commit.keys(), state, schema, true), by);
    return Optional.ofNullable(added).map(generation -> generation.toEntry(Optional.empty()));
  }
}
