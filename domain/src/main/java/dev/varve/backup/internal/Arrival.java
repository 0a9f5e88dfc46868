package dev.varve.backup.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.error.VarveException;
import dev.varve.ledger.internal.Heads;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Snapshot;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.TenantNames;
import dev.varve.tenancy.internal.TenantView;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Loads a whole store, partition by partition, for an import or a copy. Until the load ends, the
 * target has no valid format version and cannot be opened.
 */
public final class Arrival {
  /** Stored instead of the format version while the load is in progress. */
  public static final String UNFINISHED = "unfinished";

  /** A new store's admin ledger has the default tenant's creation, and perhaps a key's. */
  private static final int UNUSED_ENTRIES = 2;

  private final Site site;
  private final Landing system;
  private final Set<Partition> arrived = new HashSet<>(Set.of(Partition.SYSTEM));

  Arrival(Site site, boolean replace, Supplier<VarveException> notEmpty) {
    this.site = site;
    system =
        Landing.claim(
            site,
            Partition.SYSTEM,
            (transaction, resuming) -> {
              if (!replace && !resuming && !isUnused(transaction)) {
                throw notEmpty.get();
              }
              new TenantWrite(Partition.SYSTEM, transaction)
                  .put(Keyspace.FORMAT, UNFINISHED.getBytes(UTF_8));
            });
  }

  /**
   * Whether the store holds no user data. Opening a store creates the default tenant, so an empty
   * default tenant does not count.
   */
  static boolean isUnused(Snapshot snapshot) {
    TenantView system = new TenantView(Partition.SYSTEM, snapshot);
    return Heads.size(system.get(Keyspace.HEAD)) <= UNUSED_ENTRIES
        && system.scan(Keyspace.Family.TENANT.all(), false, 2, Integer.MAX_VALUE).items().stream()
            .allMatch(item -> isUnused(snapshot, Keyspace.tenantIn(item.slot())));
  }

  /**
   * Whether the store holds nothing, or only what opening it wrote. A store with a missing or
   * damaged ledger head is not new: it must remain possible to check it and to export what is left.
   */
  public static boolean isNew(Site site) {
    return site.read(
        snapshot -> {
          TenantView system = new TenantView(Partition.SYSTEM, snapshot);
          TenantView first = new TenantView(TenantNames.partition(TenantNames.DEFAULT), snapshot);
          boolean opened = system.get(Keyspace.FORMAT) != null;
          try {
            return opened == (system.get(Keyspace.HEAD) != null)
                && opened == (first.get(Keyspace.HEAD) != null)
                && isUnused(snapshot);
          } catch (VarveException damaged) {
            return false;
          }
        });
  }

  static boolean isUnused(Snapshot snapshot, Partition tenant) {
    long entries = Heads.size(new TenantView(tenant, snapshot).get(Keyspace.HEAD));
    return entries <= (tenant.name().equals(TenantNames.DEFAULT) ? 1 : 0);
  }

  Landing claim(Partition partition) {
    return partition.equals(Partition.SYSTEM) ? system : system.claimTenant(partition);
  }

  /**
   * Makes a loaded tenant usable. The system partition comes last: activating it deletes the
   * tenants that were not loaded, and makes the whole store usable.
   */
  void open(Landing landing, Closing closing, long version) {
    if (arrived.add(landing.partition())) {
      landing.open(closing);
      return;
    }
    Stream.concat(site.tenants(), Claim.all(site).map(Claim::partition))
        .filter(partition -> !arrived.contains(partition))
        .toList()
        .forEach(system::discardTenant);
    system.open(closing, keys -> keys.put(Keyspace.FORMAT, Long.toString(version).getBytes(UTF_8)));
  }
}
