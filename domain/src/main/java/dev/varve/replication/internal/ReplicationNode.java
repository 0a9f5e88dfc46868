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
  private final EventBus bus;
  private final Time time;
  private final StreamExchange exchange;
  private final NodeMaintenance maintenance;
  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final Set<String> alerted = new HashSet<>();
  private volatile NodeHealth health;
  private @Nullable SchemaReport posted;
  private long postedAt;
  private long healthCheckedAt;
  private long lastCookie = -1;
  private int stableSteps;

  private ReplicationNode(
      SqliteReplica replica,
      EventBus bus,
      boolean acceptGap,
      Consumer<String> notes,
      Consumer<String> warnings) {
    this.replica = replica;
    this.bus = bus;
    this.notes = notes;
    this.warnings = warnings;
    time = replica.time;
    exchange = new StreamExchange(replica, bus, acceptGap, warnings);
    maintenance = new NodeMaintenance(replica, notes);
    healthCheckedAt = time.nanos() - HEALTH_INTERVAL.toNanos();
    health = new NodeHealth(replica.report(), new ClusterSchemas(List.of()), List.of(), 0, 0, null);
    warnOfUnwatchedTables(health.schema());
  }

  /**
   * Installs triggers on the file's tables. From then on no write is missed.
   *
   * @throws EventBusException if the bus cannot be reached and the file has never used it, in which
   *     case the file is left alone
   */
  public static ReplicationNode start(
      NodeFile file,
      EventBus bus,
      NodeOptions options,
      boolean acceptGap,
      HostProcess host,
      Consumer<String> notes) {
    if (!SqliteReplica.openForCommand(file, host).options().bus().equals(options.bus())) {
      bus.extent();
    }
    return new ReplicationNode(
        SqliteReplica.start(file, host, options), bus, acceptGap, notes, host.warnings());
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
    return health;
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
    try {
      return isSchemaStable() && work();
    } catch (SqliteReplica.SchemaChangedException moved) {
      return true;
    } catch (EventBusException failure) {
      exchange.startOver();
      posted = null;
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
    if (replica.file.read(replica::isSurveyed)) {
      return true;
    }
    // Taking the lock waits out a statement that is running, such as a rebuild's long copy.
    long cookie = replica.file.write(replica.file::schemaCookie);
    stableSteps = cookie == lastCookie ? stableSteps + 1 : 0;
    lastCookie = cookie;
    if (stableSteps < STABLE_STEPS) {
      return false;
    }
    SchemaReport report = replica.survey();
    if (report.version() != health.schema().version()) {
      notes.accept("The schema has changed, and is now version " + report.version() + ".");
    }
    warnOfUnwatchedTables(report);
    maintenance.catchUp();
    healthCheckedAt = time.nanos() - HEALTH_INTERVAL.toNanos();
    return true;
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

  private boolean work() {
    boolean drained = replica.file.read(() -> ChangeLogDrainer.isDue(replica.file));
    if (drained) {
      Optional<Boolean> unused = replica.attempt(target -> true);
    }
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
    post();
    if (looks) {
      ClusterSchemas cluster = ClusterSchemas.of(health.schema(), bus.posts(), replica.now(), null);
      health = health.among(cluster);
    }
    report(null);
    return drained || received.isPresent() || sent;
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
                    before.trouble()));
    List<String> alerts =
        pending.stream().filter(PendingTable::needsAttention).map(RolloutResults::alert).toList();
    alerts.stream().filter(alert -> !alerted.contains(alert)).forEach(warnings);
    alerted.clear();
    alerted.addAll(alerts);
  }

  private void post() {
    SchemaReport schema = health.schema();
    if (!schema.equals(posted) || time.nanos() - postedAt >= schema.interval().toNanos()) {
      bus.post(schema.node(), schema.toJson());
      posted = schema;
      postedAt = time.nanos();
    }
  }
}
