package dev.varve;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.Actor;
import dev.varve.ledger.internal.Change;
import dev.varve.ledger.internal.Commit;
import dev.varve.paging.Page;
import dev.varve.paging.internal.Cursors;
import dev.varve.paging.internal.PageSize;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.TenantInfo;
import dev.varve.tenancy.Tenants;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Span;
import dev.varve.tenancy.internal.TenantNames;
import dev.varve.tenancy.internal.TenantRecord;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tenants of a store in this process. */
record StoredTenants(Engine engine, Actor actor) implements Tenants {
  @Override
  public TenantInfo create(String name) {
    return engine
        .handle(name, actor)
        .commit(Change.reaching(Change.Reach.NEW_TENANT, StoredTenants::create));
  }

  static TenantInfo create(Commit commit) {
    Slot slot = Keyspace.tenant(commit.tenant());
    if (commit.system().get(slot) != null) {
      throw Errors.cannot(
          ErrorCode.ALREADY_EXISTS,
          "create tenant " + commit.tenant(),
          "it exists",
          "Choose another name");
    }
    TenantRecord tenant = new TenantRecord(commit.tenant(), commit.now(), commit.actor().name());
    commit.system().put(slot, tenant.encode());
    commit.record(EventType.TENANT_CREATED, Map.of("tenant", commit.tenant()));
    return tenant;
  }

  @Override
  public TenantInfo describe(String name) {
    Partition partition = TenantNames.partition(name);
    Bytes stored = engine.system().reader().get(Keyspace.tenant(name));
    if (stored == null) {
      throw TenantNames.unknown(partition);
    }
    return TenantRecord.decode(stored);
  }

  @Override
  public Page<TenantInfo> page(@Nullable String cursor) {
    Cursors cursors = new Cursors("tenants");
    Span span = Keyspace.Family.TENANT.all().after(cursors.decodeKey(cursor));
    Found found =
        engine.system().read(view -> view.scan(span, false, PageSize.MAX, PageSize.BYTES));
    List<TenantInfo> tenants =
        found.items().stream().<TenantInfo>map(item -> TenantRecord.decode(item.value())).toList();
    return Page.of(tenants, found.more() ? cursors.encodeKey(found.lastKey()) : null);
  }
}
