package dev.varve.app.input;

import dev.varve.catalog.RolloutOptions;
import dev.varve.error.spi.Errors;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a rollout's options as the command line and HTTP give them: in lists separated by commas.
 */
public final class RolloutArguments {
  private RolloutArguments() {}

  /** Null stands for an option that was not given. */
  public static RolloutOptions parse(
      @Nullable String canaries, @Nullable String waves, @Nullable Long maxFailures) {
    RolloutOptions options = RolloutOptions.defaults();
    if (canaries != null) {
      options = options.canaries(items(canaries));
    }
    if (waves != null) {
      options = options.waves(items(waves).stream().map(RolloutArguments::percentage).toList());
    }
    return maxFailures == null ? options : options.maxFailures(maxFailures);
  }

  private static List<String> items(String list) {
    return Stream.of(list.split(",", -1)).map(String::strip).toList();
  }

  private static int percentage(String text) {
    if (!text.matches("\\d{1,9}%?")) {
      throw Errors.invalid(
          "use the wave " + Errors.quote(text),
          "it is not a whole percentage",
          "Give the waves as in 1,10,100");
    }
    return Integer.parseInt(text.replace("%", ""));
  }
}
