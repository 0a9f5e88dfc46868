package dev.varve.adapters.nats.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.adapters.nats.spi.NatsAddress;
import dev.varve.adapters.nats.spi.NatsBus;
import dev.varve.ports.spi.node.EventBus;
import dev.varve.ports.spi.node.EventBusException;
import dev.varve.testservers.NatsServer;
import io.nats.client.Connection;
import io.nats.client.PurgeOptions;
import java.time.Duration;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NatsBusTest {
  private static NatsAddress at(String url) {
    return NatsAddress.parse(url, null).orElseThrow();
  }

  private static EventBus join(NatsServer server) {
    return NatsBus.forNode(at(server.url()), "test", Duration.ofDays(1));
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
    assertThat(NatsAddress.parse("http://one", null)).isEmpty();
  }
}
