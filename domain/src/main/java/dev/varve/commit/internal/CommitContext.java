package dev.varve.commit.internal;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.encoding.spi.Bytes;
import dev.varve.encoding.spi.Hash;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.FormatVersion;
import dev.varve.ledger.internal.LedgerHead;
import dev.varve.ledger.internal.LedgerUpdate;
import dev.varve.ledger.internal.RowDigest;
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
import java.nio.ByteBuffer;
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
  /** Appends a batch of the admin ledger's queued entries, and tells whether more may wait. */
  static final TenantChange<Boolean> APPEND_QUEUED =
      TenantChange.withScope(TenantChange.PartitionScope.SYSTEM, CommitContext::appendQueued);

  private final CommitRequest<?> request;
  private final AdminQueue adminQueue;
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
  private @Nullable QueuedEntryId queued;
  private boolean headChanged;
  private boolean formatRaised;
  private long salts;

  CommitContext(CommitRequest<?> request, WriteBuffer transaction, AdminQueue adminQueue) {
    this(request, request.tenant, transaction, adminQueue, new ArrayList<>());
  }

  private CommitContext(
      CommitRequest<?> request,
      Partition partition,
      WriteBuffer transaction,
      AdminQueue adminQueue,
      List<Consumer<Observer>> reports) {
    this.partition = partition;
    this.reports = reports;
    this.request = request;
    this.transaction = transaction;
    this.adminQueue = adminQueue;
    attempt = request.unsettled.size();
    keys = new WritableTenantView(partition, transaction);
    Bytes stored = keys.get(Keyspace.HEAD);
    boolean needsTenant = request.change.partitionScope().needsTenant();
    if (stored == null && partition.equals(request.tenant) && needsTenant) {
      throw TenantNames.unknown(request.tenant);
    }
    head = stored == null ? LedgerHead.EMPTY : LedgerHead.decode(stored);
    // A tenant that has moved away can still be deleted here.
    if (needsTenant || partition.equals(Partition.SYSTEM)) {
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

  /**
   * The system partition, for the keys that change without its lock: those that are named after
   * this tenant, and log keys that are named after their value. The change's scope must say so.
   */
  public WritableTenantView shared() {
    return new WritableTenantView(Partition.SYSTEM, transaction.shared());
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
    if (id == null && partition.equals(Partition.SYSTEM) && appendQueued()) {
      throw new AdminQueueTooLong();
    }
    Instant at = now.isAfter(head.lastTime()) ? now : head.lastTime();
    long seq = head.size() + 1;
    lastId = lastId == null ? request.firstId() : lastId.next();
    head = seq == 1 ? head.withId(lastId) : head;
    LedgerEntry entry =
        new LedgerEntryValue(
            seq,
            lastId.toString(),
            tenant(),
            at.getEpochSecond(),
            actor().did(),
            type.name(),
            JsonWriter.canonical(actor().withEndUser(payload)),
            "");
    StoredLedgerEntry stored =
        new StoredLedgerEntry(attempt, head.lastHash(), Bytes.wrap(entry.bytes()));
    head = head.append(keys, stored, at);
    report(Observer.Activity.LEDGER_ENTRY, type.name(), 1);
    headChanged = true;
    if (id == null) {
      id = new CommitId(partition, head, stored);
    }
    return seq;
  }

  /**
   * Adds one entry to the admin ledger, which outlives every tenant. A change that does not lock
   * the system partition puts the entry in the {@link AdminQueue}.
   */
  public void recordInAdminLedger(EventType type, Map<String, ?> payload) {
    if (adminContext == null) {
      adminContext = new CommitContext(request, Partition.SYSTEM, transaction, adminQueue, reports);
    }
    if (request.changesSystem()) {
      adminContext.record(type, payload);
      return;
    } else if (queued != null || adminContext.head.size() == 0) {
      throw new SystemScopeNeeded();
    }
    QueuedAdminEntry entry =
        new QueuedAdminEntry(
            adminQueue.nextPosition(shared(), request.time),
            tenant(),
            attempt,
            request.firstId(),
            request.time,
            actor().did(),
            type.name(),
            JsonWriter.canonical(payload));
    shared().put(entry.key(), entry.encode());
    report(Observer.Activity.LEDGER_ENTRY, type.name(), 1);
    queued = new QueuedEntryId(entry, adminContext.head);
    adminContext = null; // it has only checked the store's fence
  }

  private boolean appendQueued() {
    // A store that is being imported has no head yet.
    List<QueuedAdminEntry> entries = head.size() == 0 ? List.of() : AdminQueue.oldest(keys);
    for (QueuedAdminEntry entry : entries) {
      head = entry.appendTo(keys, head);
      keys.delete(entry.key());
      headChanged = true;
    }
    return entries.size() == AdminQueue.BATCH;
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

  /** A new salt for a {@link RowDigest}. One salt reveals nothing about another. */
  public Bytes nextSalt() {
    byte[] number = ByteBuffer.allocate(Long.BYTES).putLong(salts++).array();
    return Bytes.wrap(Hash.of(request.secret().array(), number).bytes())
        .slice(0, RowDigest.SALT_BYTES);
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
  List<CommitWitness> finish() {
    boolean journaled = head.fenceState().exportId() != 0 && !transaction.isEmpty();
    boolean changed = journaled || formatRaised || !keys.usageDelta().equals(UsageCounts.ZERO);
    // A tenant that is being deleted has no head, and must not get it back.
    if (headChanged || (changed && keys.get(Keyspace.HEAD) != null)) {
      head = head.withUsage(TenantQuotas.admit(keys, head.usage(), keys.usageDelta()));
      if (journaled) {
        head = head.withFenceState(head.fenceState().journal(transaction, partition, now));
      }
      keys.put(Keyspace.HEAD, head.encode());
    }
    List<CommitWitness> ids = adminContext == null ? new ArrayList<>(1) : adminContext.finish();
    if (id != null) {
      ids.add(id);
    }
    if (queued != null) {
      ids.add(queued);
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
