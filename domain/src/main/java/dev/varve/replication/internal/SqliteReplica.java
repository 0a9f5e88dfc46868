package dev.varve.replication.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.encoding.spi.Utf8;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.Time;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.SchemaReport;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.internal.EventTarget;
import dev.varve.rollout.internal.ParkedEventQueues;
import dev.varve.storage.internal.TypedKey;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a node's transactions on an application's SQLite file. All state is in the file, so a
 * command can use it beside a running node. Before a transaction applies anything, every local
 * write is in the outbox.
 */
public final class SqliteReplica implements EventTarget.TargetAccess {
  private static final long FORMAT = 1;

  /**
   * Thrown when the schema changed under a running node, which then waits for it to stop changing.
   */
  static final class SchemaChangedException extends RuntimeException {
    private static final long serialVersionUID = 1L;
  }

  final NodeFile file;
  final Time time;
  final String actor;
  final String run;
  final Set<String> writtenLocally = new HashSet<>();

  final RestoreDetector restores;
  private final HostProcess host;
  private final Set<String> warned = new HashSet<>();
  private final NodeOptions options;
  private final boolean running;
  private @Nullable WatchedTables watchedTables;
  private long keptRows;

  private SqliteReplica(NodeFile file, HostProcess host, NodeOptions options, boolean running) {
    this.file = file;
    this.host = host;
    this.options = options;
    this.running = running;
    time = host.time();
    actor = host.actor();
    restores = new RestoreDetector(file, options.id());
    run = options.id() + "/" + HexFormat.of().toHexDigits(host.randomness().nextLong());
  }

  /** For a command: the file with the options of the node that last ran on it, if any did. */
  public static SqliteReplica openForCommand(NodeFile file, HostProcess host) {
    byte[] stored = file.read(() -> hasFormat(file) ? file.notes().get(NodeKeys.OPTIONS) : null);
    return new SqliteReplica(
        file, host, stored == null ? NodeOptions.NONE : NodeOptions.decode(stored), false);
  }

  /**
   * For a node: sets the file up if it is new, and puts triggers on its tables.
   *
   * @param resumeAt where to read the stream from if the file has lost the node's state
   */
  static SqliteReplica start(
      NodeFile file,
      HostProcess host,
      NodeOptions options,
      NodeInbox.@Nullable StreamPosition resumeAt,
      boolean acceptGap) {
    SqliteReplica replica = new SqliteReplica(file, host, options, true);
    if (file.write(() -> replica.setUp(resumeAt, acceptGap))) {
      host.warnings().accept(LostStateRecovery.LOSS + ". The tables have been created again.");
    }
    return replica;
  }

  /** For a join: sets the file up, and runs {@code reset} in the same transaction. */
  static SqliteReplica openForJoin(
      NodeFile file, HostProcess host, NodeOptions options, Consumer<NodeTarget> reset) {
    SqliteReplica replica = new SqliteReplica(file, host, options, false);
    return file.write(
        () -> {
          replica.setUp(null, true);
          reset.accept(new NodeTarget(replica, replica.tables()));
          return replica;
        });
  }

  /** Returns whether the file had lost a node's state. */
  private boolean setUp(NodeInbox.@Nullable StreamPosition resumeAt, boolean acceptGap) {
    boolean lost = hasLostState();
    if (!hasFormat(file)) {
      file.setUp();
      NodeKeys.setCount(file.notes(), NodeKeys.FORMAT, FORMAT);
    }
    byte[] last = file.notes().get(NodeKeys.OPTIONS);
    RestoreDetector.admit(
        file.notes(),
        last == null || !NodeOptions.decode(last).id().equals(options.id()),
        acceptGap);
    file.notes().put(NodeKeys.OPTIONS, options.encode());
    if (lost) {
      LostStateRecovery.run(file, resumeAt, this::surveyNow);
      file.recordLoss(now(), actor, LostStateRecovery.LOSS, null);
    } else {
      surveyNow();
    }
    return lost;
  }

  /** Removing a node takes its triggers too, so triggers without state mean an accident. */
  private boolean hasLostState() {
    return !hasFormat(file) && !file.capture().installed().isEmpty();
  }

  /**
   * Stops a running node whose state is no longer in the file. After an accident, it first sets the
   * file up again, so that the application can write and its writes are captured.
   */
  void requireState(NodeInbox.@Nullable StreamPosition resumeAt) {
    if (file.write(() -> hasLostState() && setUp(resumeAt, false))) {
      throw Errors.cannot(
          ErrorCode.CONFLICT,
          "go on",
          LostStateRecovery.LOSS,
          "The tables have been created again, and the application can write. Make your schema"
              + " tool ignore the _varve_ tables, and start the node again");
    } else if (!file.read(() -> hasFormat(file))) {
      throw tablesRemoved();
    }
  }

  private static VarveException tablesRemoved() {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "go on",
        "Varve's tables were removed from the file",
        "Start a node anew. If the file was restored from an old backup, run `varve node join` first");
  }

  private static boolean hasFormat(NodeFile file) {
    long format = file.isSetUp() ? NodeKeys.count(file.notes(), NodeKeys.FORMAT) : 0;
    if (format > FORMAT) {
      throw Errors.invalid(
          "use the file", "a later Varve has given its tables format " + format, "Upgrade Varve");
    }
    return format > 0;
  }

  /** Whether a node has ever run on it. */
  public boolean isNode() {
    return !options.id().isEmpty();
  }

  public NodeOptions options() {
    return options;
  }

  Instant now() {
    return time.now().truncatedTo(ChronoUnit.MICROS);
  }

  long nextKeptRow() {
    return ++keptRows;
  }

  void warnOnce(String warning) {
    if (warned.add(warning)) {
      host.warnings().accept(warning);
    }
  }

  public ParkedEventQueues queues() {
    return new ParkedEventQueues(this, this);
  }

  /** The schema as it is now, with the version that it has or will get. */
  public SchemaReport report() {
    return file.read(() -> next(InspectedTable.in(file, options)));
  }

  @Nullable SchemaReport stored() {
    byte[] stored = isNode() ? file.notes().get(NodeKeys.REPORT) : null;
    return stored == null ? null : SchemaReport.parse(new String(stored, UTF_8));
  }

  private SchemaReport next(List<InspectedTable> found) {
    SortedMap<String, SchemaReport.TableReport> tables = new TreeMap<>();
    found.forEach(table -> tables.put(table.name(), table.report()));
    SchemaReport was = stored();
    String varve = running || was == null ? host.varveVersion() : was.varveVersion();
    if (was != null && was.hash().equals(SchemaReport.hash(tables))) {
      return new SchemaReport(
          options.id(),
          was.version(),
          was.changedAt(),
          varve,
          was.migration(),
          options.interval(),
          tables);
    }
    long version = was == null ? 1 : was.version() + 1;
    return new SchemaReport(options.id(), version, now(), varve, null, options.interval(), tables);
  }

  /** Gives the schema as it is now the name of the migration that made it. */
  public SchemaReport label(String migration) {
    if (migration.isBlank() || Utf8.length(migration) > VarveLimits.NAME_BYTES) {
      throw Errors.invalid("name the migration", "a name has 1 to 255 bytes", "Give another");
    }
    return file.write(() -> save(surveyNow().named(migration)));
  }

  SchemaReport survey() {
    return file.write(this::surveyNow);
  }

  private SchemaReport surveyNow() {
    List<InspectedTable> found = InspectedTable.in(file, options);
    SchemaReport report = next(found);
    watchedTables = null;
    new TriggerUpdater(file, stored()).run(found);
    return save(report);
  }

  private SchemaReport save(SchemaReport report) {
    file.notes().put(NodeKeys.REPORT, report.toJson().getBytes(UTF_8));
    NodeKeys.setCount(file.notes(), NodeKeys.VERSION, report.version());
    return report;
  }

  /** Within a transaction: whether there has been no DDL since {@link TriggerUpdater} last ran. */
  boolean isSurveyed() {
    if (!file.isSetUp()) {
      throw running ? new SchemaChangedException() : tablesRemoved();
    }
    if (running) {
      restores.checkProgress();
    }
    return NodeKeys.count(file.notes(), NodeKeys.COOKIE) == file.schemaCookie();
  }

  private WatchedTables tables() {
    if (watchedTables == null || watchedTables.cookie() != file.schemaCookie()) {
      watchedTables = WatchedTables.read(file, options);
    }
    return watchedTables;
  }

  @Override
  public <T> T read(Function<EventTarget, T> work) {
    return readTarget(work::apply);
  }

  /** Runs a read transaction. After DDL, it sees no tables until {@link TriggerUpdater} has run. */
  <T> T readTarget(Function<NodeTarget, T> work) {
    return file.read(
        () -> work.apply(new NodeTarget(this, isSurveyed() ? tables() : WatchedTables.NONE)));
  }

  @Override
  public <T> T write(List<TypedKey> wanted, Function<EventTarget, T> work) {
    return writeTarget(work::apply);
  }

  <T> T writeTarget(Function<NodeTarget, T> work) {
    while (true) {
      Optional<T> result = attempt(work);
      if (result.isPresent()) {
        return result.get();
      }
    }
  }

  /**
   * Runs {@code work} in a write transaction. Returns empty, without running it, if moving local
   * writes to the outbox used up the transaction.
   */
  <T> Optional<T> attempt(Function<NodeTarget, T> work) {
    return transact(
        target -> {
          if (!new ChangeLogDrainer(target).run()) {
            return Optional.empty();
          }
          target.restartClock();
          T result = work.apply(target);
          // All that the triggers have logged since is the node's own doing, and must not be
          // echoed.
          file.capture().deleteLogThrough(Long.MAX_VALUE);
          return Optional.of(result);
        });
  }

  /** Runs a write transaction that leaves local writes in the log. */
  <T> T transact(Function<NodeTarget, T> work) {
    long started = time.nanos();
    try {
      return file.write(() -> onCurrentSchema(work));
    } catch (RuntimeException failure) {
      // A cookie that was rolled back will be used again, for another schema.
      watchedTables = null;
      throw failure;
    } finally {
      // SQLite does not queue writers for its lock, so pause to let the application take it.
      time.pause(Duration.ofNanos(Math.min(time.nanos() - started, 100_000_000) / 2));
    }
  }

  private <T> T onCurrentSchema(Function<NodeTarget, T> work) {
    if (!isSurveyed()) {
      if (running) {
        throw new SchemaChangedException();
      }
      surveyNow();
    }
    NodeTarget target = new NodeTarget(this, tables());
    T result = work.apply(target);
    target.outbox.flush();
    if (file.restoreTriggers()) {
      watchedTables =
          target.tables.at(NodeKeys.setCount(file.notes(), NodeKeys.COOKIE, file.schemaCookie()));
    }
    return result;
  }

  @Override
  public String name() {
    return options.id();
  }

  /**
   * Removes Varve's triggers and tables, and returns whether there were any.
   *
   * @param force whether to do so even if that loses parked events, or writes that were never sent
   */
  public boolean remove(boolean force) {
    long parked = isNode() ? queues().pending().stream().mapToLong(PendingTable::pending).sum() : 0;
    if (isNode() && !force) {
      writeTarget(drained -> true);
    }
    return file.write(
        () -> {
          long unsent =
              isNode() && !force
                  ? new NodeOutbox(file.notes()).size() + file.capture().logSize()
                  : 0;
          if (parked + unsent > 0 && !force) {
            throw Errors.cannot(
                ErrorCode.CONFLICT,
                "remove Varve from the file",
                "it has "
                    + parked
                    + " parked events and "
                    + unsent
                    + " writes that may not have been sent",
                "Run the node until both are gone, or pass "
                    + CallerOption.FORCE.flag()
                    + " to lose them");
          }
          return file.tearDown();
        });
  }
}
