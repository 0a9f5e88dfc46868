package dev.varve.catalog.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.TableInfo;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ports.store.Partition;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.AllTenantsView;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.WritableTenantView;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Declares a schema in each tenant of one batch, where a single commit is all that it takes. It
 * refuses a tenant that also needs a backfill, a cleanup or a replay of parked events, or whose old
 * schema the fleet's line lacks. The rollout changes that tenant through {@code Catalog.ensure}.
 */
public final class BatchedDeclaration implements TenantChange<EnsureResult> {
  /** The refusal of a tenant that takes more than one commit. */
  private static final class NeedsSeveralCommits extends RuntimeException {
    private static final long serialVersionUID = 1;

    NeedsSeveralCommits() {
      super(null, null, false, false);
    }
  }

  private final TableStateReader tables;
  private final SchemaLineRecorder line;
  private final String table;
  private final EnsureOptions options;
  private final TenantChange<EnsureResult> declaration;

  /** The stored table states whose schemas are in {@link #storedLine}. */
  private final Set<Bytes> recorded = new HashSet<>();

  private @Nullable Bytes storedLine;

  public BatchedDeclaration(
      TableStateReader tables, SchemaLineRecorder line, TableSchema schema, EnsureOptions options) {
    this.tables = tables;
    this.line = line;
    this.options = options;
    table = schema.name();
    declaration = TableDeclarer.change(tables, schema, options);
  }

  @Override
  public EnsureResult apply(CommitContext commit) {
    WritableTenantView keys = commit.keys();
    Bytes before = keys.get(Keyspace.table(table));
    if (hasParkedEvents(commit)) {
      throw new NeedsSeveralCommits();
    }
    EnsureResult result = declaration.apply(commit);
    boolean leavesWork =
        result.table().backfilledRows().isPresent()
            || result.changes().stream()
                .anyMatch(change -> change.kind() == SchemaChange.Kind.INDEX_DROPPED);
    boolean replaces = result.outcome() == EnsureResult.Outcome.CHANGED;
    if ((options.waits() && leavesWork)
        || (replaces && !isRecorded(commit, requireNonNull(before)))) {
      throw new NeedsSeveralCommits();
    }
    return result;
  }

  private boolean hasParkedEvents(CommitContext commit) {
    return commit.head().usage().pendingEvents() > 0
        && commit.keys().get(Keyspace.queue(table)) != null;
  }

  private boolean isRecorded(CommitContext commit, Bytes old) {
    Bytes lineNow = commit.shared().get(Keyspace.schemaLine(table));
    if (!Objects.equals(lineNow, storedLine)) {
      storedLine = lineNow;
      recorded.clear();
    }
    TenantView view = commit.keys();
    if (!recorded.contains(old)
        && line.isRecorded(
            view, CatalogReader.describe(view, tables.decode(view, table, old)).schema())) {
      recorded.add(old);
    }
    return recorded.contains(old);
  }

  /**
   * Whether the store still has what declaring a schema did in these tenants. A failover may have
   * lost commits that were acknowledged.
   */
  public static boolean stillHolds(
      AllTenantsView all,
      TableStateReader tables,
      String table,
      Map<Partition, EnsureResult> results) {
    TypedKey key = Keyspace.table(table);
    all.prefetch(List.copyOf(results.keySet()), tenant -> List.of(key));
    return results.entrySet().stream()
        .allMatch(
            result -> {
              TenantView view = all.of(result.getKey());
              Bytes stored = view.get(key);
              return stored == null
                  ? view.get(Keyspace.HEAD) == null
                  : includes(tables.decode(view, table, stored), result.getValue().table());
            });
  }

  private static boolean includes(TableState stored, TableInfo declared) {
    if (stored.generation() != declared.generation() || stored.layout() == null) {
      return stored.generation() >= declared.generation();
    }
    return stored.live().current().schema().equals(declared.schema())
        && stored.version() >= declared.schema().version().orElse(TableState.NO_VERSION);
  }

  @Override
  public List<TypedKey> prefetch() {
    return declaration.prefetch();
  }

  @Override
  public List<TypedKey> prefetchShared() {
    return declaration.prefetchShared();
  }

  @Override
  public PartitionScope partitionScope() {
    return declaration.partitionScope();
  }
}
