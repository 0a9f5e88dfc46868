package dev.varve.replication.internal;

import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The work that a running node repeats: it follows the schema, reads local writes, receives, sends,
 * and posts its status. Each step leaves the file in a state from which another process can resume.
 */
final class ReplicationStep {
  static final Duration HEALTH_INTERVAL = Duration.ofSeconds(1);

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
  private @Nullable Long quietAt;

  ReplicationStep(
      SqliteReplica replica,
      EventBus bus,
      StreamExchange exchange,
      NodePoster poster,
      ComparisonScheduler comparisons,
      HealthMonitor monitor,
      Consumer<String> notes) {
    this.replica = replica;
    this.bus = bus;
    this.exchange = exchange;
    this.poster = poster;
    this.comparisons = comparisons;
    this.monitor = monitor;
    time = replica.time;
    maintenance = new NodeMaintenance(replica, notes);
    rebuilds = new RebuildSettler(replica, maintenance, notes);
    schema = new SchemaFollower(replica, monitor.schema(), notes);
    checkHealthSoon();
  }

  /** Runs one step, and returns whether it found work. */
  boolean run() {
    quietAt = null;
    if (replica.file.wasReplaced()) {
      throw RestoreDetector.refusal("another file has taken its place, or it was deleted");
    }
    long stamp = replica.file.changeStamp();
    return isSchemaStable() && work(stamp);
  }

  /** The file's change stamp before the last step, if that step found nothing to do or wait for. */
  @Nullable Long quietAt() {
    return quietAt;
  }

  boolean isSchemaCurrent() {
    return schema.isCurrent();
  }

  /** After a bus failure, events and the last post may be lost. */
  void startOver() {
    exchange.startOver();
    poster.startOver();
  }

  /** The last position tells the next start whether the file has gone back in time. */
  boolean postLastPosition() {
    poster.startOver();
    post();
    return true;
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
    boolean checksHealth = time.nanos() - healthCheckedAt >= HEALTH_INTERVAL.toNanos();
    if (checksHealth) {
      healthCheckedAt = time.nanos();
      if (monitor.hasTrouble()) {
        // The step may not get as far as its periodic jobs.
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
    boolean settled = checksHealth && runPeriodicJobs(logRemains, caughtUp);
    if (received.isPresent()) {
      noteResumePosition();
    }
    if (checksHealth || (monitor.hasReadFile() && poster.isDue(monitor.schema()))) {
      post();
    }
    if (checksHealth && caughtUp) {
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
  private boolean runPeriodicJobs(boolean logRemains, boolean caughtUp) {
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

  private void post() {
    poster.describe(monitor.versions());
    monitor.seePosts(poster.exchange(monitor.schema(), replica.run, resumeAt));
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
