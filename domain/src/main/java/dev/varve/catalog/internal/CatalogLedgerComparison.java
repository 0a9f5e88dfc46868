package dev.varve.catalog.internal;

import dev.varve.encoding.spi.JsonObject;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.ledger.EventType;
import dev.varve.ledger.internal.IntegrityCheck;
import dev.varve.ledger.internal.LaterEntries;
import dev.varve.ledger.internal.LedgerComparison;
import dev.varve.ledger.internal.LedgerWindow;
import dev.varve.ledger.internal.RecordedChange;
import dev.varve.ledger.spi.LedgerActor;
import dev.varve.schema.Fingerprint;
import dev.varve.storage.internal.Keyspace;
import dev.varve.storage.internal.TenantView;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Holds each table's state and each entry of its schema history to the ledger. It keeps a few
 * numbers for each table in memory, and reads the history while the entries go by.
 */
public final class CatalogLedgerComparison implements LedgerComparison {
  /** What the entries say about one table. An entry's number is 0 if there is no such entry. */
  private static final class RecordedTable {
    long firstGeneration = Long.MAX_VALUE;
    long lastEntry;
    long generation;
    String version = "";
    boolean dropped;
    boolean mayBeBackfilling;
    long pruneEntry;
    long firstKept = 1;
  }

  private final LedgerWindow window;
  private final TableStateReader tables;
  private final Map<String, RecordedTable> recorded = new TreeMap<>();
  private final Set<String> problems = new TreeSet<>();
  private final Set<String> changedLater = new HashSet<>();
  private final LaterEntries later;

  public CatalogLedgerComparison(LedgerWindow window, TableStateReader tables) {
    this.window = window;
    this.tables = tables;
    later =
        new LaterEntries(
            window,
            change -> {
              if (concernsTable(change)) {
                changedLater.add(change.payload().text("table"));
              }
            });
  }

  /** Whether the entry records a new generation of a table. */
  public static boolean addsGeneration(RecordedChange change) {
    return change.is(
        EventType.TABLE_CREATED, EventType.TABLE_CHANGED, EventType.TABLE_CHANGE_TAKEN_BACK);
  }

  private static boolean concernsTable(RecordedChange change) {
    return addsGeneration(change)
        || change.is(
            EventType.TABLE_VERSION_RAISED,
            EventType.BACKFILL_COMPLETED,
            EventType.TABLE_DROPPED,
            EventType.HISTORY_PRUNED);
  }

  @Override
  public void take(RecordedChange change) {
    if (!concernsTable(change)) {
      return;
    }
    String name = change.payload().text("table");
    RecordedTable table = recorded.computeIfAbsent(name, first -> new RecordedTable());
    if (change.is(EventType.HISTORY_PRUNED)) {
      table.pruneEntry = change.seq();
      table.firstKept = change.count("to_generation") + 1;
      return;
    }
    table.mayBeBackfilling =
        change.is(EventType.TABLE_CHANGED)
            || (change.is(EventType.TABLE_VERSION_RAISED)
                && (table.mayBeBackfilling || table.lastEntry == 0));
    table.lastEntry = change.seq();
    table.generation = change.count("generation");
    table.dropped = change.is(EventType.TABLE_DROPPED);
    table.version = table.dropped ? "" : Objects.toString(change.payload().get("version"), "");
    if (addsGeneration(change)) {
      table.firstGeneration = Math.min(table.firstGeneration, table.generation);
      window.read(view -> compareGeneration(view, name, change)).ifPresent(problems::add);
    }
  }

  private Optional<String> compareGeneration(TenantView view, String name, RecordedChange change) {
    long number = change.count("generation");
    List<String> differing;
    try {
      TableState state = tables.find(view, name);
      if (number > state.generation()) {
        // Reported with the table's state.
        return Optional.empty();
      }
      differing =
          number < state.firstKept()
              ? comparePruned(view, name, change)
              : differences(view, name, StoredGeneration.read(view, state, number), change);
    } catch (VarveException damaged) {
      if (damaged.code() != ErrorCode.CORRUPT) {
        throw damaged;
      }
      return Optional.of(String.valueOf(damaged.getMessage()));
    }
    return differing.isEmpty()
        ? Optional.empty()
        : Optional.of(
            "Generation "
                + number
                + " of table "
                + name
                + " is not what "
                + change
                + " records: it differs in its "
                + String.join(", ", differing)
                + ".");
  }

  /** Pruning leaves only the fingerprint's key, and the schema that it names. */
  private List<String> comparePruned(TenantView view, String name, RecordedChange change) {
    KnownFingerprint known =
        KnownFingerprint.read(view, name, Fingerprint.parse(change.payload().text("fingerprint")));
    if (known == null || known.generation() < change.count("generation")) {
      return List.of("known fingerprint");
    }
    tables.snapshots().load(view, known.revision().hash());
    return List.of();
  }

  private static List<String> differences(
      TenantView view, String name, StoredGeneration stored, RecordedChange change) {
    JsonObject payload = change.payload();
    ChangeAuthorship by = stored.by();
    boolean takenBack = change.is(EventType.TABLE_CHANGE_TAKEN_BACK);
    // An import gives no author or time to a table whose past it does not know.
    boolean preHistory =
        stored.number() == 1
            && by.equals(ChangeAuthorship.PRE_HISTORY)
            && view.get(Keyspace.imported(name)) != null;
    // The entry of an automatic rollback names whoever ran the backfill.
    boolean sameAuthor =
        takenBack ? by.actor().equals(LedgerActor.SYSTEM.name()) : change.wasMadeBy(by.actor());
    Map<String, Boolean> same = new LinkedHashMap<>();
    same.put("schema", stored.revision().hash().toString().equals(payload.get("hash")));
    same.put("author", preHistory || sameAuthor);
    same.put("time", preHistory || change.happenedAt(by.at()));
    same.put("authored_at", Objects.equals(by.authoredAtText(), payload.get("authored_at")));
    same.put("authored_by", Objects.equals(by.authoredBy(), payload.get("authored_by")));
    same.put("note", Objects.equals(by.note(), payload.get("note")));
    same.put(
        "rollback",
        stored.rollbackOf() == (payload.has("rollback_of") ? change.count("rollback_of") : 0)
            && stored.isAutomaticRollback() == takenBack);
    return same.entrySet().stream()
        .filter(each -> !each.getValue())
        .map(Map.Entry::getKey)
        .toList();
  }

  @Override
  public void compare(IntegrityCheck.CheckReporter report) {
    problems.forEach(report::problem);
    window
        .tenant()
        .reader()
        .walk(Keyspace.Family.TABLE.all())
        .forEach(
            item -> recorded.putIfAbsent(Keyspace.nameIn(item.typedKey()), new RecordedTable()));
    recorded.forEach((name, table) -> report.attempt(() -> compareTable(name, table, report)));
  }

  private void compareTable(String name, RecordedTable table, IntegrityCheck.CheckReporter report) {
    TableState state = window.read(view -> tables.find(view, name));
    long unrecorded = Math.min(state.generation(), table.firstGeneration - 1);
    String difference = difference(state, table);
    if (difference == null && unrecorded >= state.firstKept()) {
      // A tenant's time never goes back, so the newest of these generations decides for them all.
      if (window.read(view -> mayHaveExpired(view, name, unrecorded))) {
        report.uncovered("generations", unrecorded - state.firstKept() + 1);
      } else {
        difference =
            "has generation "
                + unrecorded
                + ", which no ledger entry records"
                + (window.isComplete()
                    ? ""
                    : ", and which is too new for its entry to have expired");
      }
    }
    if (difference == null) {
      report.uncovered("tables", table.lastEntry == 0 ? 1 : 0);
    } else if (later.catchUp() && !changedLater.contains(name)) {
      report.problem("Table " + name + " " + difference + ".");
    } else {
      report.changedMeanwhile(1);
    }
  }

  private boolean mayHaveExpired(TenantView view, String name, long generation) {
    TableState state = tables.find(view, name);
    return generation < state.firstKept()
        || window.mayHaveExpired(StoredGeneration.read(view, state, generation).by().at());
  }

  private @Nullable String difference(TableState state, RecordedTable table) {
    if (table.lastEntry != 0) {
      String prefix = "is not what ledger entry " + table.lastEntry + " records: ";
      String version =
          state.version() == TableState.NO_VERSION ? "" : Long.toString(state.version());
      if (state.generation() == 0) {
        return prefix + "it is missing";
      } else if (state.generation() != table.generation) {
        return prefix + "it is at generation " + state.generation() + ", not " + table.generation;
      } else if (table.dropped != (state.layout() == null)) {
        return prefix + (table.dropped ? "it should be dropped" : "it should not be dropped");
      } else if (!version.equals(table.version)) {
        return prefix + "it has another version";
      } else if (state.isBackfilling() && !table.mayBeBackfilling) {
        return prefix + "it should have no backfill in progress";
      }
    }
    if (state.firstKept() == table.firstKept || (table.pruneEntry == 0 && !window.isComplete())) {
      return null;
    }
    return "has a history from generation "
        + state.firstKept()
        + (table.pruneEntry == 0
            ? ", but no ledger entry records a prune"
            : ", but ledger entry " + table.pruneEntry + " keeps it from " + table.firstKept);
  }
}
