package dev.varve.adapters.nats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.adapters.nats.spi.NatsAddress;
import dev.varve.adapters.nats.spi.NatsBus;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.testservers.NatsServer;
import dev.varve.testservers.ScratchResources;
import io.nats.client.Connection;
import io.nats.client.JetStreamApiException;
import io.nats.client.JetStreamManagement;
import io.nats.client.PurgeOptions;
import io.nats.client.api.KeyValueConfiguration;
import io.nats.client.api.RetentionPolicy;
import io.nats.client.api.StorageType;
import io.nats.client.api.StreamConfiguration;
import io.nats.client.api.StreamInfo;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NatsBusTest {
  private final List<String> warnings = new ArrayList<>();

  private static NatsAddress at(String url) {
    return NatsAddress.parse(url, null, null).orElseThrow();
  }

  private EventBus join(NatsServer server) {
    return NatsBus.forNode(at(server.url()), "test", Duration.ofDays(1), warnings::add);
  }

  private static List<Long> numbers(List<EventBus.Message> messages) {
    return messages.stream().map(EventBus.Message::number).toList();
  }

  @Test
  void messagesAndPostsOutliveAKillOfTheServer() {
    try (NatsServer server = NatsServer.local();
        EventBus bus = join(server)) {
      assertThat(bus.posts()).isEmpty();
      bus.publish(new byte[bus.largestMessage()]);
      IntStream.rangeClosed(2, 70).forEach(i -> bus.publish(new byte[] {(byte) i}));
      bus.post("a", "old");
      bus.post("a", "new");
      bus.post("gone", "x");
      bus.withdraw("gone");
      EventBus.StreamExtent before = bus.extent();
      assertThat(bus.read(1)).hasSize(64);

      server.kill();
      assertThatThrownBy(bus::extent).isInstanceOf(EventBusException.class);
      server.start();
      assertThat(bus.extent()).isEqualTo(before);
      assertThat(numbers(bus.read(69))).containsExactly(69L, 70L);
      bus.publish(new byte[] {71});
      assertThat(bus.read(71).get(0).body()).containsExactly(71);
      assertThat(bus.read(3).get(0).body()).containsExactly(3);
      assertThat(bus.posts()).extracting(post -> post.node() + post.text()).containsExactly("anew");
      assertThat(warnings).isEmpty();
    }
  }

  @Test
  void theExtentShowsWhatHasGoneAndAStreamThatWasMadeAgain() throws Exception {
    try (NatsServer server = NatsServer.local();
        EventBus bus = join(server);
        EventBus later = join(server)) {
      IntStream.range(0, 5).forEach(i -> bus.publish(new byte[1]));
      Connection admin = at(server.url()).connect();
      admin.jetStreamManagement().purgeStream("test", PurgeOptions.builder().keep(2).build());
      EventBus.StreamExtent purged = bus.extent();
      assertThat(List.of(purged.first(), purged.last())).containsExactly(4L, 5L);
      assertThat(numbers(bus.read(1))).containsExactly(4L, 5L);

      admin.jetStreamManagement().deleteStream("test");
      admin.close();
      assertThat(later.extent().identity()).isNotEqualTo(purged.identity());
    }
  }

  private static StreamConfiguration.Builder stream() {
    return StreamConfiguration.builder()
        .name("test")
        .description("ours")
        .subjects("varve.test.changes");
  }

  @Test
  void aStreamThatCannotWorkIsRefusedWithTheSetting() throws Exception {
    Map<String, StreamConfiguration.Builder> unfit =
        Map.of(
            "lacks the subject varve.test.changes", stream().subjects("varve.*"),
            "retention is not limits", stream().retentionPolicy(RetentionPolicy.Interest),
            "no_ack", stream().noAck(true),
            "max_msg_size", stream().maximumMessageSize(100));
    try (NatsServer server = NatsServer.local();
        EventBus bus = join(server)) {
      Connection admin = at(server.url()).connect();
      for (Map.Entry<String, StreamConfiguration.Builder> each : unfit.entrySet()) {
        admin.jetStreamManagement().addStream(each.getValue().build());
        assertThatThrownBy(bus::extent).hasMessageContaining(each.getKey());
        admin.jetStreamManagement().deleteStream("test");
      }
      admin.close();
    }
  }

  @Test
  void aRiskyStreamIsUsedWithOneWarningForEachSetting() throws Exception {
    try (NatsServer server = NatsServer.local();
        EventBus bus = join(server)) {
      Connection admin = at(server.url()).connect();
      StreamConfiguration.Builder risky =
          stream().description(null).subjects("varve.*.>").storageType(StorageType.Memory);
      admin.jetStreamManagement().addStream(risky.maxMessages(9).maximumMessageSize(2_000).build());
      admin.close();
      bus.publish(new byte[bus.largestMessage()]);
      bus.close();
      assertThat(bus.largestMessage()).isEqualTo(2_000);
      assertThat(warnings)
          .satisfiesExactly(
              line -> assertThat(line).contains("in memory"),
              line -> assertThat(line).contains("no description"),
              line -> assertThat(line).contains("size limit"),
              line -> assertThat(line).contains("subjects besides"));
    }
  }

  @Test
  void theBucketGetsTheStreamsReplicasWhetherItIsNewOrOld() throws Exception {
    List<String> routes =
        Stream.generate(() -> "nats://127.0.0.1:" + ScratchResources.freePort()).limit(2).toList();
    try (NatsServer first = clustered(routes, 0);
        NatsServer second = clustered(routes, 1)) {
      Connection admin = at(second.url()).connect();
      JetStreamManagement streams = admin.jetStreamManagement();
      onceElected(() -> streams.addStream(stream().replicas(2).build()));
      for (boolean old : List.of(false, true)) {
        if (old) {
          admin.keyValueManagement().delete("test-schemas");
          admin
              .keyValueManagement()
              .create(KeyValueConfiguration.builder().name("test-schemas").build());
        }
        try (EventBus bus = join(first)) {
          onceElected(bus::posts);
        }
        StreamInfo bucket = onceElected(() -> streams.getStreamInfo("KV_test-schemas"));
        assertThat(bucket.getConfiguration().getReplicas()).isEqualTo(2);
      }
      admin.close();
    }
  }

  private static NatsServer clustered(List<String> routes, int number) {
    return NatsServer.local(
        "--name=n" + number,
        "--cluster_name=test",
        "--cluster=" + routes.get(number),
        "--routes=" + String.join(",", routes));
  }

  /** Repeats a call, which fails until the cluster has elected its leaders. */
  private static <T> T onceElected(Callable<T> call) throws Exception {
    long deadline = System.nanoTime() + Duration.ofMinutes(2).toNanos();
    while (true) {
      try {
        return call.call();
      } catch (IOException | JetStreamApiException | EventBusException failure) {
        if (System.nanoTime() - deadline > 0) {
          throw failure;
        }
        Thread.sleep(200);
      }
    }
  }

  @Test
  void aVisitorMakesNothingAndNoPasswordIsShown() {
    try (NatsServer server = NatsServer.local("--user", "u", "--pass", "right");
        EventBus visitor =
            NatsBus.forInspection(at(server.url().replace("//", "//u:right@")), "test");
        EventBus stranger =
            NatsBus.forInspection(at(server.url().replace("//", "//u:wrong@")), "test")) {
      assertThatThrownBy(visitor::posts).hasMessageContaining("no node has run");
      assertThatThrownBy(stranger::posts)
          .hasMessageContaining("Authorization")
          .hasMessageNotContaining("wrong");
    }
    assertThat(at("tls://u:p@one, token@[::1]:1")).hasToString("tls://one:4222,nats://[::1]:1");
    assertThat(NatsAddress.parse("http://one", null, null)).isEmpty();
  }
}
