package dev.varve.testservers;

import static dev.varve.testservers.TestPrerequisite.NATS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TestPrerequisiteTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          true  | ''        | ''   |
          true  | nats      | fdb  |
          false | ''        | ''   | TestAbortedException
          false | fdb,git   | ''   | TestAbortedException
          true  | ''        | nats | TestAbortedException
          false | fdb, NATS | ''   | AssertionError
          true  | nats      | nats | AssertionError
          """)
  void whatIsMissingOrHiddenSkipsATestUnlessItIsRequired(
      boolean present, String required, String hidden, String expected) {
    Map<String, String> environment = Map.of("VARVE_REQUIRE", required, "VARVE_HIDE", hidden);

    Throwable thrown = catchThrowable(() -> NATS.assume(present, environment));

    assertThat(thrown == null ? null : thrown.getClass().getSimpleName()).isEqualTo(expected);
  }

  @Test
  void aMisspeltNameIsRefusedEvenIfNothingIsMissing() {
    assertThatThrownBy(() -> NATS.assume(true, Map.of("VARVE_REQUIRE", "nats,fbd")))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContainingAll("VARVE_REQUIRE", "\"fbd\"", "fdb,nats");
  }
}
