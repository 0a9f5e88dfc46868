package dev.varve.replication.internal;

import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.node.EventBus;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Publishes a node's outbox to the event stream, and reads incoming messages from it. */
final class StreamExchange {
  private static final int BYTES_AT_ONCE = VarveLimits.MIB;

  private final SqliteReplica replica;
  private final EventBus bus;
  private final Consumer<String> warnings;
  private final Deque<EventBus.Message> unread = new ArrayDeque<>();
  private boolean acceptsGap;
  private long sentThrough;
  private boolean streamHasMore;

  /** {@code acceptsGap} holds only until the first message has been read. */
  StreamExchange(
      SqliteReplica replica, EventBus bus, boolean acceptsGap, Consumer<String> warnings) {
    this.replica = replica;
    this.bus = bus;
    this.acceptsGap = acceptsGap;
    this.warnings = warnings;
  }

  /**
   * Resets after a bus failure, so that every event not yet read back from the stream is sent
   * again.
   */
  void startOver() {
    sentThrough = 0;
    unread.clear();
  }

  /** Sends some of the outbox, and tells whether there was any to send. */
  boolean send() {
    List<NodeOutbox.OutgoingEvent> next =
        replica.readTarget(at -> at.outbox.after(sentThrough, BYTES_AT_ONCE));
    if (next.isEmpty()) {
      return false;
    }
    List<NodeOutbox.OutgoingEvent> unseen =
        replica.readTarget(at -> next.stream().filter(event -> !at.hasSeen(event.id())).toList());
    EventFrames.of(unseen, bus.largestMessage()).forEach(bus::publish);
    sentThrough = next.get(next.size() - 1).number();
    return true;
  }

  /** Takes what one transaction has room for; empty if the stream has nothing new. */
  Optional<NodeInbox> receive() {
    NodeInbox.StreamPosition at =
        replica.readTarget(target -> NodeInbox.StreamPosition.read(target.file.notes()));
    long taken = at == null ? 0 : at.number();
    unread.removeIf(message -> message.number() <= taken);
    if (unread.isEmpty() || unread.getFirst().number() != taken + 1) {
      unread.clear();
      unread.addAll(fetch(at));
    }
    List<EventBus.Message> messages = List.copyOf(unread);
    return messages.isEmpty()
        ? Optional.empty()
        : replica.attempt(target -> new NodeInbox(target).take(messages));
  }

  /** Why the last {@link #receive} took nothing; null if there was nothing to take. */
  StallDetector.@Nullable StallCause obstacle() {
    if (!unread.isEmpty()) {
      return StallDetector.StallCause.LOCAL_WRITES;
    }
    return streamHasMore ? StallDetector.StallCause.NO_DELIVERY : null;
  }

  private List<EventBus.Message> fetch(NodeInbox.@Nullable StreamPosition known) {
    EventBus.StreamExtent stream = bus.extent();
    NodeInbox.StreamPosition at =
        known == null ? new NodeInbox.StreamPosition(stream.identity(), 0) : known;
    if (!at.stream().equals(stream.identity()) || at.number() > stream.last()) {
      at =
          skip(
              "it is not the stream that this file has read, or has lost messages",
              stream,
              stream.first());
      sentThrough = 0;
    } else if (at.number() + 1 < stream.first()) {
      at = skip(gone(at, stream.first()), stream, stream.first());
    } else if (known == null) {
      save(at);
    }
    streamHasMore = at.number() != stream.last();
    List<EventBus.Message> messages = streamHasMore ? bus.read(at.number() + 1) : List.of();
    if (!messages.isEmpty() && messages.get(0).number() > at.number() + 1) {
      skip(gone(at, messages.get(0).number()), stream, messages.get(0).number());
    }
    acceptsGap = false;
    return messages;
  }

  private static String gone(NodeInbox.StreamPosition at, long first) {
    return "this node has fallen behind its retention, and messages %s to %s are gone"
        .formatted(at.number() + 1, first - 1);
  }

  private NodeInbox.StreamPosition skip(String why, EventBus.StreamExtent stream, long next) {
    if (!acceptsGap) {
      throw Errors.cannot(
          ErrorCode.CORRUPT,
          "follow the stream " + replica.options().stream(),
          why,
          "Start from a copy of another node's file, or pass "
              + CallerOption.ACCEPT_GAP.flag()
              + " to go on without them");
    }
    warnings.accept("Going on from message " + next + " of the stream, though " + why + ".");
    return replica.writeTarget(
        target -> {
          target.recordLoss("gap accepted: " + why, null);
          return new NodeInbox.StreamPosition(stream.identity(), next - 1)
              .save(target.file.notes());
        });
  }

  private void save(NodeInbox.StreamPosition at) {
    replica.file.write(() -> at.save(replica.file.notes()));
  }
}
