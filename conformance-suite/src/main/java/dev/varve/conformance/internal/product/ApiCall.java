package dev.varve.conformance.internal.product;

import dev.varve.Varve;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * One call of the public API in a test script.
 *
 * @param name what kind of call it is
 * @param arguments what it is given, to print in a failing case
 * @param action makes the call. Whatever it returns is compared, by {@link CallOutcomes}'s rules.
 */
public record ApiCall(String name, List<?> arguments, Function<Varve, ?> action) {
  private static final String PAUSE = "pause";

  static ApiCall of(String name, Function<Varve, ?> action, Object... arguments) {
    return new ApiCall(name, List.of(arguments), action);
  }

  /** A call that returns nothing. */
  static ApiCall doing(String name, Consumer<Varve> action, Object... arguments) {
    return of(
        name,
        varve -> {
          action.accept(varve);
          return "done";
        },
        arguments);
  }

  /** Lets time pass. */
  static ApiCall pause(Duration length) {
    return of(PAUSE, varve -> "done", length);
  }

  /** How far the clock moves before this call. */
  Duration delay() {
    return name.equals(PAUSE)
        ? (Duration) arguments.get(0)
        : Duration.ofMinutes(1).plusNanos(1_234_567);
  }

  @Override
  public String toString() {
    return name + CallOutcomes.describe(arguments);
  }
}
