package dev.varve.app.transcript;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.transcript.Transcript.Line;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each row is a recorded answer and an actual one, with semicolons between their lines. */
class AnswerComparisonTest {
  private static List<String> differences(String recorded, String actual) {
    return AnswerComparison.differences(lines(recorded), lines(actual));
  }

  private static List<Line> lines(String answer) {
    return Stream.of(answer.split("; ")).map(Line::parse).toList();
  }

  @Test
  void aStepWithNoRecordedAnswerFails() {
    assertThat(AnswerComparison.differences(List.of(), lines("exit 0")))
        .containsExactly("this step has no recorded answer");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          out {"a":1,"b":[{"c":null}]}         | out {"new":0,"b":[{"c":null,"new":0}],"a":1}
          status 200; header etag: "<hex8>"    | status 200; header vary: x; header etag: "0123abcd"
          out {"at":"<time>","took":<number>}  | out {"at":"2026-03-01T09:00:00.5Z","took":12}
          exit 0; words --to --from            | exit 0; out Use --from=N,; out --new or --to.
          """)
  void addedMembersAndHeadersAreCompatible(String recorded, String actual) {
    assertThat(differences(recorded, actual)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          out {"a":[{"b":null}]}      | out {"a":[{}]}              | $.a[0].b is missing
          out {"a":1}                 | out {"a":"1"}               | $.a is "1"
          out {"a":"1"}               | out {"a":1}                 | $.a is 1
          out {"a":1.50}              | out {"a":1.5}               | $.a is 1.5
          out {"a":[1]}               | out {"a":[1,2]}             | $.a is [1,2]
          out {"a":[1,2]}             | out {"a":[2,2]}             | $.a[0] is 2
          out {"a":{}}                | out {"a":null}              | $.a is null
          out {"a":<number>}          | out {"a":"1"}               | $.a is "1"
          out {"a":"<time>"}          | out {"a":"yesterday"}       | $.a is "yesterday"
          out {"a":1}                 | out {"a":1} and more        | $ is missing
          out {"a":1}                 | out {"a":1}; out {"a":2}    | out has 2 lines
          out a.c                     | out abc                     | out is "abc"
          exit 1                      | exit 2                      | exit is "2"
          exit 0                      | exit 0; err warning         | err has 1 lines
          header etag: "<hex8>"       | header etag: W/"0123abcd"   | no header etag
          words --to                  | out --token                 | lacks the word --to
          """)
  void anyOtherChangeIsNamed(String recorded, String actual, String difference) {
    assertThat(differences(recorded, actual)).singleElement().asString().contains(difference);
  }
}
