package dev.varve.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.encoding.internal.JsonWriter;
import dev.varve.encoding.spi.JsonReader;
import dev.varve.error.ErrorCode;
import dev.varve.testing.InMemoryFixture;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.erdtman.jcs.JsonCanonicalizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CanonicalJsonTest {
  @ParameterizedTest
  @ValueSource(strings = {"arrays", "french", "structures", "unicode", "values", "weird"})
  void thePublishedVectorsPass(String name) throws IOException {
    String input = Files.readString(TestCorpus.path("jcs/input/" + name + ".json"));

    assertThat(JsonWriter.canonical(JsonReader.parse(input)).getBytes(UTF_8))
        .isEqualTo(Files.readAllBytes(TestCorpus.path("jcs/output/" + name + ".json")));
  }

  @Provide
  Arbitrary<Object> trees() {
    Arbitrary<String> text =
        Arbitraries.of(
                "",
                "a",
                "B",
                "\"",
                "\\",
                "/",
                "\0",
                "\n",
                "\u001f",
                "\u007f",
                "\u2028",
                "\uffff",
                "\ud83d\ude00")
            .list()
            .ofMaxSize(3)
            .map(parts -> String.join("", parts));
    Arbitrary<Object> leaves =
        Arbitraries.oneOf(
            text.asGeneric(),
            Arbitraries.of(true, false).asGeneric(),
            Arbitraries.longs().map(Double::longBitsToDouble).filter(Double::isFinite).asGeneric(),
            Arbitraries.integers().asGeneric());
    return Arbitraries.recursive(
        () -> leaves,
        inner ->
            Arbitraries.oneOf(
                inner,
                inner.list().ofMaxSize(3).asGeneric(),
                Arbitraries.maps(text, inner).ofMaxSize(3).asGeneric()),
        3);
  }

  @Property(tries = 300, seed = "1")
  void theWriterAgreesWithTheReferenceLibrary(@ForAll("trees") Object tree) throws IOException {
    assertThat(JsonWriter.canonical(List.of(tree)))
        .isEqualTo(new JsonCanonicalizer(JsonWriter.exact(List.of(tree))).getEncodedString());
  }

  @Test
  void aJsonValueKeepsDigitsThatADoubleWouldLose() {
    assertThat(Json.parse("{ \"b\": 0.10000000000000000001, \"a\": 18446744073709551615 }"))
        .hasToString("{\"a\":18446744073709551615,\"b\":0.10000000000000000001}");
  }

  @Test
  void depthAndNumbersHaveLimits() {
    assertThat(Json.parse("[".repeat(64) + "]".repeat(64)).toString()).hasSize(128);
    InMemoryFixture.assertRefused(
        ErrorCode.TOO_LARGE, () -> Json.parse("[".repeat(65) + "]".repeat(65)));
    InMemoryFixture.assertRefused(ErrorCode.TOO_LARGE, () -> Json.parse("[".repeat(100_000)));
    assertThat(Json.parse("[" + "0,".repeat(599_998) + "0]").toString()).hasSize(1_199_999);
    InMemoryFixture.assertRefused(
        ErrorCode.TOO_LARGE, () -> Json.parse("[" + "0,".repeat(599_999) + "0]"));
    InMemoryFixture.assertRefused(ErrorCode.TOO_LARGE, () -> Json.parse("1e401"));
    InMemoryFixture.assertRefused(ErrorCode.TOO_LARGE, () -> Json.parse("1".repeat(101)));
    InMemoryFixture.assertRefused(
        ErrorCode.INVALID_ARGUMENT, () -> Json.parse("{\"a\":1,\"a\":2}"));
  }
}
