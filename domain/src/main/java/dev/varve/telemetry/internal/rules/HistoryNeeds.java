package dev.varve.telemetry.internal.rules;

import org.jspecify.annotations.Nullable;

/**
 * What a telemetry rule needs to know about a subject's earlier readings.
 *
 * @param summed the metric that its window sums, if it sums one
 * @param window its window in microseconds, or 0
 * @param previous whether it asks for the previous reading
 */
public record HistoryNeeds(@Nullable MetricPath summed, long window, boolean previous) {
  public static final HistoryNeeds NOTHING = new HistoryNeeds(null, 0, false);

  public boolean any() {
    return window > 0 || previous;
  }

  HistoryNeeds andPrevious() {
    return new HistoryNeeds(summed, window, true);
  }
}
