package dev.varve.benchmarks.faults;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.HdrHistogram.Histogram;
import org.HdrHistogram.PackedHistogram;

/**
 * Collects a soak test's latencies and errors, and the service's resource usage after each
 * interval.
 */
final class SoakStatistics {
  private final Histogram all = new Histogram(3);
  private final Histogram interval = new Histogram(3);
  private final List<Histogram> byTenant;
  private final Map<String, Integer> errors = new TreeMap<>();
  private final List<ProcessResourceUsage> vitals = new ArrayList<>();
  private long nanos;

  SoakStatistics(int tenants) {
    byTenant = Stream.<Histogram>generate(() -> new PackedHistogram(2)).limit(tenants).toList();
  }

  synchronized void record(int tenant, long latencyNanos) {
    interval.recordValue(latencyNanos / 1_000);
    byTenant.get(tenant).recordValue(latencyNanos / 1_000);
  }

  synchronized void error(String message) {
    errors.merge(
        errors.size() < 10 || errors.containsKey(message) ? message : "others", 1, Integer::sum);
  }

  /** Returns the interval's line of the report. */
  synchronized String endInterval(long intervalNanos, ProcessResourceUsage held) {
    nanos += intervalNanos;
    vitals.add(held);
    String line =
        String.format(
            Locale.ROOT,
            "%5d s  %4.0f a second  %s  heap %.1f MiB  threads %d  open files %d  errors %d",
            nanos / 1_000_000_000,
            interval.getTotalCount() * 1e9 / intervalNanos,
            percentiles(interval),
            held.heap() / 1_048_576.0,
            held.threads(),
            held.files(),
            errorCount());
    all.add(interval);
    interval.reset();
    return line;
  }

  synchronized boolean hasNoError() {
    return errors.isEmpty();
  }

  synchronized boolean isSteady(int rate) {
    return keptUp(rate) && trends().stream().allMatch(Trend::isFlat);
  }

  synchronized String report(int rate) {
    Histogram worst =
        Collections.max(byTenant, Comparator.comparingLong(each -> each.getValueAtPercentile(99)));
    return String.format(
        Locale.ROOT,
        "%d requests at %.0f a second (%s %d); %d errors%s; overall %s; the worst tenant, of %d requests, %s; %s",
        all.getTotalCount(),
        perSecond(),
        keptUp(rate) ? "as asked," : "SHORT OF",
        rate,
        errorCount(),
        errors.isEmpty() ? "" : " " + errors,
        percentiles(all),
        worst.getTotalCount(),
        percentiles(worst),
        vitals.size() < 4
            ? "too short to judge flatness"
            : trends().stream().map(Trend::toString).collect(Collectors.joining("; ")));
  }

  private int errorCount() {
    return errors.values().stream().mapToInt(Integer::intValue).sum();
  }

  private double perSecond() {
    return all.getTotalCount() * 1e9 / nanos;
  }

  private boolean keptUp(int rate) {
    return perSecond() >= 0.98 * rate;
  }

  private static String percentiles(Histogram micros) {
    return String.format(
        Locale.ROOT,
        "p50 %.2f ms, p99 %.2f ms",
        micros.getValueAtPercentile(50) / 1e3,
        micros.getValueAtPercentile(99) / 1e3);
  }

  /** The medians of the second quarter and of the last. Flat is a rise of at most a tenth. */
  private record Trend(String name, long early, long late) {
    boolean isFlat() {
      return late <= early * 1.1;
    }

    @Override
    public String toString() {
      return name + " " + early + " to " + late + (isFlat() ? ", flat" : ", GROWING");
    }
  }

  private List<Trend> trends() {
    return List.of(
        trend("heap in KiB", held -> held.heap() >> 10),
        trend("threads", ProcessResourceUsage::threads),
        trend("open files", ProcessResourceUsage::files));
  }

  private Trend trend(String name, ToLongFunction<ProcessResourceUsage> measure) {
    return new Trend(name, median(1, measure), median(3, measure));
  }

  private long median(int quarter, ToLongFunction<ProcessResourceUsage> measure) {
    long[] sorted =
        vitals.subList(quarter * vitals.size() / 4, (quarter + 1) * vitals.size() / 4).stream()
            .mapToLong(measure)
            .sorted()
            .toArray();
    return sorted[sorted.length / 2];
  }
}
