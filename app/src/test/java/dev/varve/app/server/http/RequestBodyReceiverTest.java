package dev.varve.app.server.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import io.micronaut.core.async.publisher.Publishers;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.Semaphore;
import org.junit.jupiter.api.Test;
import org.reactivestreams.Publisher;

class RequestBodyReceiverTest {
  private static final Publisher<byte[]> SILENT = subscriber -> {};

  private final Semaphore places = new Semaphore(1);
  private final RequestBodyReceiver.Pace impatient =
      new RequestBodyReceiver.Pace(Duration.ZERO, Duration.ZERO, places);

  @Test
  void aBodyThatIsThereIsReadHoweverManyOthersAreSlow() throws IOException {
    places.drainPermits();
    try (RequestBodyReceiver receiver =
        new RequestBodyReceiver(Publishers.just(new byte[] {7}), impatient)) {
      assertThat(receiver.next()).containsExactly(7);
      assertThat(receiver.next()).isNull();
    }
  }

  @Test
  void aStalledBodyIsRefusedAndOnlyAFewAreWaitedFor() {
    try (RequestBodyReceiver first = new RequestBodyReceiver(SILENT, impatient);
        RequestBodyReceiver second = new RequestBodyReceiver(SILENT, impatient)) {
      assertThatThrownBy(first::next).hasMessageContaining("behind a pace of 64 KiB a second");
      assertThatThrownBy(second::next)
          .isInstanceOfSatisfying(
              VarveException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.EXHAUSTED));
    }
    assertThat(places.availablePermits()).isEqualTo(1);
  }
}
