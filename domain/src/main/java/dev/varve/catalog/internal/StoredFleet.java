package dev.varve.catalog.internal;

import dev.varve.catalog.Catalog;
import dev.varve.catalog.EnsureOptions;
import dev.varve.catalog.EnsureResult;
import dev.varve.catalog.EnsureResult.Outcome;
import dev.varve.catalog.Fleet;
import dev.varve.catalog.spi.BackfillCounter;
import dev.varve.catalog.spi.CatalogResults;
import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.schema.TableSchema;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import java.lang.reflect.Member;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Implements {@link Fleet} on a store in this process, by visiting its tenants a page at a time.
 */
public record StoredFleet(
    TenantHandle system,
    TableStateReader tables,
    Function<String, TenantHandle> handles,
    Function<TenantHandle, Catalog> catalogs)
    implements Fleet, BackfillCounter {
  /** Each tenant's change takes at least one commit, so these pages are short. */
  private static final int TENANTS_PER_ENSURE_PAGE = 16;

  @Override
  public Page<Member> page(String table, @Nullable String cursor) {
    return eachTenant(
        new CursorCodec("fleet", table),
        cursor,
        PageSize.DEFAULT,
        names -> {},
        tenant ->
            tenant.read(
                view -> {
                  TableState state = tables.find(view, table);
                  if (state.layout() == null) {
                    return new CatalogResults.FleetMemberValue(
                        tenant.name(), Optional.empty(), Optional.empty());
                  }
                  return new CatalogResults.FleetMemberValue(
                      tenant.name(),
                      Optional.of(CatalogReader.describe(view, state)),
                      Optional.of(
                          StoredGeneration.read(view, state, state.generation()).by().at()));
                }));
  }

  @Override
  public Page<Outcome> ensurePage(
      TableSchema schema, EnsureOptions options, @Nullable String cursor) {
    ChangeAuthorship.checkNote(options.note());
    SchemaLineRecorder line = new SchemaLineRecorder(system, tables, schema, options);
    return new MultiCommitOperation(system, "changing table " + schema.name() + " in all tenants")
        .run(
            operators ->
                eachTenant(
                    new CursorCodec("rollout", schema.hash()),
                    cursor,
                    TENANTS_PER_ENSURE_PAGE,
                    names -> {
                      recordFleetChange(operators, schema, options, names);
                      if (cursor == null) {
                        line.recordStart();
                      }
                    },
                    tenant -> ensureIn(tenant, schema, options, line)));
  }

  private Outcome ensureIn(
      TenantHandle tenant, TableSchema schema, EnsureOptions options, SchemaLineRecorder line) {
    try {
      line.beforeChanging(tenant);
      EnsureResult result = catalogs.apply(tenant).ensure(schema, options);
      return new CatalogResults.FleetOutcomeValue(
          tenant.name(), Optional.of(result), Optional.empty());
    } catch (VarveException failure) {
      switch (failure.code()) {
        case NOT_FOUND, DEADLINE_EXCEEDED -> throw failure;
        // A tenant that is locked or has moved fails alone. If the store is down, this throws.
        case UNAVAILABLE, OUTCOME_UNKNOWN -> system.reader().get(Keyspace.FORMAT);
        default -> {}
      }
      return new CatalogResults.FleetOutcomeValue(
          tenant.name(), Optional.empty(), Optional.of(failure));
    }
  }

  /** Recorded first, so that no crash leaves a change that the operators' ledger lacks. */
  private static void recordFleetChange(
      TenantHandle operators, TableSchema schema, EnsureOptions options, List<String> tenants) {
    if (!options.isDryRun() && !tenants.isEmpty()) {
      Map<String, ?> payload =
          Map.of(
              "table",
              schema.name(),
              "fingerprint",
              schema.fingerprint().toString(),
              "allow_breaking",
              options.allowsBreaking(),
              "tenants",
              tenants);
      operators.commit(commit -> commit.record(EventType.FLEET_CHANGE_STARTED, payload));
    }
  }

  @Override
  public long backfills() {
    int most = PageSize.MAX;
    return system
        .read(view -> view.scan(Keyspace.Family.CHORES.all(), false, most, PageSize.BYTES))
        .items()
        .stream()
        .map(note -> handles.apply(Keyspace.nameIn(note.typedKey())))
        .map(
            tenant ->
                tenant.read(
                    view -> view.scan(Keyspace.Family.BACKFILL.all(), false, most, PageSize.BYTES)))
        .mapToLong(scanPage -> scanPage.items().size())
        .sum();
  }

  private <T> Page<T> eachTenant(
      CursorCodec cursors,
      @Nullable String cursor,
      int count,
      Consumer<List<String>> first,
      Function<TenantHandle, T> work) {
    KeySpan span = Keyspace.Family.TENANT.all().after(cursors.decodeKey(cursor));
    ScanPage scanPage = system.read(view -> view.scan(span, false, count, PageSize.BYTES));
    first.accept(scanPage.items().stream().map(item -> Keyspace.nameIn(item.typedKey())).toList());
    List<T> results = new ArrayList<>();
    for (ScanPage.Item item : scanPage.items()) {
      try {
        results.add(work.apply(handles.apply(Keyspace.nameIn(item.typedKey()))));
      } catch (VarveException failure) {
        // A tenant that was deleted meanwhile is skipped.
        if (failure.code() != ErrorCode.NOT_FOUND || failure.context().containsKey("table")) {
          throw failure;
        }
      }
    }
    return Page.of(results, scanPage.more() ? cursors.encodeKey(scanPage.lastKey()) : null);
  }
}
