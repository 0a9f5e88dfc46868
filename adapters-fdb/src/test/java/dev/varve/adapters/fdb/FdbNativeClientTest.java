package dev.varve.adapters.fdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.spi.ShutdownTimeouts;
import org.junit.jupiter.api.Test;

class FdbNativeClientTest {
  @Test
  void theNetworkOutlastsADrainAndItsLastCommit() {
    assertThat(FdbNativeClient.TIME_TO_DRAIN).isGreaterThan(ShutdownTimeouts.DRAIN.plusSeconds(10));
  }
}
