package dev.varve.replication.internal;

import dev.varve.encoding.internal.ByteReader;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Publishes a node's outbox to the event stream, and reads incoming messages from it. */
final class StreamExchange {
  private static final int BYTES_AT_ONCE = 4 * VarveLimits.MIB;

  private final SqliteReplica replica;
  private final EventBus bus;
  private final Consumer<String> warnings;
  private final Deque<EventBus.Message> unread = new ArrayDeque<>();
  private boolean acceptsGap;
  private long sentThrough;
  private boolean streamHasMore;
  private long streamLast;
  private boolean hasSentAll;

  /**
   * Whether the stream is known to hold the last message that was taken, since the last failure.
   */
  private boolean tailChecked;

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
    tailChecked = false;
    unread.clear();
  }

  /** The number of the stream's last message, when the node last asked. */
  long streamLast() {
    return streamLast;
  }

  /** Sends some of the outbox, and tells whether there was any to send. */
  boolean send() {
    List<NodeOutbox.OutgoingEvent> next =
        replica.readTarget(at -> at.outbox.after(sentThrough, BYTES_AT_ONCE));
    long last = next.isEmpty() ? 0 : next.get(next.size() - 1).number();
    hasSentAll = next.isEmpty() || replica.readTarget(at -> at.outbox.after(last, 1).isEmpty());
    if (next.isEmpty()) {
      return false;
    }
    List<NodeOutbox.OutgoingEvent> unseen =
        replica.readTarget(at -> next.stream().filter(event -> !at.hasSeen(event.id())).toList());
    EventFrames.of(unseen, bus.largestMessage()).forEach(bus::publish);
    sentThrough = last;
    return true;
  }

  /** Whether the last {@link #send} left nothing in the outbox to publish. */
  boolean hasSentAll() {
    return hasSentAll;
  }

  /**
   * Takes what one transaction has room for; empty if the stream has nothing new.
   *
   * @param mayTake false to only check the stream, while local writes are waiting to be read
   */
  Optional<NodeInbox> receive(boolean mayTake) {
    SkippedEvents skipped = tailChecked ? replica.readTarget(SkippedEvents::due) : null;
    if (skipped != null) {
      return mayTake ? reread(skipped) : Optional.empty();
    }
    NodeInbox.StreamPosition at =
        replica.readTarget(target -> NodeInbox.StreamPosition.read(target.file.notes()));
    long taken = at == null ? 0 : at.number();
    unread.removeIf(message -> message.number() <= taken);
    if (unread.isEmpty() || unread.getFirst().number() != taken + 1) {
      unread.clear();
      unread.addAll(fetch(at));
      if (replica.readTarget(SkippedEvents::due) != null) {
        // Older events for a table go before newer ones.
        return receive(mayTake);
      }
    }
    List<EventBus.Message> messages = List.copyOf(unread);
    return messages.isEmpty() || !mayTake
        ? Optional.empty()
        : replica.attempt(target -> new NodeInbox(target).take(messages));
  }

  private Optional<NodeInbox> reread(SkippedEvents skipped) {
    List<EventBus.Message> messages = bus.read(skipped.first());
    long first = messages.isEmpty() ? bus.extent().first() : messages.get(0).number();
    if (first <= skipped.first()) {
      return messages.isEmpty()
          ? Optional.empty()
          : replica.attempt(target -> new NodeInbox(target).takeSkipped(skipped, messages));
    }
    String why =
        "the stream no longer has some changes to "
            + skipped.table()
            + " from before this node listed it";
    warnings.accept(
        "Going on, though " + why + ". Run `varve node compare` to see what is missing.");
    return replica.attempt(
        target -> {
          target.recordLoss(why, null);
          skipped.from(first).save(target.file.notes());
          return new NodeInbox(target);
        });
  }

  /** A stream that lost its last messages may have grown past them again. */
  private boolean hasOtherTail(NodeInbox.StreamPosition at, EventBus.StreamExtent stream) {
    byte[] taken =
        tailChecked
            ? null
            : replica.readTarget(target -> target.file.notes().get(NodeKeys.LAST_MESSAGE));
    if (taken == null
        || at.number() < stream.first()
        || ByteReader.of(taken, "a message's hash").fixed() != at.number()) {
      return false;
    }
    List<EventBus.Message> messages = bus.read(at.number());
    if (messages.isEmpty()) {
      throw new EventBusException("the stream does not deliver message " + at.number());
    }
    return messages.get(0).number() == at.number()
        && !Arrays.equals(taken, NodeInbox.fingerprint(messages.get(0)));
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
    streamLast = stream.last();
    if (!at.stream().equals(stream.identity())) {
      at = skip("it is not the stream that this file has read", stream, stream.first());
      sentThrough = 0;
    } else if (at.number() > stream.last() || hasOtherTail(at, stream)) {
      at =
          skip(
              "it has lost messages that this file has read, as after a power cut",
              stream,
              stream.first());
      sentThrough = 0;
    } else if (at.number() + 1 < stream.first()) {
      at = skip(gone(at, stream.first()), stream, stream.first());
    } else if (known == null) {
      save(at);
    }
    tailChecked = true;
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
          "Run `varve node join` to fill the file from a node that still runs. Or pass "
              + CallerOption.ACCEPT_GAP.flag()
              + " to go on without them, and then run `varve node compare`");
    }
    warnings.accept("Going on from message " + next + " of the stream, though " + why + ".");
    return replica.writeTarget(
        target -> {
          target.recordLoss("gap accepted: " + why, null);
          target.file.notes().delete(NodeKeys.LAST_MESSAGE);
          replica.restores.forgetProgress();
          return new NodeInbox.StreamPosition(stream.identity(), next - 1)
              .save(target.file.notes());
        });
  }

  private void save(NodeInbox.StreamPosition at) {
    replica.file.write(() -> at.save(replica.file.notes()));
  }
}
