package dev.varve.ledger.internal;

import dev.varve.encoding.internal.Bytes;
import dev.varve.encoding.internal.Hash;
import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.internal.Ulid;
import dev.varve.ledger.EventType;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ports.Observer;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.WriteBuffer;
import dev.varve.tenancy.internal.Keyspace;
import dev.varve.tenancy.internal.Quotas;
import dev.varve.tenancy.internal.Slot;
import dev.varve.tenancy.internal.Tally;
import dev.varve.tenancy.internal.TenantNames;
import dev.varve.tenancy.internal.TenantWrite;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link Change} is given while it runs: access to its tenant's keys, the request's time and
 * actor, and a way to append ledger entries.
 */
public final class Commit {
  private final CommitRequest<?> request;
  private final Partition partition;
  private final List<Consumer<Observer>> reports;
  private final WriteBuffer transaction;
  private final TenantWrite keys;
  private final int attempt;
  private final Instant now;
  private Head head;
  private @Nullable Ulid lastId;
  private @Nullable CommitId id;
  private @Nullable Commit operators;
  private @Nullable Slot receipt;

  Commit(CommitRequest<?> request, WriteBuffer transaction, int attempt) {
    this(request, request.tenant, transaction, attempt, new ArrayList<>());
  }

  private Commit(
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
    keys = new TenantWrite(partition, transaction);
    Bytes stored = keys.get(Keyspace.HEAD);
    if (stored == null
        && partition.equals(request.tenant)
        && request.change.reach() != Change.Reach.NEW_TENANT) {
      throw TenantNames.unknown(request.tenant);
    }
    head = stored == null ? Head.EMPTY : Head.decode(stored);
    // A tenant that has moved away can still be deleted here.
    if (request.change.reach() != Change.Reach.NEW_TENANT || partition.equals(Partition.SYSTEM)) {
      head.hold().requireOpen(partition);
    }
    now = request.time.isAfter(head.lastTime()) ? request.time : head.lastTime();
  }

  public TenantWrite keys() {
    return keys;
  }

  /** The system partition. Only a change whose {@link Change#reach} says so can write to it. */
  public TenantWrite system() {
    return new TenantWrite(Partition.SYSTEM, transaction);
  }

  public String tenant() {
    return partition.name();
  }

  public Actor actor() {
    return request.actor;
  }

  /**
   * The time of the request, or of the last ledger entry if that is later: a tenant's time never
   * goes backwards.
   */
  public Instant now() {
    return now;
  }

  /**
   * Appends an entry.
   *
   * @param payload a JSON tree. Users' numbers must be in it as strings.
   * @return the entry's {@code seq}
   */
  public long record(EventType type, Map<String, ?> payload) {
    long seq = head.size() + 1;
    lastId = lastId == null ? request.firstId() : lastId.next();
    head = seq == 1 ? head.named(lastId) : head;
    LedgerEntry entry =
        new ChainEntry(
            seq,
            lastId.toString(),
            tenant(),
            now.getEpochSecond(),
            actor().did(),
            type.name(),
            JsonWriter.canonical(payload),
            "");
    StoredEntry stored = new StoredEntry(attempt, head.lastHash(), Bytes.wrap(entry.bytes()));
    keys.append(Keyspace.ledger(seq), stored.encode());
    List<Hash> ended = head.tree().endedBy(stored.leaf());
    StoredTree.nodes(ended).ifPresent(nodes -> keys.append(Keyspace.treeNodes(seq), nodes.array()));
    head = head.grown(head.tree().plus(ended), stored.hash(), now);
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
  public void recordForOperators(EventType type, Map<String, ?> payload) {
    if (operators == null) {
      operators = new Commit(request, Partition.SYSTEM, transaction, attempt, reports);
    }
    operators.record(type, payload);
  }

  /** Counts something for the metrics, if this run of the change is the one that takes effect. */
  public void report(Observer.Activity activity, String kind, long times) {
    reports.add(observer -> observer.count(activity, kind, times));
  }

  /** Where the request's idempotency key is remembered; null if it has none. */
  public @Nullable Slot receipt() {
    return receipt;
  }

  void receipt(Slot slot) {
    receipt = slot;
  }

  Head head() {
    return head;
  }

  /** Replaces the head, which is saved if the change also records an entry. */
  void head(Head next) {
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
    boolean journaled = head.hold().watch() != 0 && !transaction.isEmpty();
    boolean changed = journaled || !keys.growth().equals(Tally.ZERO);
    // A tenant that is being deleted has no head, and must not get it back.
    if (id != null || (changed && keys.get(Keyspace.HEAD) != null)) {
      head = head.withUsage(Quotas.admit(keys, head.usage(), keys.growth()));
      if (journaled) {
        head = head.withHold(head.hold().journal(transaction, partition, now));
      }
      keys.put(Keyspace.HEAD, head.encode());
    }
    List<CommitId> ids = operators == null ? new ArrayList<>(1) : operators.finish();
    if (id != null) {
      ids.add(id);
    }
    return ids;
  }
}
