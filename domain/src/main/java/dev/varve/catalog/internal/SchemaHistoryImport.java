package dev.varve.catalog.internal;

import dev.varve.catalog.HistoryEntry;
import dev.varve.catalog.PastStep;
import dev.varve.commit.internal.CommitContext;
import dev.varve.encoding.internal.ByteReader;
import dev.varve.encoding.internal.ByteWriter;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.error.spi.Errors;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import dev.varve.schema.spi.UnenforcedRules;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Appends imported steps, such as another database's migrations, to a table's history, skipping
 * those already recorded.
 *
 * <p>A stored marker holds the number of recorded steps and their digest, so the same steps are
 * recognised after a prune or a manual change. Steps that do not match the marker come from another
 * source or were rewritten. The import then resumes after the last step that has the table's
 * current schema.
 */
final class SchemaHistoryImport {
  private final TableStateReader tables;
  private final String table;
  private final List<PastStep> past;
  private final List<Hash> digests = new ArrayList<>(List.of(Hash.ZERO));

  SchemaHistoryImport(TableStateReader tables, String table, List<PastStep> past) {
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
      ChangeAuthorship.checkNote(step.migration());
      RecordedPolicies.check(table, step.policies());
      ChangeAuthorship.checkNote(step.authoredBy());
      Optional.ofNullable(step.authoredAt()).ifPresent(ColumnType.TIMESTAMP::convert);
      ByteWriter digested =
          new ByteWriter().hash(digests.get(digests.size() - 1)).optionalText(step.migration());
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
      ByteReader in = ByteReader.checksummed(mark.array(), "the import mark of table " + table);
      int recorded = in.smallCount();
      if (recorded <= past.size() && digests.get(recorded).equals(in.hash())) {
        if (wasRolledBack(view, state, past.get(recorded - 1))) {
          return recorded - 1;
        }
        // A table that was dropped manually is recreated with the last step's schema.
        boolean missing = state.layout() == null && past.get(recorded - 1).schema() != null;
        return recorded == past.size() && missing ? recorded - 1 : recorded;
      }
    }
    TableSchema present =
        state.layout() == null ? null : state.live().current().schema().withAudit(AuditLevel.KEYS);
    for (int i = past.size() - 1; i >= 0; i--) {
      if (Objects.equals(past.get(i).schema(), present)) {
        return i + 1;
      }
    }
    return past.size() - 1;
  }

  /** A step that was rolled back, because existing rows violated it, counts as not yet recorded. */
  private boolean wasRolledBack(TenantView view, TableState state, PastStep step) {
    TableSchema schema = step.schema();
    KnownFingerprint known =
        schema == null ? null : KnownFingerprint.read(view, table, schema.fingerprint());
    return known != null
        && known.generation() + 1 == state.generation()
        && StoredGeneration.read(view, state, state.generation()).isAutomaticRollback();
  }

  /** Records the next step, and returns the generation that it added, if any. */
  Optional<HistoryEntry> recordNext(CommitContext commit) {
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
            new ByteWriter().count(next + 1).hash(digests.get(next + 1)).toChecksummedBytes());
    TableSchema schema = keepingAudit(step.schema(), state);
    if (schema == null) {
      if (state.layout() != null) {
        new TableStateWriter(commit).drop(state, step.migration());
      }
      return Optional.empty();
    }

    ChangeAuthorship by =
        step.migration() == null && state.generation() == 0
            ? ChangeAuthorship.PRE_HISTORY
            : ChangeAuthorship.of(commit, step.migration())
                .authored(step.authoredAt(), step.authoredBy());
    StoredGeneration added =
        new TableStateWriter(commit)
            .apply(
                SchemaChangePlan.decide(commit.keys(), tables.snapshots(), state, schema, true),
                by);
    return Optional.ofNullable(added)
        .map(generation -> generation.toEntry(Optional.empty(), UnenforcedRules.in(schema)));
  }

  /** Another database has no audit levels, so its schema cannot mean to lower this table's. */
  private static @Nullable TableSchema keepingAudit(
      @Nullable TableSchema imported, TableState state) {
    return imported == null || state.layout() == null || imported.audit().hidesKeys()
        ? imported
        : imported.withAudit(state.live().audit());
  }

  /** The last step's policies, if the table is as that step left it and has others recorded. */
  Optional<RecordedPolicies> newPolicies(TenantView view) {
    TableState state = tables.find(view, table);
    if (past.isEmpty() || state.layout() == null) {
      return Optional.empty();
    }
    PastStep last = past.get(past.size() - 1);
    return state.live().current().schema().equals(keepingAudit(last.schema(), state))
            && !RecordedPolicies.read(view, state).equals(last.policies())
        ? Optional.of(new RecordedPolicies(state.id(), last.policies()))
        : Optional.empty();
  }

  /** Records those policies, and returns whether there were any. */
  boolean recordPolicies(CommitContext commit) {
    Optional<RecordedPolicies> policies = newPolicies(commit.keys());
    policies.ifPresent(found -> found.write(commit, table));
    return policies.isPresent();
  }
}
