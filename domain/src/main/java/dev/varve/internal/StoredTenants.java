package dev.varve.internal;

import dev.varve.backup.internal.PartitionClaim;
import dev.varve.catalog.internal.NewTenantTables;
import dev.varve.commit.internal.CommitContext;
import dev.varve.commit.internal.TenantChange;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.encoding.spi.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.LedgerHeads;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.paging.Page;
import dev.varve.paging.internal.CursorCodec;
import dev.varve.paging.spi.PageSize;
import dev.varve.ports.store.Partition;
import dev.varve.storage.internal.KeySpan;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import dev.varve.tenancy.internal.TenantRecord;
import dev.varve.tenancy.internal.TenantSettings;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Creates, configures, lists and deletes the tenants of a store that this process has opened
 * directly.
 */
record StoredTenants(EmbeddedEngine engine, LedgerActor actor) implements Tenants {
  private static final int MAX_NAMES_TESTED = 16_384;

  @Override
  public TenantInfo create(String name) {
    TenantHandle tenant = engine.handle(name, actor);
    NewTenantTables tables = engine.newTenantTables();
    engine.noteAdminEntry();
    return tenant.commit(
        TenantChange.of(
            TenantChange.PartitionScope.NEW_TENANT,
            tables.prefetch(),
            List.of(
                Keyspace.HEAD,
                Keyspace.tenant(name),
                Keyspace.partitionClaim(name),
                Keyspace.NEW_TENANT_TABLES),
            commit -> create(commit, tables::giveTo)));
  }

  /** Creates the tenant, and runs {@code fill} in the same commit. */
  static TenantInfo create(CommitContext commit, Consumer<CommitContext> fill) {
    TypedKey typedKey = Keyspace.tenant(commit.tenant());
    if (commit.system().get(typedKey) != null) {
      throw Errors.cannot(
          ErrorCode.ALREADY_EXISTS,
          "create tenant " + commit.tenant(),
          "it exists",
          "Choose another name");
    }
    PartitionClaim unfinished =
        PartitionClaim.read(commit.system(), new Partition(commit.tenant()));
    if (unfinished != null) {
      throw unfinished.refusal("create tenant " + commit.tenant());
    }
    TenantRecord tenant = new TenantRecord(commit.tenant(), commit.now(), commit.actor().name());
    commit.shared().put(typedKey, tenant.encode());
    TenantSettings settings = TenantSettings.initial(commit.tenant());
    if (!settings.equals(TenantSettings.DEFAULTS)) {
      commit.keys().put(Keyspace.SETTINGS, settings.encode());
    }
    commit.record(EventType.TENANT_CREATED, Map.of("tenant", commit.tenant()));
    commit.recordInAdminLedger(EventType.TENANT_CREATED, Map.of("tenant", commit.tenant()));
    fill.accept(commit);
    return tenant.with(settings, commit.keys().usageDelta());
  }

  @Override
  public TenantInfo describe(String name) {
    return withSettings(List.of(find(name))).get(0);
  }

  @Override
  public TenantInfo set(String name, Map<String, String> settings) {
    Map<String, String> changes = Map.copyOf(settings);
    TenantRecord tenant = find(name);
    engine.noteAdminEntry();
    return engine
        .handle(name, actor)
        .commit(
            TenantChange.of(
                TenantChange.PartitionScope.TENANT_AND_SHARED,
                List.of(),
                List.of(Keyspace.HEAD),
                commit ->
                    tenant.with(
                        set(commit, changes),
                        LedgerHeads.usage(commit.keys().get(Keyspace.HEAD)))));
  }

  private static TenantSettings set(CommitContext commit, Map<String, String> changes) {
    TenantSettings before = TenantSettings.read(commit.keys());
    TenantSettings after = before.with(changes);
    if (!after.equals(before)) {
      commit.keys().put(Keyspace.SETTINGS, after.encode());
      Map<String, Object> changed = after.changesSince(before);
      commit.record(EventType.TENANT_SETTINGS_CHANGED, Map.of("settings", changed));
      commit.recordInAdminLedger(
          EventType.TENANT_SETTINGS_CHANGED,
          Map.of("tenant", commit.tenant(), "settings", changed));
    }
    return after;
  }

  @Override
  public void delete(String name) {
    // Every deletion of this name uses nonce 0, so any number of processes may share the work.
    PartitionClaim claim =
        new PartitionClaim(TenantNames.partition(name), PartitionClaim.Purpose.DELETING, 0);
    engine
        .handle(name, actor)
        .commit(
            TenantChange.withScope(
                TenantChange.PartitionScope.SYSTEM, commit -> beginDeletion(commit, claim)));
    try {
      claim.erase(engine.backupStore());
    } catch (VarveException failure) {
      throw Errors.partlyApplied("deleting tenant " + name, failure);
    }
  }

  private static PartitionClaim beginDeletion(CommitContext commit, PartitionClaim claim) {
    if (commit.system().get(Keyspace.tenant(commit.tenant())) != null) {
      commit.recordInAdminLedger(EventType.TENANT_DELETED, Map.of("tenant", commit.tenant()));
    } else if (PartitionClaim.read(commit.system(), claim.partition()) == null) {
      throw Errors.notFound(
          "delete tenant " + commit.tenant(), "there is no such tenant", "See `varve tenant list`");
    }
    claim.take(commit.system(), commit.keys());
    return claim;
  }

  TenantRecord find(String name) {
    Partition partition = TenantNames.partition(name);
    Bytes stored = engine.system().reader().get(Keyspace.tenant(name));
    if (stored == null) {
      throw TenantNames.unknown(partition);
    }
    return TenantRecord.decode(stored);
  }

  @Override
  public Page<TenantInfo> page(@Nullable String cursor) {
    return page(new CursorCodec("tenants"), "", cursor);
  }

  @Override
  public Page<TenantInfo> search(String text, @Nullable String cursor) {
    String part = text.strip().toLowerCase(Locale.ROOT);
    return page(new CursorCodec("tenants", part), part, cursor);
  }

  private Page<TenantInfo> page(CursorCodec cursors, String part, @Nullable String cursor) {
    KeySpan span = Keyspace.Family.TENANT.all().after(cursors.decodeKey(cursor));
    int limit = part.isEmpty() ? PageSize.MAX : MAX_NAMES_TESTED;
    ScanPage scanned = engine.system().read(view -> view.scan(span, false, limit, PageSize.BYTES));
    List<TenantRecord> tenants =
        scanned.items().stream()
            .map(item -> TenantRecord.decode(item.value()))
            .filter(tenant -> tenant.name().contains(part))
            .limit(PageSize.MAX)
            .toList();
    boolean full = tenants.size() == PageSize.MAX && scanned.items().size() > PageSize.MAX;
    String next =
        full
            ? cursors.encodeKey(Keyspace.tenant(tenants.get(PageSize.MAX - 1).name()).key())
            : scanned.more() ? cursors.encodeKey(scanned.lastKey()) : null;
    return Page.of(withSettings(tenants), next);
  }

  private List<TenantInfo> withSettings(List<TenantRecord> tenants) {
    List<Partition> partitions = tenants.stream().map(each -> new Partition(each.name())).toList();
    List<@Nullable Bytes> stored =
        engine.system().reader().getInEach(partitions, Keyspace.SETTINGS, Keyspace.HEAD);
    return IntStream.range(0, tenants.size())
        .mapToObj(
            i ->
                tenants
                    .get(i)
                    .with(
                        TenantSettings.decode(stored.get(2 * i)),
                        LedgerHeads.usage(stored.get(2 * i + 1))))
        .toList();
  }
}
