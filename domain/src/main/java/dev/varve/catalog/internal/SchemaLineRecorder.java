package dev.varve.catalog.internal;

import dev.varve.catalog.EnsureOptions;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.schema.Fingerprint;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;

/**
 * Adds one rollout to the fleet's {@link SchemaLine}, so that clients of the schemas before and
 * after it work in every tenant. Each call is safe to repeat, on any server, and commits to the
 * system partition only if the line lacks something. A dry run records nothing.
 */
public final class SchemaLineRecorder {
  private final TenantHandle system;
  private final TableStateReader tables;
  private final TableSchema schema;
  private final EnsureOptions options;
  private final Set<Fingerprint> recorded = ConcurrentHashMap.newKeySet();

  /** For the rollout of {@code schema}, as declared: with its version and its renames. */
  public SchemaLineRecorder(
      TenantHandle system, TableStateReader tables, TableSchema schema, EnsureOptions options) {
    this.system = system;
    this.tables = tables;
    this.schema = schema;
    this.options = options;
  }

  /** Call this in the system partition's commit that starts the rollout. */
  public void recordStart(CommitContext commit) {
    write(commit, schema, this::withRollout);
  }

  /** Whether the line has what {@link #recordStart} adds for this schema. */
  public static boolean hasRolledOut(TenantView view, TableSchema schema) {
    SchemaLine.LineSchema found = SchemaLine.read(view, schema.name()).find(schema.fingerprint());
    return found != null && found.rolledOut();
  }

  /** Whether {@link #recordReplaced} is still to be called for a tenant that has this schema. */
  public boolean lacks(TableSchema old) {
    return !options.isDryRun() && !old.equals(schema) && !recorded.contains(old.fingerprint());
  }

  /**
   * Call this before the rollout changes the first tenant that has the schema {@code old}. Do not
   * call it for a tenant that refuses the change: that tenant's schema stays private to it.
   *
   * @param old with the table's version, if it has one
   */
  public void recordReplaced(TableSchema old) {
    if (lacks(old)) {
      update(
          old,
          (view, line) ->
              (line.find(schema.fingerprint()) == null ? withRollout(view, line) : line)
                  .withReplaced(old, schema));
      recorded.add(old.fingerprint());
    }
  }

  /**
   * Reads the tenant's table, and calls {@link #recordReplaced} if the tenant will take the change.
   */
  public void beforeChanging(TenantHandle tenant) {
    tenant.read(this::schemaToReplace).ifPresent(this::recordReplaced);
  }

  /** Whether the line that this view shows has all that {@link #recordReplaced} would add. */
  boolean isRecorded(TenantView view, TableSchema old) {
    SchemaLine line = SchemaLine.read(view, schema.name());
    return line.find(schema.fingerprint()) != null
        && (old.equals(schema) || line.withReplaced(old, schema).equals(line));
  }

  private Optional<TableSchema> schemaToReplace(TenantView view) {
    TableState state = tables.find(view, schema.name());
    if (state.layout() == null || !lacks(state.live().current().schema())) {
      return Optional.empty();
    }
    // The change waits for a backfill in progress, so judge it as if that had ended.
    TableState settled = state.withLayout(new RowLayout(state.live().current(), null));
    try {
      return SchemaChangePlan.decide(
                  view, tables.snapshots(), settled, schema, options.allowsBreaking())
              .addsGeneration()
          ? Optional.of(CatalogReader.describe(view, settled).schema())
          : Optional.empty();
    } catch (VarveException refusal) {
      if (refusal.code() != ErrorCode.INCOMPATIBLE_SCHEMA) {
        throw refusal;
      }
      return Optional.empty();
    }
  }

  private SchemaLine withRollout(TenantView view, SchemaLine line) {
    return line.withRolledOut(
        schema, options.allowsBreaking(), hash -> tables.snapshots().load(view, hash));
  }

  private void update(TableSchema added, BiFunction<TenantView, SchemaLine, SchemaLine> change) {
    if (options.isDryRun() || system.readDurable(view -> changed(view, change).isEmpty())) {
      return;
    }
    system.commit(
        commit -> {
          write(commit, added, change);
          return true;
        });
  }

  private void write(
      CommitContext commit,
      TableSchema added,
      BiFunction<TenantView, SchemaLine, SchemaLine> change) {
    for (TableSchema each : List.of(schema, added)) {
      if (!SchemaSnapshots.isStored(commit.keys(), each)) {
        commit.shared().append(Keyspace.snapshot(SchemaSnapshots.hashOf(each)), each.snapshot());
      }
    }
    changed(commit.keys(), change)
        .ifPresent(line -> commit.keys().put(Keyspace.schemaLine(schema.name()), line.encode()));
  }

  private Optional<SchemaLine> changed(
      TenantView view, BiFunction<TenantView, SchemaLine, SchemaLine> change) {
    SchemaLine line = SchemaLine.read(view, schema.name());
    return Optional.of(change.apply(view, line)).filter(next -> !next.equals(line));
  }
}
