package dev.varve.benchmarks.faults;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.varve.benchmarks.faults.load.BoundedWaits;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** A raw socket to the service on loopback, for sending incomplete or slow requests. */
final class RawClient implements AutoCloseable {
  private final SocketChannel channel;
  private final StringBuilder received = new StringBuilder();
  private boolean ended;

  RawClient(int port) throws IOException {
    channel = SocketChannel.open(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    channel.configureBlocking(false);
  }

  /** Sends the head of a request, and none of its body. */
  void begin(String route, String token, int length) {
    send(
        "%s HTTP/1.1\r\nHost: localhost\r\nAuthorization: Bearer %s\r\nContent-Length: %s\r\n\r\n"
            .formatted(route, token, length));
  }

  /** Sends a short text, unless the other side has hung up. */
  void send(String text) {
    try {
      channel.write(ISO_8859_1.encode(text));
    } catch (IOException closed) {
      ended = true;
    }
  }

  /** All that has arrived by now. */
  String received() {
    ByteBuffer buffer = ByteBuffer.allocate(4_096);
    try {
      int length = channel.read(buffer);
      for (; length > 0; length = channel.read(buffer.clear())) {
        received.append(new String(buffer.array(), 0, length, ISO_8859_1));
      }
      ended |= length < 0;
    } catch (IOException closed) {
      ended = true;
    }
    return received.toString();
  }

  /**
   * Whether the service has closed the connection. An answer alone does not count, since the
   * connection can stay open.
   */
  boolean isClosedByService() {
    received();
    return ended;
  }

  /** The status that it was answered with, if any. */
  String status() {
    return received().startsWith("HTTP/1.1 ") ? received.substring(9, 12) : "none";
  }

  String awaitText(String text) {
    BoundedWaits.until(
        () -> "the service says \"" + text + "\": " + received(), () -> received().contains(text));
    return received();
  }

  @Override
  public void close() throws IOException {
    channel.close();
  }
}
