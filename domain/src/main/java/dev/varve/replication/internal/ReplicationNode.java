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
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;

/**
 * The main loop of a node, which replicates an application's SQLite file through an event stream.
 * It repeats {@link ReplicationStep}, waits between steps, and retries after failures. One thread
 * runs the steps, and any may read {@link #health}.
 */
public final class ReplicationNode implements RunningNode {
  private static final Duration POLL = Duration.ofMillis(50);
  private static final Duration RETRY_DELAY = Duration.ofMillis(500);

  /** A node that has had no work for this long polls less often, at the two intervals below. */
  private static final Duration REST_AFTER = Duration.ofSeconds(10);

  private static final Duration REST_POLL = Duration.ofMillis(200);
  private static final Duration REST_STEP = Duration.ofMillis(2_500);

  private final SqliteReplica replica;
  private final Time time;
  private final ComparisonScheduler comparisons;
  private final HealthMonitor monitor;
  private final ReplicationStep steps;

  private ReplicationNode(
      SqliteReplica replica,
      EventBus bus,
      NodePoster poster,
      boolean acceptGap,
      HostProcess host,
      Consumer<String> notes) {
    this.replica = replica;
    time = replica.time;
    comparisons =
        new ComparisonScheduler(replica, bus, host.randomness().nextLong(), host.warnings());
    monitor = new HealthMonitor(replica, comparisons, notes, host.warnings());
    StreamExchange exchange = new StreamExchange(replica, bus, acceptGap, host.warnings());
    steps = new ReplicationStep(replica, bus, exchange, poster, comparisons, monitor, notes);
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
    NodeOptions last = NodeFileSetup.openForCommand(file, host).options();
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
        NodeFileSetup.openForNode(file, host, options, poster.inheritedPosition(), acceptGap);
    return new ReplicationNode(replica, bus, poster, acceptGap, host, notes);
  }

  public SqliteReplica replica() {
    return replica;
  }

  @Override
  public void label(String migration) {
    replica.schema().label(migration);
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
      guarded(steps::postLastPosition);
    }
  }

  /** A step asks the bus for the stream's end, so an idle node waits for a sign of work instead. */
  private void awaitWork(BooleanSupplier stop, boolean resting) {
    Long stamp = steps.quietAt();
    if (stamp == null) {
      time.pause(monitor.hasTrouble() ? RETRY_DELAY : POLL);
      return;
    }
    // A node of release 0.1 announces no news.
    boolean getsNews =
        monitor.peers().stream().allMatch(peer -> peer.silent() || peer.answersRequests());
    Duration poll = resting ? REST_POLL : POLL;
    Duration withNews = resting ? REST_STEP : ReplicationStep.HEALTH_INTERVAL;
    long wait = (getsNews ? withNews : poll.multipliedBy(2)).toNanos();
    long until = time.nanos() + Math.min(wait, monitor.schema().interval().toNanos() / 2);
    do {
      monitor.stalls.madeProgress();
      time.pause(comparisons.nextWorkIn(poll));
    } while (!stop.getAsBoolean()
        && time.nanos() - until < 0
        && !guarded(() -> replica.file.changeStamp() != stamp || comparisons.work())
        && !monitor.hasTrouble());
  }

  @Override
  public boolean step() {
    return guarded(steps::run);
  }

  /** Runs some work, and deals with the failures that a node outlasts. */
  private boolean guarded(BooleanSupplier work) {
    try {
      return unlessTablesDropped(work);
    } catch (SchemaChangedException moved) {
      comparisons.startOver();
      monitor.stalls.heldUpBy(StallDetector.StallCause.SCHEMA_CHANGES);
      return true;
    } catch (RestoreDetector.RestoredFileException restored) {
      throw replica.restores.stop(restored);
    } catch (EventBusException failure) {
      steps.startOver();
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
      if (failure.kind() == SqlDatabaseException.Kind.REJECTED && !steps.isSchemaCurrent()) {
        throw new SchemaChangedException();
      }
      throw failure;
    }
  }
}
