package dev.varve.commit.internal;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.spi.Bytes;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.LedgerUpdate;
import dev.varve.ledger.internal.StoredLedgerEntry;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.ledger.spi.LedgerEntryValue;
import dev.varve.ports.Observer;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TypedKey;
import dev.varve.storage.internal.UsageCounts;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.storage.spi.TenantNames;
import dev.varve.tenancy.internal.TenantQuotas;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link TenantChange} is given while it runs: access to its tenant's keys, the request's
 * time and actor, and a way to append ledger entries.
 */
public final class CommitContext implements LedgerUpdate {
  private final CommitRequest<?> request;
  private final Partition partition;
  private final List<Consumer<Observer>> reports;
  private final WriteBuffer transaction;
  private final WritableTenantView keys;
  private final int attempt;
  private final Instant now;
  private LedgerHead head;
  private @Nullable Ulid lastId;
  private @Nullable CommitId id;
  private @Nullable CommitContext adminContext;
  private @Nullable TypedKey receipt;
  private boolean formatRaised;

  CommitContext(CommitRequest<?> request, WriteBuffer transaction, int attempt) {
    this(request, request.tenant, transaction, attempt, new ArrayList<>());
  }

  private CommitContext(
      CommitRequest<?> request,
      Partition partition,
      WriteBuffer transaction,
      int attempt,
      List<Consumer<Observer>> reports) {
    this.partition = partition;
    this.reports = reports;
    this.request = request;
    this.transaction = transaction;
    this.attempt = attempt;
    keys = new WritableTenantView(partition, transaction);
    Bytes stored = keys.get(Keyspace.HEAD);
    if (stored == null
        && partition.equals(request.tenant)
        && request.change.partitionScope() != TenantChange.PartitionScope.NEW_TENANT) {
      throw TenantNames.unknown(request.tenant);
    }
    head = stored == null ? LedgerHead.EMPTY : LedgerHead.decode(stored);
    // A tenant that has moved away can still be deleted here.
    if (request.change.partitionScope() != TenantChange.PartitionScope.NEW_TENANT
        || partition.equals(Partition.SYSTEM)) {
      head.fenceState().requireOpen(partition);
    }
    now = request.time.isAfter(head.lastTime()) ? request.time : head.lastTime();
  }

  @Override
  public WritableTenantView keys() {
    return keys;
  }

  /**
   * The system partition. Only a change whose {@link TenantChange#partitionScope} says so can write
   * to it.
   */
  public WritableTenantView system() {
    return new WritableTenantView(Partition.SYSTEM, transaction);
  }

  public String tenant() {
    return partition.name();
  }

  public LedgerActor actor() {
    return request.actor;
  }

  /**
   * The time of the request, or of the last ledger entry if that is later: a tenant's time never
   * goes backwards.
   */
  public Instant now() {
    return now;
  }

  @Override
  public long record(EventType type, Map<String, ?> payload) {
    long seq = head.size() + 1;
    lastId = lastId == null ? request.firstId() : lastId.next();
    head = seq == 1 ? head.withId(lastId) : head;
    LedgerEntry entry =
        new LedgerEntryValue(
            seq,
            lastId.toString(),
            tenant(),
            now.getEpochSecond(),
            actor().did(),
            type.name(),
            JsonWriter.canonical(payload),
            "");
    StoredLedgerEntry stored =
        new StoredLedgerEntry(attempt, head.lastHash(), Bytes.wrap(entry.bytes()));
    head = head.append(keys, stored, now);
    report(Observer.Activity.LEDGER_ENTRY, type.name(), 1);
    if (id == null) {
      id = new CommitId(partition, head, stored);
    }
    return seq;
  }

  /**
   * Appends an entry to the admin ledger, which outlives every tenant. The change's scope must
   * include the system partition.
   */
  public void recordInAdminLedger(EventType type, Map<String, ?> payload) {
    if (adminContext == null) {
      adminContext = new CommitContext(request, Partition.SYSTEM, transaction, attempt, reports);
    }
    adminContext.record(type, payload);
  }

  /**
   * Marks the tenant and the store as {@link FormatVersion} 2, in this commit. Call it in any
   * change that stores something that the first release would misread or damage. From then on that
   * release cannot open the store, and one that is running can neither write to this tenant nor
   * back it up. The change needs no wider scope for this, and a tenant that is already marked costs
   * nothing.
   */
  public void useFormat2() {
    if (head.format() < 2) {
      head = head.withFormat(2);
      formatRaised = true;
    }
  }

  /** Counts something for the metrics, if this run of the change is the one that takes effect. */
  public void report(Observer.Activity activity, String kind, long times) {
    reports.add(observer -> observer.count(activity, kind, times));
  }

  /** Where the request's idempotency key is remembered; null if it has none. */
  public @Nullable TypedKey receipt() {
    return receipt;
  }

  void receipt(TypedKey typedKey) {
    receipt = typedKey;
  }

  @Override
  public LedgerHead head() {
    return head;
  }

  @Override
  public void head(LedgerHead next) {
    head = next;
  }

  List<Consumer<Observer>> reports() {
    return reports;
  }

  boolean hasChanges() {
    return !transaction.isEmpty();
  }

  /**
   * Enforces quotas, journals the writes for a running export, and saves the ledger head. Returns
   * the first entry that each ledger has gained.
   */
  List<CommitId> finish() {
    boolean journaled = head.fenceState().exportId() != 0 && !transaction.isEmpty();
    boolean changed = journaled || formatRaised || !keys.usageDelta().equals(UsageCounts.ZERO);
    // A tenant that is being deleted has no head, and must not get it back.
    if (id != null || (changed && keys.get(Keyspace.HEAD) != null)) {
      head = head.withUsage(TenantQuotas.admit(keys, head.usage(), keys.usageDelta()));
      if (journaled) {
        head = head.withFenceState(head.fenceState().journal(transaction, partition, now));
      }
      keys.put(Keyspace.HEAD, head.encode());
    }
    List<CommitId> ids = adminContext == null ? new ArrayList<>(1) : adminContext.finish();
    if (id != null) {
      ids.add(id);
    }
    if (formatRaised && !FormatVersion.isStoreAtLeast(system(), head.format())) {
      if (!request.changesSystem()) {
        throw new SystemScopeNeeded();
      }
      FormatVersion.raiseStore(system(), head.format());
    }
    return ids;
  }
}
