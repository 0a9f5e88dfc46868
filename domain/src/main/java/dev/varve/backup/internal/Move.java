package dev.varve.backup.internal;

import dev.varve.backup.internal.Cargo.Closing;
import dev.varve.encoding.internal.Bytes;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.Heads;
import dev.varve.ledger.internal.Hold;
import dev.varve.ledger.internal.Hold.Fence;
import dev.varve.ports.store.Partition;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.TenantNames;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Moves a store or a tenant to another store. A first pass copies while writes continue. Then the
 * source is fenced (made read-only), and a second pass copies what changed and compares every key.
 * Only then does the target become usable.
 */
public final class Move {
  private final Site source;
  private final Site target;
  private final boolean replace;
  private final Meter meter;

  public Move(Site source, Site target, boolean replace, Meter meter) {
    this.source = source;
    this.target = target;
    this.replace = replace;
    this.meter = meter;
  }

  public void store(long version) {
    requireTwoStores();
    if (hasArrived(Partition.SYSTEM)) {
      return;
    }
    if (replace) {
      requireReplaceable();
    }
    Arrival arrival = new Arrival(target, replace, () -> occupied("the target store is not empty"));
    partitions().forEach(each -> new Mirror(source, arrival.claim(each)).run(false, meter.aside()));
    // Fence the system partition first, so that the list of tenants cannot change.
    Fences.raise(source, Partition.SYSTEM, Fence.MOVED_WITH_STORE);
    source.tenants().forEach(each -> Fences.raise(source, each, Fence.MOVED_WITH_STORE));
    partitions()
        .forEach(
            each -> {
              Landing landing = arrival.claim(each);
              arrival.open(landing, finish(landing, true), version);
            });
  }

  public void tenant(Partition tenant) {
    if (source.head(tenant) == null) {
      throw TenantNames.unknown(tenant);
    }
    requireTwoStores();
    if (hasArrived(tenant)) {
      return;
    }
    if (replace) {
      if (source.read(snapshot -> Arrival.isUnused(snapshot, tenant))) {
        throw nothingToCopy();
      }
      requireNotOnlyInTarget(tenant);
    }
    Landing.Guard guard =
        (transaction, resuming) -> {
          if (!replace) {
            Fences.requireOpenStore(transaction);
            if (!Arrival.isUnused(transaction, tenant)) {
              throw occupied("the target has a tenant " + tenant.name() + " that is not empty");
            }
          }
        };
    Landing landing = Landing.claim(target, tenant, guard);
    new Mirror(source, landing).run(false, meter.aside());
    Fences.raise(source, tenant, Fence.MOVED_ALONE);
    Closing closing = finish(landing, false);
    Shared.schemas(source, tenant).forEach(schema -> Shared.addSchema(landing, schema));
    Shared.keys(source).ifPresent(keys -> Shared.addKeys(landing, keys));
    landing.open(closing);
  }

  /** The source's partitions, with the system partition last. */
  private Stream<Partition> partitions() {
    return Stream.concat(source.tenants(), Stream.of(Partition.SYSTEM));
  }

  private Closing finish(Landing landing, boolean wholeStore) {
    Partition partition = landing.partition();
    Supplier<Optional<Closing>> closing =
        () ->
            source.read(
                snapshot -> Optional.ofNullable(Closing.read(snapshot, partition, wholeStore)));
    Optional<Closing> before = closing.get();
    new Mirror(source, landing).run(true, meter);
    if (before.isEmpty()
        || source.fence(partition) == Fence.OPEN
        || !before.equals(closing.get())) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "copy " + Landing.describe(partition),
          "it was deleted or unfenced meanwhile",
          "Copy again");
    }
    if (!partition.equals(Partition.SYSTEM)) {
      meter.tenant();
    }
    return before.get();
  }

  /**
   * Whether this same move has already finished. Repeating it would undo the target's later writes.
   */
  private boolean hasArrived(Partition partition) {
    Bytes old = source.head(partition);
    Bytes moved = target.head(partition);
    return old != null
        && moved != null
        && Hold.in(old).fence() != Fence.OPEN
        && Hold.in(moved).fence() == Fence.OPEN
        && Heads.continues(moved, old);
  }

  private void requireReplaceable() {
    if (source.read(Arrival::isUnused)) {
      throw nothingToCopy();
    }
    // What an unfinished target holds has passed this check, or came from the earlier attempt.
    if (Claim.all(target).noneMatch(claim -> claim.partition().equals(Partition.SYSTEM))) {
      target.tenants().forEach(this::requireNotOnlyInTarget);
    }
  }

  /** Once tenants have moved one at a time, either store may hold the only live copy of some. */
  private void requireNotOnlyInTarget(Partition tenant) {
    if (isLive(target, tenant) && !isLive(source, tenant)) {
      String name = tenant.name();
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "replace the target",
          "tenant " + name + " is in use there and not in the source, so its data would be lost",
          "Copy the tenants that should move with --tenant, or first run `varve tenant delete "
              + name
              + "` on the target");
    }
  }

  private static boolean isLive(Site site, Partition tenant) {
    return site.fence(tenant) == Fence.OPEN
        && !site.read(snapshot -> Arrival.isUnused(snapshot, tenant));
  }

  /** Two URLs can name one store, and replacing that with itself would destroy it. */
  private void requireTwoStores() {
    Slot probe = Keyspace.probe(target.nonce());
    target.changeSystem(system -> system.put(probe, new byte[0]));
    boolean same = source.reader(Partition.SYSTEM).get(probe) != null;
    target.changeSystem(system -> system.delete(probe));
    if (same) {
      throw Errors.invalid(
          "copy the store", "the target is the source itself", "Give another --to");
    }
  }

  private static VarveException occupied(String why) {
    return Errors.cannot(
        ErrorCode.ALREADY_EXISTS, "copy", why, "Choose another, or pass --replace to overwrite it");
  }

  private static VarveException nothingToCopy() {
    return Errors.invalid(
        "replace the target", "the source is empty", "Check --store and --tenant");
  }
}
