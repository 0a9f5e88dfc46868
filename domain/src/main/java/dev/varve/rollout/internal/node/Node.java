package dev.varve.rollout.internal.node;

import dev.varve.ports.Time;
import dev.varve.ports.internal.node.BusFailure;
import dev.varve.ports.internal.node.EventBus;
import dev.varve.ports.internal.node.NodeFile;
import dev.varve.ports.internal.sql.SqlFailure;
import dev.varve.rollout.PendingTable;
import dev.varve.rollout.internal.Backlog;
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
public final class Node {
  private static final Duration IDLE = Duration.ofMillis(50);
  private static final Duration AFTER_TROUBLE = Duration.ofMillis(500);
  private static final Duration LOOK_AROUND = Duration.ofSeconds(1);

  /**
   * After DDL, the schema must stay unchanged for this many steps, since a migration outside a
   * transaction may have more statements.
   */
  private static final int STILL_STEPS = 6;

  private final Replica replica;
  private final EventBus bus;
  private final Time time;
  private final Exchange exchange;
  private final Upkeep upkeep;
  private final Consumer<String> notes;
  private final Consumer<String> warnings;
  private final Set<String> alerted = new HashSet<>();
  private volatile NodeHealth health;
  private @Nullable SchemaReport posted;
  private long postedAt;
  private long lookedAt;
  private long movingCookie = -1;
  private int stillFor;

  private Node(
      Replica replica,
      EventBus bus,
      boolean acceptGap,
      Consumer<String> notes,
      Consumer<String> warnings) {
    this.replica = replica;
    this.bus = bus;
    this.notes = notes;
    this.warnings = warnings;
    time = replica.time;
    exchange = new Exchange(replica, bus, acceptGap, warnings);
    upkeep = new Upkeep(replica, notes);
    lookedAt = time.nanos() - LOOK_AROUND.toNanos();
    health = new NodeHealth(replica.report(), new Cluster(List.of()), List.of(), 0, 0, null);
    nameLeftOut(health.schema());
  }

  /**
   * Installs triggers on the file's tables. From then on no write is missed.
   *
   * @throws BusFailure if the bus cannot be reached and the file has never used it, in which case
   *     the file is left alone
   */
  public static Node start(
      NodeFile file,
      EventBus bus,
      NodeOptions options,
      boolean acceptGap,
      Replica.Host host,
      Consumer<String> notes) {
    if (!Replica.visit(file, host).options().bus().equals(options.bus())) {
      bus.extent();
    }
    return new Node(Replica.start(file, host, options), bus, acceptGap, notes, host.warnings());
  }

  public Replica replica() {
    return replica;
  }

  public NodeHealth health() {
    return health;
  }

  /** Runs steps until told to stop. Keeps retrying while the bus is down or the file is locked. */
  public void run(BooleanSupplier stop) {
    while (!stop.getAsBoolean()) {
      if (!step()) {
        time.pause(health.trouble() == null ? IDLE : AFTER_TROUBLE);
      }
    }
  }

  /**
   * Does one round of sending, receiving and maintenance, and returns whether there was any work.
   */
  public boolean step() {
    try {
      return isStill() && work();
    } catch (Replica.SchemaMoved moved) {
      return true;
    } catch (BusFailure failure) {
      exchange.startOver();
      posted = null;
      report("Cannot use " + replica.options().bus() + ": " + failure.getMessage() + ".");
    } catch (SqlFailure failure) {
      if (failure.kind() != SqlFailure.Kind.UNAVAILABLE) {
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
  private boolean isStill() {
    if (replica.file.read(replica::isSurveyed)) {
      return true;
    }
    // Taking the lock waits out a statement that is running, such as a rebuild's long copy.
    long cookie = replica.file.write(replica.file::schemaCookie);
    stillFor = cookie == movingCookie ? stillFor + 1 : 0;
    movingCookie = cookie;
    if (stillFor < STILL_STEPS) {
      return false;
    }
    SchemaReport report = replica.survey();
    if (report.version() != health.schema().version()) {
      notes.accept("The schema has changed, and is now version " + report.version() + ".");
    }
    nameLeftOut(report);
    upkeep.catchUp();
    lookedAt = time.nanos() - LOOK_AROUND.toNanos();
    return true;
  }

  private void nameLeftOut(SchemaReport report) {
    report
        .tables()
        .forEach(
            (name, table) -> {
              if (table.leftOut() != null && !table.leftOut().equals(FoundTable.NOT_LISTED)) {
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
    boolean drained = replica.file.read(() -> Drain.isDue(replica.file));
    if (drained) {
      Optional<Boolean> unused = replica.attempt(target -> true);
    }
    boolean looks = time.nanos() - lookedAt >= LOOK_AROUND.toNanos();
    if (looks) {
      upkeep.run();
      lookAtFile();
      lookedAt = time.nanos();
    }
    // Receive before sending, since receiving is what detects that the stream was replaced.
    Optional<Inbox> received = exchange.receive();
    received.ifPresent(upkeep::heard);
    received.ifPresent(inbox -> inbox.warnings.forEach(replica::warnOnce));
    boolean sent = exchange.send();
    post();
    if (looks) {
      Cluster cluster = Cluster.of(health.schema(), bus.posts(), replica.now(), null);
      health = health.among(cluster);
    }
    report(null);
    return drained || received.isPresent() || sent;
  }

  private void lookAtFile() {
    List<PendingTable> pending = replica.backlog().pending();
    NodeHealth before = health;
    health =
        replica.look(
            target ->
                new NodeHealth(
                    Objects.requireNonNull(replica.stored()),
                    before.cluster(),
                    pending,
                    NodeKeys.count(target.file.notes(), NodeKeys.MISMATCHES),
                    target.outbox.size(),
                    before.trouble()));
    List<String> alerts =
        pending.stream().filter(PendingTable::needsAttention).map(Backlog::alert).toList();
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
