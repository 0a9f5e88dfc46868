package dev.varve.ports.spi.node;

import java.time.Instant;
import java.util.List;

/**
 * The message bus between nodes: one durable stream, which every node reads in the same order, and
 * a key-value bucket with one status post for each node. Every method throws {@link
 * EventBusException}, after which the call may be retried.
 */
public interface EventBus extends AutoCloseable {
  /**
   * The range of messages that the stream holds. Messages are numbered from 1, and old ones may
   * have expired.
   *
   * @param identity changes when the stream is deleted and created again
   */
  record StreamExtent(String identity, long first, long last) {}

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

  /** What a node posted last, and when the bus received it. */
  record NodePost(String node, String text, Instant at) {}

  StreamExtent extent();

  /**
   * Some of the messages from this number on, in order. It may return none while there are more.
   */
  List<Message> read(long from);

  /**
   * Returns once the stream has the message. After a failure, the message may or may not have been
   * stored.
   */
  void publish(byte[] body);

  /** The most bytes that {@link #publish} takes. */
  int largestMessage();

  void post(String node, String text);

  /** The latest post of each node, in no particular order. */
  List<NodePost> posts();

  void withdraw(String node);

  /**
   * Sends a message of up to {@link #largestMessage} bytes straight to one address. It is not
   * stored, and is lost if nobody listens there.
   */
  void sendDirect(String address, byte[] body);

  /**
   * The messages for this address since the last call, in order. The first call starts to listen.
   */
  List<byte[]> receiveDirect(String address);

  @Override
  void close();
}
