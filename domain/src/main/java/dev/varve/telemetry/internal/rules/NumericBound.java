package dev.varve.telemetry.internal.rules;

import java.math.BigDecimal;

/** A comparison with a constant in a telemetry rule, such as "at most 30". */
record NumericBound(Op op, BigDecimal limit) {
  /** The comparisons, by their names in a rule file. */
  enum Op {
    LT("below"),
    LTE("at most"),
    GT("above"),
    GTE("at least"),
    EQ("equal to");

    private final String words;

    Op(String words) {
      this.words = words;
    }
  }

  boolean admits(BigDecimal number) {
    return holds(number.compareTo(limit));
  }

  /** Multiplies the limit instead of dividing the sum, so that nothing is rounded. */
  boolean admitsMean(BigDecimal sum, long count) {
    return holds(sum.compareTo(limit.multiply(BigDecimal.valueOf(count))));
  }

  private boolean holds(int order) {
    return switch (op) {
      case LT -> order < 0;
      case LTE -> order <= 0;
      case GT -> order > 0;
      case GTE -> order >= 0;
      case EQ -> order == 0;
    };
  }

  String words() {
    return op.words + " " + ReasoningText.value(limit);
  }
}
