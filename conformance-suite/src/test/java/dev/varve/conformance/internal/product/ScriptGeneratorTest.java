package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.varve.Varve;
import dev.varve.memory.spi.MemoryStore;
import dev.varve.ports.Randomness;
import dev.varve.ports.Time;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;

/** Two stores would agree on scripts in which everything fails, so check that these do not. */
class ScriptGeneratorTest {
  private static Varve inMemory(Varve.Builder options) {
    return options.open(new MemoryStore(Time.system()));
  }

  @Property(tries = 1, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void everyKindOfCallSucceedsAndManyFail(@ForAll("scripts") List<List<ApiCall>> scripts) {
    Map<String, Boolean> succeeded = new TreeMap<>();
    Set<String> outcomes = new HashSet<>();
    for (List<ApiCall> script : scripts) {
      // The closing calls are compared too, and they show every rollback that a script has made.
      List<ApiCall> whole =
          Stream.concat(script.stream(), ScriptGenerator.closing().stream()).toList();
      List<String> given = ReferenceComparison.check(whole, ScriptGeneratorTest::inMemory);
      outcomes.addAll(given);
      for (int i = 0; i < script.size(); i++) {
        succeeded.merge(
            script.get(i).name(), !given.get(i).startsWith("error"), Boolean::logicalOr);
      }
    }
    assertThat(succeeded).containsKeys("ensure", "prune", "put").doesNotContainValue(false);
    assertThat(outcomes.stream().filter(outcome -> outcome.startsWith("error")).toList())
        .contains(
            "error not_found",
            "error already_exists",
            "error invalid_argument",
            "error incompatible_schema",
            "error too_large");
    assertThat(outcomes.stream().filter(outcome -> outcome.contains("rollbackOf=OptionalLong[")))
        .isNotEmpty();
  }

  @Property(tries = 1, seed = "1", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void queriesFindRowsOverSeveralPagesByEachKindOfPlan(
      @ForAll("queries") List<List<ApiCall>> scripts) {
    List<String> paged =
        scripts.stream()
            .flatMap(
                script -> ReferenceComparison.check(script, ScriptGeneratorTest::inMemory).stream())
            .filter(outcome -> outcome.matches("(?s).* then .* then .*"))
            .toList();
    assertThat(paged)
        .anyMatch(outcome -> outcome.contains("index by_"))
        .anyMatch(outcome -> outcome.contains("primary key"))
        .anyMatch(outcome -> outcome.contains("sort"));
  }

  @Provide
  Arbitrary<List<List<ApiCall>>> queries() {
    return QueryCalls.scripts().withoutEdgeCases().list().ofSize(10);
  }

  @Provide
  Arbitrary<List<List<ApiCall>>> scripts() {
    return ScriptGenerator.scripts().withoutEdgeCases().list().ofSize(80);
  }

  @Test
  void otherLedgerBytesAreADifference() {
    assertThatThrownBy(
            () ->
                ReferenceComparison.check(
                    List.of(), options -> inMemory(options.randomness(Randomness.seeded(-1)))))
        .isInstanceOf(AssertionError.class)
        .hasMessageContaining("ledger of a");
  }
}
