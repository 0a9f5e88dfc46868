package dev.varve.conformance.internal.simulation;

import static java.util.Objects.requireNonNull;

import dev.varve.StoreAdmin;
import dev.varve.Varve;
import dev.varve.catalog.Rollout;
import dev.varve.conformance.internal.simulation.ReplicatedDatabase.CommitRecord;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.Ledger;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.spi.AppendedEntries;
import dev.varve.ports.Time;
import dev.varve.ports.store.Partition;
import dev.varve.ports.store.Store;
import dev.varve.records.Query;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * Checks every commit of a simulation against what the clients were told: an acknowledged write is
 * durable, a write is applied once, and a refusal wrote nothing. Each call has an actor of its own,
 * so every ledger entry names the call that wrote it.
 */
final class GuaranteeChecker implements ReplicatedDatabase.Listener {
  /** Any call may finish another's backfill on its way. */
  private static final Set<String> BACKFILL_EVENT_TYPES =
      Set.of("BACKFILL_COMPLETED", "TABLE_CHANGE_TAKEN_BACK");

  private static final Set<String> COPIED_EVENT_TYPES =
      Set.of("TENANT_CREATED", "TENANT_SETTINGS_CHANGED");

  private record Effect(LedgerEntry entry, CommitRecord commit) {}

  private record CallHistory(SimulatedCall call, List<Effect> effects) {}

  private final Store store;
  private final Varve observer;
  private final StoreAdmin admin;
  private final boolean synchronous;
  private final Consumer<String> violations;
  private final Map<String, CallHistory> byActor = new LinkedHashMap<>();
  private final List<String> refused = new ArrayList<>();
  private final Map<Partition, Long> ledgerSizes = new HashMap<>();

  private final Map<Partition, Map<String, Long>> rowsNow = new HashMap<>();

  /**
   * The counters for each state of a ledger, by its tree. A restore or a failover returns to one.
   */
  private final Map<List<String>, Map<String, Long>> rowsByTree = new HashMap<>();

  /** The store is the one below the faults, and the observer is open on it. */
  GuaranteeChecker(Store store, Varve observer, boolean synchronous, Consumer<String> violations) {
    this.store = store;
    this.observer = observer;
    admin = StoreAdmin.open(store, Time.system());
    this.synchronous = synchronous;
    this.violations = violations;
    observer.tenants().list().forEach(tenant -> noteSize(new Partition(tenant.name())));
    noteSize(Partition.SYSTEM);
  }

  /** Returns the actor that makes this call. */
  String begin(SimulatedCall call) {
    String actor = "did:call:" + byActor.size();
    byActor.put(actor, new CallHistory(call, new ArrayList<>()));
    return actor;
  }

  void acknowledged(String actor) {
    CallHistory history = requireNonNull(byActor.get(actor));
    List<Effect> effects = history.effects();
    if (synchronous) {
      effects = effects.stream().filter(effect -> !effect.commit().isLost()).toList();
      if (effects.stream().anyMatch(effect -> !effect.commit().isReplicated())) {
        violated("an acknowledged write to be on the standby", actor);
      }
    }
    if (history.call().kind() != SimulatedCall.Kind.REPEATABLE && effects.isEmpty()) {
      violated("an acknowledged write to be committed", actor);
    }
  }

  /** Notes that every try of the call was refused. */
  void refused(String actor) {
    refused.add(actor);
  }

  @Override
  public void committed(CommitRecord commit) {
    for (Partition partition : commit.partitions()) {
      long before = ledgerSizes.getOrDefault(partition, 0L);
      long after = noteSize(partition);
      // An import appends old entries before the commit in which the tenant comes to exist.
      boolean imported = before == 0 && (after == 0 || entries(commit, partition).isEmpty());
      Map<String, Long> rows =
          new TreeMap<>(imported ? rowsAt(partition) : rowsNow.getOrDefault(partition, Map.of()));
      if (!imported) {
        entries(commit, partition).forEach(entry -> apply(entry, commit, rows));
      }
      rowsNow.put(partition, after == 0 ? Map.of() : rows);
      if (after > 0 && !partition.equals(Partition.SYSTEM)) {
        rowsByTree.put(ledger(partition).peaks(after), rows);
        compareRows(partition, rows);
        if (entries(commit, partition).stream()
            .anyMatch(entry -> entry.eventType().startsWith("TABLE_"))) {
          checkTablesWithoutCaches(partition);
        }
        if (imported) {
          checkStore(admin.only(partition.name()));
        }
      }
    }
  }

  private Map<String, Long> rowsAt(Partition partition) {
    long size = noteSize(partition);
    return size == 0 || partition.equals(Partition.SYSTEM)
        ? Map.of()
        : rowsByTree.getOrDefault(ledger(partition).peaks(size), Map.of());
  }

  @Override
  public void undone(CommitRecord commit) {
    commit.partitions().forEach(partition -> rowsNow.put(partition, rowsAt(partition)));
  }

  /** Read by key, since the same commit may have deleted the tenant. */
  private List<LedgerEntry> entries(CommitRecord commit, Partition partition) {
    return store.read(snapshot -> AppendedEntries.read(snapshot, partition, commit.appended()));
  }

  private void apply(LedgerEntry entry, CommitRecord commit, Map<String, Long> rows) {
    CallHistory history = byActor.get(entry.actorDid());
    // The admin ledger's copy of a tenant's entry may be appended by a later commit.
    boolean copy = entry.tenantId().isEmpty() && COPIED_EVENT_TYPES.contains(entry.eventType());
    if (history != null && !copy && !BACKFILL_EVENT_TYPES.contains(entry.eventType())) {
      history.effects().add(new Effect(entry, commit));
      checkOnce(entry.actorDid(), history);
      if (entry.eventType().equals("ROWS_WRITTEN")) {
        history.call().onRows().accept(rows);
      }
    }
  }

  /** A request that is run again keeps its ids, so no id may be committed twice in one ledger. */
  private void checkOnce(String actor, CallHistory history) {
    boolean single = history.call().kind() != SimulatedCall.Kind.REPEATABLE;
    Set<String> seen = new HashSet<>();
    for (Effect effect : history.effects()) {
      String id = single ? "" : effect.entry().tenantId() + effect.entry().auditId();
      if (!effect.commit().isLost() && !seen.add(id)) {
        violated("a write to be applied once", actor);
      }
    }
  }

  private void compareRows(Partition tenant, Map<String, Long> expected) {
    Map<String, Long> found = new TreeMap<>();
    try {
      observer
          .tenant(tenant.name())
          .table(RandomCalls.COUNTERS)
          .query(Query.all())
          .forEach(row -> found.put(String.valueOf(row.get("k")), RandomCalls.count(row)));
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.NOT_FOUND) {
        violations.accept("Expected the rows to be readable: " + failure.getMessage());
      }
    }
    if (!found.equals(expected)) {
      violations.accept("Expected " + tenant.name() + " to hold " + expected + ", not " + found);
    }
  }

  /** A running instance's caches can hide that the store lacks what a table refers to. */
  private void checkTablesWithoutCaches(Partition tenant) {
    try {
      Varve.builder().open(store).tenant(tenant.name()).catalog().page(null);
    } catch (VarveException failure) {
      violations.accept("Expected a new instance to read the tables: " + failure.getMessage());
    }
  }

  /** Runs when no commit can land any more. */
  void checkAtEnd() {
    for (String actor : refused) {
      if (requireNonNull(byActor.get(actor)).effects().stream()
          .anyMatch(effect -> !effect.commit().isLost())) {
        violated("a refusal to write nothing", actor);
      }
    }
    checkStore(admin);
    checkAdminLedger();
    observer.fleet().rollout(RandomCalls.ROLLED_OUT).ifPresent(this::checkRollout);
  }

  /** No failover may leave a tenant behind that a finished rollout counts as done. */
  private void checkRollout(Rollout rollout) {
    if (rollout.state() == Rollout.State.FINISHED) {
      observer
          .fleet()
          .members(rollout.table())
          .filter(member -> RandomCalls.HEALTHY.contains(member.tenant()))
          .filter(
              member ->
                  rollout.failures().stream()
                      .noneMatch(each -> each.examples().contains(member.tenant())))
          .filter(
              member ->
                  member.table().map(table -> table.schema().version().orElse(-1)).orElse(-1L)
                      < rollout.version().orElseThrow())
          .forEach(
              member ->
                  violations.accept(
                      "Expected a finished rollout to have changed " + member.tenant()));
    }
  }

  /** Each creation and change of a tenant that stands is in the admin ledger once, and no other. */
  private void checkAdminLedger() {
    List<String> expected =
        byActor.values().stream()
            .flatMap(history -> history.effects().stream())
            .filter(effect -> !effect.commit().isLost())
            .map(Effect::entry)
            .filter(entry -> COPIED_EVENT_TYPES.contains(entry.eventType()))
            .map(LedgerEntry::auditId)
            .sorted()
            .toList();
    List<String> found =
        observer
            .adminLedger()
            .entries()
            .filter(entry -> COPIED_EVENT_TYPES.contains(entry.eventType()))
            .filter(entry -> byActor.containsKey(entry.actorDid()))
            .map(LedgerEntry::auditId)
            .sorted()
            .toList();
    if (!found.equals(expected)) {
      violations.accept("Expected the admin ledger to hold " + expected + ", not " + found);
    }
  }

  private void checkStore(StoreAdmin scope) {
    scope.check(
        finding ->
            violations.accept(
                "Expected a clean store check: %s %s: %s"
                    .formatted(finding.tenant(), finding.subject(), finding.problem())));
  }

  private void violated(String expected, String actor) {
    CallHistory history = requireNonNull(byActor.get(actor));
    violations.accept(
        "Expected %s: %s (%s) wrote %s"
            .formatted(
                expected,
                history.call(),
                actor,
                history.effects().stream().map(effect -> effect.entry().eventType()).toList()));
  }

  /** The size of a partition's ledger now; 0 if it is no tenant. */
  private long noteSize(Partition partition) {
    long size = store.read(snapshot -> AppendedEntries.ledgerSize(snapshot, partition));
    ledgerSizes.put(partition, size);
    return size;
  }

  private Ledger ledger(Partition tenant) {
    return observer.tenant(tenant.name()).ledger();
  }
}
