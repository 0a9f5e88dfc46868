package dev.varve.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.conformance.internal.PropertySettings;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/** Tests the conformance suite itself: each deliberate flaw in a store must fail a property. */
class BrokenStoresTest {
  private static PropertyResult run(String property, String url, int tries) {
    return PropertyRunner.of(
        property, url, new PropertySettings(1, tries, false), new AtomicBoolean());
  }

  @ParameterizedTest
  @EnumSource
  void catches(StoreFlaw flaw) {
    assertThat(run(flaw.caughtBy, "broken:" + flaw, 100).failure()).containsIgnoringCase("expect");
  }

  /** So it is the flaw that is caught, and not something else about the store that has it. */
  @Test
  void passesTheSameStoreWithNoFlaw() {
    for (String property : PropertyRunner.properties()) {
      assertThat(run(property, "broken:", 10).failure()).as(property).isNull();
    }
  }
}
