package dev.varve.replication.internal;

import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.replication.spi.ClusterSchemas;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeHealth;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.RunningNode;
import dev.varve.replication.spi.SchemaReport;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.spi.RolloutResults;
import java.time.Duration;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of a node, which replicates an application's SQLite file through an event stream.
 * One thread runs the steps, and any may read {@link #health}. Each step leaves the file in a state
 * from which another process can resume.
 */
public final class ReplicationNode implements RunningNode {
  private static final Duration IDLE = Duration.ofMillis(50);
  private static final Duration RETRY_DELAY = Duration.ofMillis(500);
  private static final Duration HEALTH_INTERVAL = Duration.ofSeconds(1);

  /**
   * After DDL, the schema must stay unchanged for this many steps, since a migration outside a
   * transaction may have more statements.
   */
  private static final int STABLE_STEPS = 6;

  private final SqliteReplica replica;
  private final NodePoster poster;
  private final StallDetector stalls;
  private final Time time;
  private final StreamExchange exchange;
  private final NodeMaintenance maintenance;
  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final Set<String> alerted = new HashSet<>();
  private volatile NodeHealth health;

  /** The last position at which nothing that the node had read was waiting in its state. */
  private NodeInbox.@Nullable StreamPosition resumeAt;

  private @Nullable String loggedStall;
  private long healthCheckedAt;
  private long lastCookie = -1;
  private int stableSteps;

  private ReplicationNode(
      SqliteReplica replica,
      EventBus bus,
      NodePoster poster,
      boolean acceptGap,
      Consumer<String> notes,
      Consumer<String> warnings) {
    this.replica = replica;
    this.poster = poster;
    this.notes = notes;
    this.warnings = warnings;
    time = replica.time;
    stalls = new StallDetector(time);
    exchange = new StreamExchange(replica, bus, acceptGap, warnings);
    maintenance = new NodeMaintenance(replica, notes);
    healthCheckedAt = time.nanos() - HEALTH_INTERVAL.toNanos();
    health =
        new NodeHealth(
            replica.report(), new ClusterSchemas(List.of()), List.of(), 0, 0, Duration.ZERO, null);
    warnOfUnwatchedTables(health.schema());
  }

  /**
   * Installs triggers on the file's tables. From then on no write is missed.
   *
   * @throws EventBusException if the bus cannot be reached and the file has never used it, in which
   *     case the file is left alone
   * @throws dev.varve.error.VarveException if another running node has the id
   */
  public static ReplicationNode start(
      NodeFile file,
      EventBus bus,
      NodeOptions options,
      boolean acceptGap,
      HostProcess host,
      Consumer<String> notes) {
    NodeOptions last = SqliteReplica.openForCommand(file, host).options();
    NodePoster poster = new NodePoster(bus, options.id(), host);
    boolean sameBus = last.bus().equals(options.bus());
    try {
      if (!sameBus) {
        bus.extent();
      }
      if (!last.id().equals(options.id())) {
        poster.awaitFreeId();
      }
    } catch (EventBusException unreachable) {
      if (!sameBus) {
        throw unreachable;
      }
    }
    SqliteReplica replica = SqliteReplica.start(file, host, options, poster.inheritedPosition());
    return new ReplicationNode(replica, bus, poster, acceptGap, notes, host.warnings());
  }

  public SqliteReplica replica() {
    return replica;
  }

  @Override
  public void label(String migration) {
    replica.label(migration);
  }

  @Override
  public NodeHealth health() {
    return health.after(stalls.sinceProgress(), stalls.stall());
  }

  @Override
  public void run(BooleanSupplier stop) {
    while (!stop.getAsBoolean()) {
      if (!step()) {
        time.pause(health.trouble() == null ? IDLE : RETRY_DELAY);
      }
    }
  }

  @Override
  public boolean step() {
    boolean worked = tryStep();
    String stall = health.trouble() == null ? stalls.stall() : null;
    if (stall != null && !stall.equals(loggedStall)) {
      notes.accept(stall);
    } else if (stall == null && loggedStall != null && health.trouble() == null) {
      notes.accept("The node is exchanging changes.");
    }
    loggedStall = stall;
    return worked;
  }

  private boolean tryStep() {
    try {
      return isSchemaStable() && workUnlessDropped();
    } catch (SqliteReplica.SchemaChangedException moved) {
      stalls.heldUpBy(StallDetector.StallCause.SCHEMA_CHANGES);
      return true;
    } catch (EventBusException failure) {
      exchange.startOver();
      poster.startOver();
      report("Cannot use " + replica.options().bus() + ": " + failure.getMessage() + ".");
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.UNAVAILABLE) {
        throw failure;
      }
      report("Cannot use the file: " + failure.getMessage() + ".");
    }
    return false;
  }

  private void report(@Nullable String trouble) {
    if (trouble != null && health.trouble() == null) {
      warnings.accept(trouble + " Nothing is lost, and the node keeps trying.");
    } else if (trouble == null && health.trouble() != null) {
      notes.accept("The node is exchanging changes again.");
    }
    health = health.with(trouble);
  }

  /**
   * Whether the triggers match the schema. After DDL, waits for the schema to stop changing and
   * then updates them.
   */
  private boolean isSchemaStable() {
    if (replica.file.read(this::isSurveyed)) {
      return true;
    }
    stalls.heldUpBy(StallDetector.StallCause.SCHEMA_CHANGES);
    // Taking the lock waits out a statement that is running, such as a rebuild's long copy.
    long cookie = replica.file.write(replica.file::schemaCookie);
    stableSteps = cookie == lastCookie ? stableSteps + 1 : 0;
    lastCookie = cookie;
    if (stableSteps < STABLE_STEPS) {
      return false;
    }
    replica.requireState(resumeAt);
    SchemaReport report = replica.survey();
    if (report.version() != health.schema().version()) {
      notes.accept("The schema has changed, and is now version " + report.version() + ".");
    }
    warnOfUnwatchedTables(report);
    maintenance.catchUp();
    healthCheckedAt = time.nanos() - HEALTH_INTERVAL.toNanos();
    return true;
  }

  private boolean isSurveyed() {
    return replica.file.isSetUp() && replica.isSurveyed();
  }

  private void warnOfUnwatchedTables(SchemaReport report) {
    report
        .tables()
        .forEach(
            (name, table) -> {
              if (table.leftOut() != null && !table.leftOut().equals(InspectedTable.NOT_LISTED)) {
                replica.warnOnce("Table " + name + " is left out: " + table.leftOut() + ".");
              }
            });
    for (String name : replica.options().tables()) {
      if (report.tables().keySet().stream().noneMatch(name::equalsIgnoreCase)) {
        replica.warnOnce("There is no table " + name + " yet. It will be watched once there is.");
      }
    }
  }

  /** DDL during a step may drop one of Varve's own tables, which the next steps deal with. */
  private boolean workUnlessDropped() {
    try {
      return work();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() == SqlDatabaseException.Kind.REJECTED
          && !replica.file.read(this::isSurveyed)) {
        throw new SqliteReplica.SchemaChangedException();
      }
      throw failure;
    }
  }

  private boolean work() {
    boolean drained = replica.file.read(() -> ChangeLogDrainer.isDue(replica.file));
    boolean logRemains = drained && replica.attempt(target -> true).isEmpty();
    boolean looks = time.nanos() - healthCheckedAt >= HEALTH_INTERVAL.toNanos();
    if (looks) {
      maintenance.run();
      refreshHealth();
      healthCheckedAt = time.nanos();
    }
    // Receive before sending, since receiving is what detects that the stream was replaced.
    Optional<NodeInbox> received = exchange.receive();
    received.ifPresent(maintenance::noteReceived);
    received.ifPresent(inbox -> inbox.warnings.forEach(replica::warnOnce));
    boolean sent = exchange.send();
    if (looks || received.isPresent()) {
      noteResumePosition();
    }
    if (looks || poster.isDue(health.schema())) {
      List<EventBus.NodePost> posts = poster.exchange(health.schema(), replica.run, resumeAt);
      health = health.among(ClusterSchemas.of(health.schema(), posts, replica.now(), null));
    }
    noteProgress(received.isPresent(), logRemains && !sent);
    report(null);
    return drained || received.isPresent() || sent;
  }

  private void noteProgress(boolean received, boolean stillReading) {
    StallDetector.StallCause cause = received ? null : exchange.obstacle();
    if (stillReading) {
      cause =
          replica.file.read(() -> ChangeLogDrainer.isAtBaseline(replica.file))
              ? StallDetector.StallCause.FIRST_READ
              : StallDetector.StallCause.LOCAL_WRITES;
    }
    if (cause == null) {
      stalls.madeProgress();
    } else {
      stalls.heldUpBy(cause);
    }
  }

  /** Reading again from before the parked events and partial events brings those back. */
  private void noteResumePosition() {
    if (replica.queues().pending().isEmpty()) {
      resumeAt =
          replica.readTarget(
              target ->
                  target.file.notes().count(NodeKeys.PIECES, NodeKeys.past(NodeKeys.PIECES)) == 0
                      ? NodeInbox.StreamPosition.read(target.file.notes())
                      : resumeAt);
    }
  }

  private void refreshHealth() {
    List<PendingTable> pending = replica.queues().pending();
    NodeHealth before = health;
    health =
        replica.readTarget(
            target ->
                new NodeHealth(
                    Objects.requireNonNull(replica.stored()),
                    before.cluster(),
                    pending,
                    NodeKeys.count(target.file.notes(), NodeKeys.MISMATCHES),
                    target.outbox.size(),
                    before.sinceProgress(),
                    before.trouble()));
    List<String> alerts =
        pending.stream().filter(PendingTable::needsAttention).map(RolloutResults::alert).toList();
    alerts.stream().filter(alert -> !alerted.contains(alert)).forEach(warnings);
    alerted.clear();
    alerted.addAll(alerts);
  }
}
