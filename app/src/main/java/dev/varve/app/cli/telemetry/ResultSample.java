package dev.varve.app.cli.telemetry;

import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.output.TextTable;
import dev.varve.telemetry.Judgement;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses which results to print: all of them if there are at most 20, or else the first 20 that
 * need attention.
 */
final class ResultSample<T> {
  private static final int SHOWN = 20;

  private final List<T> first = new ArrayList<>();
  private final List<T> notable = new ArrayList<>();
  private long total;
  private long totalNotable;

  static TextStyle style(@Nullable Judgement judgement) {
    if (judgement == null) {
      return TextStyle.PLAIN;
    }
    return switch (judgement.verdict()) {
      case CLEAR -> TextStyle.GOOD;
      case FLAG -> TextStyle.BAD;
      case DISCRETIONARY, NULL_STALE, NULL_UNMAPPED -> TextStyle.WARNING;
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
  void print(ResultPrinter out, TextTable<T> table, String rest) {
    out.table(total <= SHOWN ? first : notable, table);
    if (totalNotable > SHOWN) {
      out.say(
          TextStyle.QUIET,
          "... and " + HumanFormat.count(totalNotable - SHOWN, "more", "more") + " " + rest);
    }
  }
}
