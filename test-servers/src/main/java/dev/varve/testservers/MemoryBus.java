package dev.varve.testservers;

import dev.varve.ports.Time;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.LongStream;

/**
 * An in-memory {@link EventBus} for tests, which can simulate outages and unacknowledged publishes.
 */
public final class MemoryBus implements EventBus {
  public final List<byte[]> messages = new ArrayList<>();
  public String identity = "first";
  public long first = 1;
  public boolean down;

  /** How many of the next publishes are stored, and then reported as failed. */
  public int unacknowledged;

  /** The size of all direct messages so far. */
  public long directBytes;

  private final Map<String, List<byte[]>> mailboxes = new HashMap<>();
  private final Map<String, EventBus.NodePost> board = new HashMap<>();
  private final Time time;

  public MemoryBus(Time time) {
    this.time = time;
  }

  private void reach() {
    if (down) {
      throw new EventBusException("it is down");
    }
  }

  @Override
  public StreamExtent extent() {
    reach();
    return new StreamExtent(identity, first, messages.size());
  }

  @Override
  public List<EventBus.Message> read(long from) {
    reach();
    return LongStream.rangeClosed(Math.max(from, first), messages.size())
        .limit(3)
        .mapToObj(number -> new EventBus.Message(number, messages.get((int) number - 1)))
        .toList();
  }

  @Override
  public void publish(byte[] body) {
    reach();
    if (body.length > largestMessage()) {
      throw new AssertionError("A message has " + body.length + " bytes");
    }
    messages.add(body);
    if (unacknowledged > 0) {
      unacknowledged--;
      throw new EventBusException("no answer came");
    }
  }

  @Override
  public int largestMessage() {
    return 4_096;
  }

  @Override
  public void post(String node, String text) {
    reach();
    board.put(node, new EventBus.NodePost(node, text, time.now()));
  }

  @Override
  public List<EventBus.NodePost> posts() {
    reach();
    return List.copyOf(board.values());
  }

  @Override
  public void withdraw(String node) {
    board.remove(node);
  }

  @Override
  public void sendDirect(String address, byte[] body) {
    reach();
    if (body.length > largestMessage()) {
      throw new AssertionError("A direct message has " + body.length + " bytes");
    }
    directBytes += body.length;
    mailboxes.getOrDefault(address, new ArrayList<>()).add(body);
  }

  @Override
  public List<byte[]> receiveDirect(String address) {
    reach();
    return Objects.requireNonNullElse(mailboxes.put(address, new ArrayList<>()), List.of());
  }

  @Override
  public void close() {}
}
