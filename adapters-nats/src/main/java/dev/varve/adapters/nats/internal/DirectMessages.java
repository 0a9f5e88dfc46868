package dev.varve.adapters.nats.internal;

import io.nats.client.Connection;
import io.nats.client.Message;
import io.nats.client.Subscription;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Messages from one node to another, on one connection. They use plain NATS subjects outside {@code
 * varve.>}, so that no stream stores them.
 */
public final class DirectMessages {
  private final Connection connection;
  private final String prefix;
  private final Map<String, Subscription> subscriptions = new HashMap<>();

  public DirectMessages(Connection connection, String stream) {
    this.connection = connection;
    prefix = "varve-direct." + stream + ".";
  }

  public String send(String address, byte[] body) {
    connection.publish(prefix + address, body);
    return address;
  }

  public List<byte[]> receive(String address) throws InterruptedException {
    Subscription subscription =
        subscriptions.computeIfAbsent(prefix + address, connection::subscribe);
    List<byte[]> bodies = new ArrayList<>();
    // With no timeout, the call returns at once.
    Message next = subscription.nextMessage(null);
    while (next != null) {
      bodies.add(next.getData());
      next = subscription.nextMessage(null);
    }
    return bodies;
  }
}
