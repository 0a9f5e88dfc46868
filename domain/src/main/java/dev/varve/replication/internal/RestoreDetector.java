package dev.varve.replication.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.NodeFile;
import dev.varve.ports.spi.node.NodeStateStore;
import dev.varve.replication.spi.NodeOptions;
import dev.varve.rollout.internal.RowEvent;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Notices that a node's file has gone back in time or is another file, before the node sends
 * anything from it. Such a file would reuse event ids, and send old values over newer ones.
 */
final class RestoreDetector {
  static final String UNFINISHED_JOIN = "`varve node join` has not finished filling it";

  /** Thrown inside a transaction. The node then records the reason in the file, and stops. */
  static final class RestoredFileException extends RuntimeException {
    private static final long serialVersionUID = 1L;
    final String why;

    RestoredFileException(String why) {
      this.why = why;
    }
  }

  private final NodeFile file;
  private final String node;
  private long position;
  private long lastEvent;
  private long cookie;
  private long checkedThrough;
  private boolean hasCheckedBus;

  RestoreDetector(NodeFile file, String node) {
    this.file = file;
    this.node = node;
  }

  static VarveException refusal(String why) {
    return Errors.cannot(
        ErrorCode.CONFLICT,
        "run a node on this file",
        why,
        "Run `varve node join "
            + CallerOption.DB.flag()
            + " FILE` to fill it from another node, and start the node again. If no node has a better file, pass "
            + CallerOption.ACCEPT_GAP.flag()
            + " instead");
  }

  /** At a start, within the write that sets the file up. */
  static void admit(NodeStateStore state, boolean newToId, boolean acceptGap) {
    String stopped = whyStopped(state);
    if (stopped != null && !acceptGap) {
      throw refusal(stopped);
    }
    state.delete(NodeKeys.STOPPED);
    if (newToId || acceptGap) {
      state.put(NodeKeys.NEW_TO_ID, new byte[0]);
    }
  }

  static @Nullable String whyStopped(NodeStateStore state) {
    byte[] why = state.get(NodeKeys.STOPPED);
    return why == null ? null : new String(why, StandardCharsets.UTF_8);
  }

  static void stop(NodeStateStore state, String why) {
    state.put(NodeKeys.STOPPED, why.getBytes(StandardCharsets.UTF_8));
  }

  /**
   * Records the reason in the file, so that a restart stops too, and returns the error to stop
   * with.
   */
  VarveException stop(RestoredFileException restored) {
    return file.write(
        () -> {
          stop(file.notes(), restored.why);
          return refusal(restored.why);
        });
  }

  /** At the start of each transaction of a running node: the file's counters never fall. */
  void checkProgress() {
    NodeStateStore state = file.notes();
    byte[] options = state.get(NodeKeys.OPTIONS);
    if (options == null) {
      return;
    }
    String owner = NodeOptions.decode(options).id();
    NodeInbox.StreamPosition at = NodeInbox.StreamPosition.read(state);
    long positionNow = at == null ? 0 : at.number();
    long lastEventNow = NodeKeys.count(state, NodeKeys.LAST_EVENT);
    long cookieNow = NodeKeys.count(state, NodeKeys.COOKIE);
    if (!owner.equals(node)) {
      throw new RestoredFileException("it was overwritten with the file of node " + owner);
    } else if (positionNow < position || lastEventNow < lastEvent || cookieNow < cookie) {
      throw new RestoredFileException("it was restored from an older copy while its node ran");
    }
    position = positionNow;
    lastEvent = lastEventNow;
    cookie = cookieNow;
  }

  /** For when the node itself goes back in the stream. */
  void forgetProgress() {
    position = 0;
  }

  /**
   * Looks on the bus for signs that this id once had a newer file: a post from further on in the
   * stream, or an event that this file never held. Returns whether it has seen all that there is.
   */
  boolean checkBus(SqliteReplica replica, EventBus bus) {
    if (!hasCheckedBus) {
      hasCheckedBus =
          file.read(() -> file.notes().get(NodeKeys.NEW_TO_ID) != null)
              || checkNextMessages(replica, bus);
    }
    return hasCheckedBus;
  }

  private boolean checkNextMessages(SqliteReplica replica, EventBus bus) {
    NodeInbox.StreamPosition at = file.read(() -> NodeInbox.StreamPosition.read(file.notes()));
    EventBus.StreamExtent stream = bus.extent();
    if (at == null || !at.stream().equals(stream.identity())) {
      return true;
    } else if (checkedThrough == 0) {
      bus.posts().stream()
          .filter(post -> post.node().equals(node))
          .forEach(post -> checkPost(post, at));
    }
    checkedThrough = Math.max(checkedThrough, Math.max(at.number(), stream.first() - 1));
    for (EventBus.Message message :
        checkedThrough < stream.last()
            ? bus.read(checkedThrough + 1)
            : List.<EventBus.Message>of()) {
      EventFrames.FrameContents contents = EventFrames.contents(message.body());
      List<String> own =
          Stream.concat(
                  contents.events().stream().map(RowEvent::id),
                  Stream.ofNullable(contents.pieceOf()))
              .filter(id -> id.startsWith(node + "/") && NodeOutbox.isId(id))
              .toList();
      if (replica.readTarget(
          target ->
              own.stream().anyMatch(id -> !target.hasSeen(id) && !target.outbox.contains(id)))) {
        throw new RestoredFileException(
            "node "
                + node
                + " has sent changes that the file never held, so it was restored from an older copy");
      }
      checkedThrough = message.number();
    }
    return checkedThrough >= stream.last();
  }

  private void checkPost(EventBus.NodePost post, NodeInbox.StreamPosition at) {
    PostedRun run = PostedRun.in(post);
    NodeInbox.StreamPosition posted = run == null ? null : run.resumeAt();
    if (posted != null && posted.stream().equals(at.stream()) && posted.number() > at.number()) {
      throw new RestoredFileException(
          "node "
              + node
              + " has read further in the stream than the file has, so it was restored from an older copy");
    }
    Map<String, TableVersions> versions = PeerNode.versionsIn(post);
    if (versions != null
        && file.read(
            () ->
                TrackedTable.all(file.notes()).values().stream()
                    .anyMatch(table -> isBehind(table, versions.get(table.name()))))) {
      throw new RestoredFileException(
          "node "
              + node
              + " has run a migration that the file lacks, so it was restored from an older copy");
    }
  }

  private boolean isBehind(TrackedTable table, @Nullable TableVersions posted) {
    TableVersions own = TableVersions.read(file.notes(), table);
    return table.id() != 0
        && posted != null
        && !own.hasPassed(posted.current())
        && posted.versions().contains(own.current());
  }

  /** Once the node has read the whole stream and has posted, all under its id is this file's. */
  void noteCaughtUp() {
    if (file.read(() -> file.notes().get(NodeKeys.NEW_TO_ID) != null)) {
      file.write(
          () -> {
            file.notes().delete(NodeKeys.NEW_TO_ID);
            return true;
          });
    }
  }
}
