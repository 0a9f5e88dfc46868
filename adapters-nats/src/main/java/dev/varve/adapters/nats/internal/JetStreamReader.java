package dev.varve.adapters.nats.internal;

import dev.varve.ports.spi.node.EventBus;
import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamSubscription;
import io.nats.client.Message;
import io.nats.client.PullSubscribeOptions;
import io.nats.client.api.AckPolicy;
import io.nats.client.api.ConsumerConfiguration;
import io.nats.client.api.DeliverPolicy;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads a JetStream stream in order through an ephemeral consumer. After any sign of a lost
 * delivery the reader is unusable, and the bus creates a new one.
 */
public final class JetStreamReader {
  private static final int BATCH = 64;
  private static final Duration RECEIVE_TIMEOUT = Duration.ofSeconds(5);
  private static final Duration IDLE_TIMEOUT = Duration.ofSeconds(30);

  private final JetStreamSubscription subscription;
  private long next;
  private long delivered;
  private long usedAt = System.nanoTime();
  private boolean unusable;

  public JetStreamReader(Connection connection, String stream, String subject, long from)
      throws IOException, JetStreamApiException {
    ConsumerConfiguration consumer =
        ConsumerConfiguration.builder()
            .deliverPolicy(DeliverPolicy.ByStartSequence)
            .startSequence(from)
            .ackPolicy(AckPolicy.None)
            .inactiveThreshold(IDLE_TIMEOUT)
            .memStorage(true)
            .build();
    subscription =
        connection
            .jetStream()
            .subscribe(
                subject,
                PullSubscribeOptions.builder().stream(stream).configuration(consumer).build());
    next = from;
  }

  public boolean isAt(long number) {
    return !unusable && next == number && System.nanoTime() - usedAt < IDLE_TIMEOUT.toNanos() / 2;
  }

  /**
   * Returns the next messages. It asks for no more than are known to exist, so that no pull request
   * stays outstanding.
   */
  public List<EventBus.Message> next() throws InterruptedException {
    usedAt = System.nanoTime();
    List<EventBus.Message> messages = new ArrayList<>();
    long more = pull(1, messages);
    if (more > 0) {
      pull((int) Math.min(more, BATCH - 1), messages);
    }
    return messages;
  }

  /** Returns how many more the server has. */
  private long pull(int count, List<EventBus.Message> into) throws InterruptedException {
    subscription.pull(count);
    long more = 0;
    for (int i = 0; i < count; i++) {
      Message message = subscription.nextMessage(RECEIVE_TIMEOUT);
      if (message == null || message.metaData().consumerSequence() != ++delivered) {
        unusable = true;
        return 0;
      }
      next = message.metaData().streamSequence() + 1;
      into.add(new EventBus.Message(next - 1, message.getData()));
      more = message.metaData().pendingCount();
    }
    return more;
  }

  public void close() {
    subscription.unsubscribe();
  }
}
