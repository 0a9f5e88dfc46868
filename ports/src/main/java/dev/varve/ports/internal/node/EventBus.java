package dev.varve.ports.internal.node;

import java.time.Instant;
import java.util.List;

/**
 * One durable stream, which every node reads in the same order, and a board with one post for each
 * node. Every method throws {@link BusFailure}, after which it may be called again.
 */
public interface EventBus extends AutoCloseable {
  /**
   * What the stream holds. Messages are numbered from 1, and old ones may have gone.
   *
   * @param identity another if the stream has been deleted and made again
   */
  record Extent(String identity, long first, long last) {}

  /** A message and its number. */
  final class Message {
    private final long number;
    private final byte[] body;

    public Message(long number, byte[] body) {
      this.number = number;
      this.body = body;
    }

    public long number() {
      return number;
    }

    public byte[] body() {
      return body;
    }
  }

  /** What a node posted last, and when the board received it. */
  record Post(String node, String text, Instant at) {}

  Extent extent();

  /**
   * Some of the messages from this number on, in order. It may return none while there are more.
   */
  List<Message> read(long from);

  /** Returns once the stream has the message. After a failure it may have it all the same. */
  void publish(byte[] body);

  /** The most bytes that {@link #publish} takes. */
  int largestMessage();

  void post(String node, String text);

  /** In no order. */
  List<Post> posts();

  void withdraw(String node);

  @Override
  void close();
}
