package dev.varve.replication.spi;

import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.replication.internal.NodeFileSetup;
import dev.varve.replication.internal.NodeJoin;
import dev.varve.replication.internal.NodeRepair;
import dev.varve.replication.internal.ReplicationNode;
import dev.varve.replication.internal.SqliteReplica;
import dev.varve.rollout.PendingEvents;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The entry point for an application's SQLite file: reports on it, starts a node on it, and removes
 * Varve from it. It may be used while a node runs on the file in another process.
 */
public final class NodeAdmin {
  private final NodeFile file;
  private final HostProcess host;
  private final SqliteReplica replica;

  /** The caller closes the file. */
  public NodeAdmin(NodeFile file, HostProcess host) {
    this.file = file;
    this.host = host;
    replica = NodeFileSetup.openForCommand(file, host);
  }

  /** Whether a node has ever run on the file. */
  public boolean isNode() {
    return replica.isNode();
  }

  /** The options of the node that last ran on the file. Their id is empty if none has. */
  public NodeOptions options() {
    return replica.options();
  }

  public PendingEvents queues() {
    return replica.queues();
  }

  /** The schema as it is now, with the version that it has or will get. */
  public SchemaReport report() {
    return replica.schema().report();
  }

  /** Gives the schema as it is now the name of the migration that made it. */
  public SchemaReport label(String migration) {
    return replica.schema().label(migration);
  }

  /**
   * Removes Varve's triggers and tables, and returns whether there were any. Only {@code force}
   * lets that lose events or writes.
   */
  public boolean remove(boolean force) {
    return NodeFileSetup.remove(replica, force);
  }

  /**
   * Installs triggers on the file's tables. From then on no write is missed.
   *
   * @param acceptGap whether to go on though the stream has lost changes that this node needs
   */
  public RunningNode start(
      EventBus bus, NodeOptions options, boolean acceptGap, Consumer<String> notes) {
    return ReplicationNode.start(file, bus, options, acceptGap, host, notes);
  }

  /** Compares the file's rows with those of every other node. It changes none. */
  public List<NodeComparison> compare(EventBus bus) {
    return new NodeRepair(replica, bus, host).compare();
  }

  /** Gives the rows that differ the values of node {@code from}, and returns which those were. */
  public NodeComparison repair(EventBus bus, String from, boolean dryRun) {
    return new NodeRepair(replica, bus, host).repair(from, dryRun);
  }

  /**
   * Fills the file from a running node, so that a node with this id can start on it.
   *
   * @param busName where the bus is, without any password
   * @param from null for any node that is fit
   */
  public NodeComparison join(
      EventBus bus, String id, String busName, String stream, @Nullable String from) {
    return new NodeJoin(file, bus, host).run(id, busName, stream, from);
  }
}
