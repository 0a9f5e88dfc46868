package dev.varve.replication.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.spi.HostProcess;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.rollout.PendingTable;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens an application's file as a {@link SqliteReplica}, and adds or removes Varve's tables. */
public final class NodeFileSetup {
  private static final long FORMAT = 1;

  private NodeFileSetup() {}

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
  static SqliteReplica openForNode(
      NodeFile file,
      HostProcess host,
      NodeOptions options,
      NodeInbox.@Nullable StreamPosition resumeAt,
      boolean acceptGap) {
    SqliteReplica replica = new SqliteReplica(file, host, options, true);
    if (file.write(() -> setUp(replica, resumeAt, acceptGap))) {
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
          setUp(replica, null, true);
          reset.accept(new NodeTarget(replica, replica.tables()));
          return replica;
        });
  }

  /** Returns whether the file had lost a node's state. */
  private static boolean setUp(
      SqliteReplica replica, NodeInbox.@Nullable StreamPosition resumeAt, boolean acceptGap) {
    NodeFile file = replica.file;
    NodeOptions options = replica.options();
    boolean lost = hasLostState(file);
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
      LostStateRecovery.run(file, resumeAt, replica.schema()::surveyNow);
      file.recordLoss(replica.now(), replica.actor, LostStateRecovery.LOSS, null);
    } else {
      replica.schema().surveyNow();
    }
    return lost;
  }

  /** Removing a node takes its triggers too, so triggers without state mean an accident. */
  private static boolean hasLostState(NodeFile file) {
    return !hasFormat(file) && !file.capture().installed().isEmpty();
  }

  /**
   * Stops a running node whose state is no longer in the file. After an accident, it first sets the
   * file up again, so that the application can write and its writes are captured.
   */
  static void requireState(SqliteReplica replica, NodeInbox.@Nullable StreamPosition resumeAt) {
    NodeFile file = replica.file;
    if (file.write(() -> hasLostState(file) && setUp(replica, resumeAt, false))) {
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

  static VarveException tablesRemoved() {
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

  /**
   * Removes Varve's triggers and tables, and returns whether there were any.
   *
   * @param force whether to do so even if that loses parked events, or writes that were never sent
   */
  public static boolean remove(SqliteReplica replica, boolean force) {
    NodeFile file = replica.file;
    long parked =
        replica.isNode()
            ? replica.queues().pending().stream().mapToLong(PendingTable::pending).sum()
            : 0;
    if (replica.isNode() && !force) {
      replica.writeTarget(drained -> true);
    }
    return file.write(
        () -> {
          long unsent =
              replica.isNode() && !force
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
