package dev.varve.replication.internal;

import dev.varve.ports.Time;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeOptions;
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
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Runs a node's transactions on an application's SQLite file. All state is in the file, so a
 * command can use it beside a running node. Before a transaction applies anything, every local
 * write is in the outbox.
 */
public final class SqliteReplica implements EventTarget.TargetAccess {
  final NodeFile file;
  final Time time;
  final String actor;
  final String run;
  final Set<String> writtenLocally = new HashSet<>();

  final RestoreDetector restores;
  private final SchemaRecorder schema;
  private final HostProcess host;
  private final Set<String> warned = new HashSet<>();
  private final NodeOptions options;
  private final boolean running;
  private @Nullable WatchedTables watchedTables;
  private long keptRows;

  SqliteReplica(NodeFile file, HostProcess host, NodeOptions options, boolean running) {
    this.file = file;
    this.host = host;
    this.options = options;
    this.running = running;
    time = host.time();
    actor = host.actor();
    schema = new SchemaRecorder(this, host.varveVersion(), running);
    restores = new RestoreDetector(file, options.id());
    run = options.id() + "/" + HexFormat.of().toHexDigits(host.randomness().nextLong());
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

  public SchemaRecorder schema() {
    return schema;
  }

  public ParkedEventQueues queues() {
    return new ParkedEventQueues(this, this);
  }

  /** Within a transaction: whether there has been no DDL since {@link TriggerUpdater} last ran. */
  boolean isSurveyed() {
    if (!file.isSetUp()) {
      throw running ? new SchemaChangedException() : NodeFileSetup.tablesRemoved();
    }
    if (running) {
      restores.checkProgress();
    }
    return NodeKeys.count(file.notes(), NodeKeys.COOKIE) == file.schemaCookie();
  }

  /** Makes the next transaction read the watched tables again. */
  void forgetTables() {
    watchedTables = null;
  }

  WatchedTables tables() {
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
      forgetTables();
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
      schema.surveyNow();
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
}
