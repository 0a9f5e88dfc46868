package dev.varve.adapters.fdb;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.ports.spi.ShutdownTimeouts;
import org.junit.jupiter.api.Test;

class ClientTest {
  @Test
  void theNetworkOutlastsADrainAndItsLastCommit() {
    assertThat(Client.TIME_TO_DRAIN).isGreaterThan(ShutdownTimeouts.DRAIN.plusSeconds(10));
  }
}
