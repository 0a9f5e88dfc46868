package dev.varve.adapters.nats.spi;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.adapters.nats.internal.DirectMessages;
import dev.varve.adapters.nats.internal.JetStreamReader;
import dev.varve.adapters.nats.internal.StreamSettingsCheck;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.KeyValue;
import io.nats.client.Message;
import io.nats.client.api.KeyValueConfiguration;
import io.nats.client.api.KeyValueEntry;
import io.nats.client.api.StorageType;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import io.nats.client.api.StreamInfoOptions;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The event bus on a NATS JetStream stream and a key-value bucket. It connects on first use, and
 * reconnects on the call after any failure. For one thread at a time.
 */
public final class NatsBus implements EventBus {
  private static final int STREAM_NOT_FOUND = 10_059;
  private static final int STREAM_NAME_IN_USE = 10_058;

  /** Small enough that many fit in a reader's memory, and within NATS's default of 1 MiB. */
  private static final int LARGEST_MESSAGE = 256 * 1024;

  private interface ConnectionWork<T> {
    T on(Connection connection) throws IOException, JetStreamApiException, InterruptedException;
  }

  private final NatsAddress address;
  private final String stream;
  private final String bucket;
  private final @Nullable Duration retention;
  private final Consumer<String> warnings;
  private final Set<String> warned = new HashSet<>();
  private long largestMessage = LARGEST_MESSAGE;
  private @Nullable Connection connection;
  private @Nullable JetStreamReader reader;
  private @Nullable KeyValue postBucket;
  private @Nullable DirectMessages direct;

  private NatsBus(
      NatsAddress address, String stream, @Nullable Duration retention, Consumer<String> warnings) {
    this.warnings = warnings;
    this.address = address;
    this.stream = stream;
    this.retention = retention;
    bucket = stream + "-schemas";
  }

  /**
   * A bus for a node. It creates the stream, with this retention, and the bucket if they are
   * missing. It refuses a stream whose settings cannot work, and warns once of each risky one.
   */
  public static EventBus forNode(
      NatsAddress address, String stream, Duration retention, Consumer<String> warnings) {
    return new NatsBus(address, stream, retention, warnings);
  }

  /** A bus for inspecting an existing stream. It creates neither the stream nor the bucket. */
  public static EventBus forInspection(NatsAddress address, String stream) {
    return new NatsBus(address, stream, null, warning -> {});
  }

  private String subject() {
    return "varve." + stream + ".changes";
  }

  private <T> T use(ConnectionWork<T> work) {
    try {
      if (connection == null) {
        connection = address.connect();
        if (!connection.getServerInfo().isJetStreamAvailable()) {
          throw new IOException("the server has no JetStream; start it with -js");
        }
        if (retention != null) {
          create(connection, retention);
        }
      }
      return work.on(connection);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new EventBusException("the wait was interrupted");
    } catch (IOException
        | JetStreamApiException
        | IllegalStateException
        | IllegalArgumentException e) {
      close();
      throw new EventBusException(
          has(e, STREAM_NOT_FOUND)
              ? "no node has run on the stream " + stream
              : address.withoutSecrets(String.valueOf(e.getMessage())));
    }
  }

  private static boolean has(Exception failure, int code) {
    return failure instanceof JetStreamApiException api && api.getApiErrorCode() == code;
  }

  /** An existing stream is checked and never changed, so an operator may create it beforehand. */
  private void create(Connection on, Duration kept)
      throws IOException, InterruptedException, JetStreamApiException {
    StreamConfiguration changes =
        StreamConfiguration.builder()
            .name(stream)
            .description("Varve " + UUID.randomUUID())
            .subjects(subject())
            .storageType(StorageType.File)
            .maxAge(kept)
            .build();
    unlessPresent(on, stream, any -> on.jetStreamManagement().addStream(changes));
    StreamConfiguration actual = on.jetStreamManagement().getStreamInfo(stream).getConfiguration();
    check(on, actual);
    KeyValueConfiguration schemas =
        KeyValueConfiguration.builder().name(bucket).replicas(actual.getReplicas()).build();
    unlessPresent(on, bucketStream(), any -> on.keyValueManagement().create(schemas));
    raiseBucketReplicas(on, actual.getReplicas());
  }

  private void check(Connection on, StreamConfiguration actual) throws IOException {
    StreamSettingsCheck settings = new StreamSettingsCheck(actual, subject());
    if (!settings.faults().isEmpty()) {
      throw new IOException(
          "the stream " + stream + " is unfit for nodes: " + String.join("; ", settings.faults()));
    }
    boolean clustered = !Objects.toString(on.getServerInfo().getCluster(), "").isEmpty();
    settings.risks(clustered).forEach(risk -> warnOnce("The stream " + stream + " " + risk + "."));
    long limit = actual.getMaximumMessageSize();
    largestMessage = limit > 0 ? Math.min(LARGEST_MESSAGE, limit) : LARGEST_MESSAGE;
  }

  /** The bucket may be older than the stream's replicas. Nodes work even if this is refused. */
  private void raiseBucketReplicas(Connection on, int replicas)
      throws IOException, JetStreamApiException {
    StreamConfiguration actual =
        on.jetStreamManagement().getStreamInfo(bucketStream()).getConfiguration();
    try {
      if (actual.getReplicas() < replicas) {
        on.jetStreamManagement()
            .updateStream(StreamConfiguration.builder(actual).replicas(replicas).build());
      }
    } catch (IOException | JetStreamApiException refused) {
      warnOnce(
          "Cannot give the bucket %s the stream's %s replicas: %s. Set them yourself."
              .formatted(bucket, replicas, refused.getMessage()));
    }
  }

  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      warnings.accept(warning);
    }
  }

  /** The stream in which NATS keeps the bucket. */
  private String bucketStream() {
    return "KV_" + bucket;
  }

  private static void unlessPresent(Connection on, String name, ConnectionWork<?> create)
      throws IOException, InterruptedException, JetStreamApiException {
    try {
      if (!on.jetStreamManagement().getStreamNames().contains(name)) {
        Object unused = create.on(on);
      }
    } catch (JetStreamApiException e) {
      if (!has(e, STREAM_NAME_IN_USE)) {
        throw e;
      }
    }
  }

  @Override
  public StreamExtent extent() {
    StreamInfo info = use(on -> on.jetStreamManagement().getStreamInfo(stream));
    return new StreamExtent(
        Objects.toString(info.getConfiguration().getDescription(), ""),
        Math.max(1, info.getStreamState().getFirstSequence()),
        info.getStreamState().getLastSequence());
  }

  @Override
  public List<Message> read(long from) {
    return use(
        on -> {
          if (reader == null || !reader.isAt(from)) {
            Optional.ofNullable(reader).ifPresent(JetStreamReader::close);
            reader = new JetStreamReader(on, stream, subject(), from);
          }
          return reader.next();
        });
  }

  @Override
  public void publish(byte[] body) {
    use(on -> on.jetStream().publish(subject(), body));
  }

  @Override
  public int largestMessage() {
    return use(on -> (int) Math.min(largestMessage, on.getMaxPayload()));
  }

  private KeyValue postBucket(Connection on) throws IOException, JetStreamApiException {
    if (postBucket == null) {
      on.keyValueManagement().getStatus(bucket);
      postBucket = on.keyValue(bucket);
    }
    return postBucket;
  }

  @Override
  public void post(String node, String text) {
    use(on -> postBucket(on).put(node, text.getBytes(UTF_8)));
  }

  @Override
  public List<EventBus.NodePost> posts() {
    return use(
        on -> {
          List<EventBus.NodePost> posts = new ArrayList<>();
          for (String node : postedNodes(on)) {
            KeyValueEntry entry = postBucket(on).get(node);
            if (entry != null && entry.getValue() != null) {
              String text = new String(entry.getValue(), UTF_8);
              posts.add(new EventBus.NodePost(node, text, entry.getCreated().toInstant()));
            }
          }
          return posts;
        });
  }

  /**
   * The bucket's keys, deleted ones included. The client's own listing creates a consumer, which a
   * cluster may place on a server that is down.
   */
  private List<String> postedNodes(Connection on) throws IOException, JetStreamApiException {
    return on
        .jetStreamManagement()
        .getStreamInfo(bucketStream(), StreamInfoOptions.allSubjects())
        .getStreamState()
        .getSubjects()
        .stream()
        .map(key -> key.getName().substring(("$KV." + bucket + ".").length()))
        .toList();
  }

  @Override
  public void withdraw(String node) {
    use(
        on -> {
          postBucket(on).delete(node);
          return node;
        });
  }

  @Override
  public void sendDirect(String to, byte[] body) {
    use(on -> direct(on).send(to, body));
  }

  @Override
  public List<byte[]> receiveDirect(String at) {
    return use(on -> direct(on).receive(at));
  }

  private DirectMessages direct(Connection on) {
    if (direct == null) {
      direct = new DirectMessages(on, stream);
    }
    return direct;
  }

  @Override
  public void close() {
    direct = null;
    Connection open = connection;
    connection = null;
    reader = null;
    postBucket = null;
    try {
      if (open != null) {
        open.close();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
