package dev.varve.conformance.internal.product;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.Varve;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/**
 * A fixed script of API calls, for a path that random scripts seldom take. Each call has an
 * expected outcome, so the Varve under test and the reference cannot agree by both missing that
 * path.
 */
public final class FixedScript {
  private final List<ApiCall> calls = new ArrayList<>();
  private final List<String[]> expected = new ArrayList<>();

  /** Adds a call whose outcome must hold these texts in this order. With none, it must succeed. */
  FixedScript then(ApiCall call, String... texts) {
    calls.add(call);
    expected.add(texts);
    return this;
  }

  public void check(Function<Varve.Builder, Varve> opener) {
    List<String> outcomes = ReferenceComparison.check(calls, opener);
    for (int i = 0; i < calls.size(); i++) {
      var outcome = assertThat(outcomes.get(i)).as("step %s, %s", i + 1, calls.get(i));
      if (expected.get(i).length == 0) {
        outcome.doesNotStartWith("error");
      } else {
        outcome.containsSubsequence(expected.get(i));
      }
    }
  }
}
