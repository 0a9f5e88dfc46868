package dev.varve.error.internal;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.OptionSpelling;
import java.util.List;
import org.junit.jupiter.api.Test;

class OptionSpellingTest {
  @Test
  void eachInterfaceGetsItsOwnNameAndTheUsersTextStays() {
    VarveException failure =
        Errors.invalid(
            "copy --replace",
            "replace is taken",
            spelling -> "Check " + CallerOption.TENANT.in(spelling));

    assertThat(failure).hasMessage("Cannot copy --replace: replace is taken. Check only(name).");
    assertThat(OptionSpelling.COMMAND_LINE.messageOf(failure))
        .isEqualTo("Cannot copy --replace: replace is taken. Check --tenant.");
  }

  @Test
  void aRefusalFromAServerIsSpeltAgainOnlyInItsLastSentence() {
    String start =
        "Cannot drop column x. Pass allow_breaking to do it all the same. in table t: why";
    VarveException received =
        OptionSpelling.fromWire(
            ErrorCode.INCOMPATIBLE_SCHEMA, start + ". Pass allow_breaking to do it all the same.");

    assertThat(received).hasMessage(start + ". Pass allowBreaking to do it all the same.");
    assertThat(OptionSpelling.COMMAND_LINE.messageOf(received))
        .isEqualTo(start + ". Pass --allow-breaking to do it all the same.");
  }

  @Test
  void anotherErrorThatEndsWithTheSameWordsIsLeftAlone() {
    for (String column :
        List.of(
            "x. Pass allow_breaking to do it all the same",
            "x. Sign it with `varve rules sign`, or pass allow_unsigned")) {
      String message = "Cannot write the row: it has no such column. Use one of " + column + ".";
      VarveException received = OptionSpelling.fromWire(ErrorCode.INVALID_ARGUMENT, message);

      assertThat(OptionSpelling.values())
          .extracting(spelling -> spelling.messageOf(received))
          .containsOnly(message);
    }
  }
}
