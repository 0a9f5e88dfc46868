package dev.varve.app.commands.telemetry;

import dev.varve.app.output.Layout;
import dev.varve.app.output.Output;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Style;
import dev.varve.telemetry.Judgement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which results to print: all of them if there are at most 20, or else the first 20 that
 * need attention.
 */
final class Highlights<T> {
  private static final int SHOWN = 20;

  private final List<T> first = new ArrayList<>();
  private final List<T> notable = new ArrayList<>();
  private long total;
  private long totalNotable;

  static Style style(@Nullable Judgement judgement) {
    if (judgement == null) {
      return Style.PLAIN;
    }
    return switch (judgement.verdict()) {
      case CLEAR -> Style.GOOD;
      case FLAG -> Style.BAD;
      case DISCRETIONARY, NULL_STALE, NULL_UNMAPPED -> Style.WARNING;
    };
  }

  void add(T result, boolean needsAttention) {
    if (++total <= SHOWN) {
      first.add(result);
    }
    if (needsAttention && ++totalNotable <= SHOWN) {
      notable.add(result);
    }
  }

  /** {@code rest} says what the others are, and where to see them. */
  void print(Output out, Layout<T> layout, String rest) {
    out.table(total <= SHOWN ? first : notable, layout);
    if (totalNotable > SHOWN) {
      out.say(
          Style.QUIET,
          "... and " + Phrases.count(totalNotable - SHOWN, "more", "more") + " " + rest);
    }
  }
}
