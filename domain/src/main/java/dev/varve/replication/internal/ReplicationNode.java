package dev.varve.replication.internal;

import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeHealth;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.replication.spi.RunningNode;
import java.time.Duration;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The main loop of a node, which replicates an application's SQLite file through an event stream.
 * One thread runs the steps, and any may read {@link #health}. Each step leaves the file in a state
 * from which another process can resume.
 */
public final class ReplicationNode implements RunningNode {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration BUSY_POLL = Duration.ofMillis(3);
  private static final Duration RETRY_DELAY = Duration.ofMillis(500);
  private static final Duration HEALTH_INTERVAL = Duration.ofSeconds(1);

  /** A node that has had no work for this long polls less often, at the two intervals below. */
  private static final Duration REST_AFTER = Duration.ofSeconds(10);

  private static final Duration REST_POLL = Duration.ofMillis(200);
  private static final Duration REST_STEP = Duration.ofMillis(2_500);

  private final SqliteReplica replica;
  private final EventBus bus;
  private final NodePoster poster;
  private final Time time;
  private final StreamExchange exchange;
  private final NodeMaintenance maintenance;
  private final RebuildSettler rebuilds;
  private final ComparisonScheduler comparisons;
  private final HealthMonitor monitor;
  private final SchemaFollower schema;

  /** The last position at which nothing that the node had read was waiting in its state. */
  private NodeInbox.@Nullable StreamPosition resumeAt;

  private long healthCheckedAt;

  /** The file's change stamp before the last step, if that step found nothing to do or wait for. */
  private @Nullable Long quietAt;

  private ReplicationNode(
      SqliteReplica replica,
      EventBus bus,
      NodePoster poster,
      boolean acceptGap,
      HostProcess host,
      Consumer<String> notes) {
    this.replica = replica;
    this.bus = bus;
    this.poster = poster;
    time = replica.time;
    exchange = new StreamExchange(replica, bus, acceptGap, host.warnings());
    maintenance = new NodeMaintenance(replica, notes);
    rebuilds = new RebuildSettler(replica, maintenance, notes);
    comparisons =
        new ComparisonScheduler(replica, bus, host.randomness().nextLong(), host.warnings());
    monitor = new HealthMonitor(replica, comparisons, notes, host.warnings());
    schema = new SchemaFollower(replica, monitor.schema(), notes);
    checkHealthSoon();
  }

  /**
   * Installs triggers on the file's tables. From then on no write is missed.
   *
   * @throws EventBusException if the bus cannot be reached and the file has never used it, in which
   *     case the file is left alone
   * @throws dev.varve.error.VarveException if another running node has the id, or the file must
   *     join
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
    if (poster.wasIdUsed() && !last.id().isEmpty() && !acceptGap) {
      throw RestoreDetector.refusal(
          "it is the file of node "
              + last.id()
              + ", and node "
              + options.id()
              + " has run on another");
    }
    SqliteReplica replica =
        SqliteReplica.start(file, host, options, poster.inheritedPosition(), acceptGap);
    return new ReplicationNode(replica, bus, poster, acceptGap, host, notes);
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
    return monitor.health();
  }

  @Override
  public void run(BooleanSupplier stop) {
    long workedAt = time.nanos();
    while (!stop.getAsBoolean()) {
      if (step()) {
        workedAt = time.nanos();
      } else {
        awaitWork(stop, time.nanos() - workedAt > REST_AFTER.toNanos());
      }
    }
    if (!monitor.hasTrouble() && monitor.hasReadFile()) {
      // The last position tells the next start whether the file has gone back in time.
      poster.startOver();
      guarded(this::post);
    }
  }

  /** A step asks the bus for the stream's end, so an idle node waits for a sign of work instead. */
  private void awaitWork(BooleanSupplier stop, boolean resting) {
    Long stamp = quietAt;
    if (stamp == null) {
      time.pause(monitor.hasTrouble() ? RETRY_DELAY : POLL);
      return;
    }
    // A node of release 0.1 announces no news.
    boolean getsNews =
        monitor.peers().stream().allMatch(peer -> peer.silent() || peer.answersRequests());
    Duration poll = resting ? REST_POLL : POLL;
    Duration withNews = resting ? REST_STEP : HEALTH_INTERVAL;
    long wait = (getsNews ? withNews : poll.multipliedBy(2)).toNanos();
    long until = time.nanos() + Math.min(wait, monitor.schema().interval().toNanos() / 2);
    do {
      monitor.stalls.madeProgress();
      time.pause(comparisons.isBusy() ? BUSY_POLL : poll);
    } while (!stop.getAsBoolean()
        && time.nanos() - until < 0
        && !guarded(() -> replica.file.changeStamp() != stamp || comparisons.work())
        && !monitor.hasTrouble());
  }

  @Override
  public boolean step() {
    quietAt = null;
    return guarded(
        () -> {
          if (replica.file.wasReplaced()) {
            throw RestoreDetector.refusal("another file has taken its place, or it was deleted");
          }
          long stamp = replica.file.changeStamp();
          return isSchemaStable() && work(stamp);
        });
  }

  /** Runs some work, and deals with the failures that a node outlasts. */
  private boolean guarded(BooleanSupplier work) {
    try {
      return unlessTablesDropped(work);
    } catch (SqliteReplica.SchemaChangedException moved) {
      comparisons.startOver();
      monitor.stalls.heldUpBy(StallDetector.StallCause.SCHEMA_CHANGES);
      return true;
    } catch (RestoreDetector.RestoredFileException restored) {
      throw replica.restores.stop(restored);
    } catch (EventBusException failure) {
      exchange.startOver();
      poster.startOver();
      comparisons.startOver();
      monitor.report("Cannot use " + replica.options().bus() + ": " + failure.getMessage() + ".");
    } catch (SqlDatabaseException failure) {
      if (failure.kind() != SqlDatabaseException.Kind.UNAVAILABLE) {
        throw failure;
      }
      comparisons.startOver();
      monitor.report("Cannot use the file: " + failure.getMessage() + ".");
    } finally {
      monitor.publish();
    }
    return false;
  }

  /** DDL during a step may drop one of Varve's own tables, which the next steps deal with. */
  private boolean unlessTablesDropped(BooleanSupplier work) {
    try {
      return work.getAsBoolean();
    } catch (SqlDatabaseException failure) {
      if (failure.kind() == SqlDatabaseException.Kind.REJECTED && !schema.isCurrent()) {
        throw new SqliteReplica.SchemaChangedException();
      }
      throw failure;
    }
  }

  private boolean isSchemaStable() {
    if (schema.isCurrent()) {
      return true;
    }
    monitor.stalls.heldUpBy(StallDetector.StallCause.SCHEMA_CHANGES);
    boolean updated = schema.tryUpdate(resumeAt);
    if (updated) {
      maintenance.replaySoon();
      checkHealthSoon();
    }
    return updated;
  }

  private void checkHealthSoon() {
    healthCheckedAt = time.nanos() - HEALTH_INTERVAL.toNanos();
  }

  private boolean work(long stamp) {
    boolean looks = time.nanos() - healthCheckedAt >= HEALTH_INTERVAL.toNanos();
    if (looks) {
      healthCheckedAt = time.nanos();
      if (monitor.hasTrouble()) {
        // The step may not get as far as its look.
        monitor.readFile(exchange.streamLast());
      }
    }
    if (!replica.restores.checkBus(replica, bus)) {
      checkHealthSoon();
      return true;
    }
    boolean drained = replica.file.read(() -> ChangeLogDrainer.isDue(replica.file));
    boolean logRemains = drained && replica.attempt(target -> true).isEmpty();
    // Receive before sending, since receiving is what detects that the stream was replaced.
    Optional<NodeInbox> received = exchange.receive(!logRemains);
    received.ifPresent(maintenance::noteReceived);
    received.ifPresent(inbox -> inbox.warnings.forEach(replica::warnOnce));
    boolean sent = exchange.send();
    if (sent) {
      comparisons.announceNews();
    }
    boolean news = comparisons.work();
    long position = replica.readTarget(NodeTarget::position);
    boolean caughtUp = position >= exchange.streamLast() && !logRemains;
    boolean settled = looks && look(logRemains, caughtUp);
    if (received.isPresent()) {
      noteResumePosition();
    }
    if (looks || (monitor.hasReadFile() && poster.isDue(monitor.schema()))) {
      post();
    }
    if (looks && caughtUp) {
      replica.restores.noteCaughtUp();
    }
    monitor.lag.observe(!logRemains && exchange.hasSentAll(), position, exchange.streamLast());
    noteProgress(received.isPresent(), logRemains && !sent);
    monitor.report(null);
    boolean worked = drained || received.isPresent() || sent || settled || news;
    quietAt = worked || !caughtUp ? null : stamp;
    return worked;
  }

  /** The jobs of each second. Returns whether a rebuild has moved on. */
  private boolean look(boolean logRemains, boolean caughtUp) {
    if (!logRemains) {
      maintenance.run(monitor.rebuilding());
    }
    // A peer's events from before its rebuild must have arrived while the old values are still
    // known.
    boolean settled = caughtUp && monitor.hasSeenPosts() && rebuilds.run(monitor.peers());
    if (settled) {
      checkHealthSoon();
    }
    monitor.readFile(exchange.streamLast());
    noteResumePosition();
    return settled;
  }

  private boolean post() {
    poster.describe(monitor.versions());
    monitor.seePosts(poster.exchange(monitor.schema(), replica.run, resumeAt));
    return true;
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
      monitor.stalls.madeProgress();
    } else {
      monitor.stalls.heldUpBy(cause);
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
}
