package dev.varve.benchmarks.measure;

import com.google.errorprone.annotations.FormatMethod;
import java.io.PrintStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** Prints benchmark results as a Markdown table, each row as soon as it is measured. */
public final class BenchmarkReport {
  /** A row's ratio in each round, least first. */
  public record Ratios(String work, List<Double> sorted) {
    double median() {
      return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
    }
  }

  /** Of fewer operations than this, only the median time is shown. */
  private static final int LEAST_FOR_A_RATE = 10;

  private final PrintStream out;
  private final List<Ratios> againstPeers = new ArrayList<>();

  public BenchmarkReport(PrintStream out) {
    this.out = out;
  }

  public void begin(List<String> setting) {
    setting.forEach(line -> out.println("- " + line));
    out.println();
    row(
        "Work",
        "Against",
        "Ratio (least to greatest)",
        "Target",
        "Varve: rate, p50, p99",
        "Against: rate, p50, p99");
    out.println("|---|---|---|---|---|---|");
  }

  /** A comparison with another product, which the chart shows too. */
  public void peer(
      String work,
      String against,
      PerformanceTarget target,
      List<LatencySample> varve,
      List<LatencySample> other) {
    againstPeers.add(
        new Ratios(work + ", " + against, compare(work, against, target, varve, other).sorted));
  }

  /** The ratio is taken round by round, and given as its median. */
  public Ratios compare(
      String work,
      String against,
      PerformanceTarget target,
      List<LatencySample> varve,
      List<LatencySample> other) {
    Ratios ratios =
        new Ratios(
            work,
            IntStream.range(0, varve.size())
                .mapToObj(
                    i ->
                        target.measure().applyAsDouble(varve.get(i))
                            / target.measure().applyAsDouble(other.get(i)))
                .sorted()
                .toList());
    row(
        work,
        against,
        format(
            "**%.2f** (%.2f to %.2f)",
            ratios.median(), ratios.sorted.get(0), ratios.sorted.get(ratios.sorted.size() - 1)),
        target.verdict(ratios.median()),
        summary(LatencySample.sum(varve)),
        summary(LatencySample.sum(other)));
    return ratios;
  }

  /** A size, which is counted and not timed. */
  public void bytes(String work, double bytes, double atMost) {
    row(
        work,
        "",
        format("**%.0f bytes**", bytes),
        PerformanceTarget.timeAtMost(atMost).verdict(bytes),
        "",
        "");
  }

  /** A share of something, which is compared with no other side. */
  public void percent(String work, double percent, double atMost) {
    row(
        work,
        "",
        format("**%.1f%%**", percent),
        PerformanceTarget.timeAtMost(atMost).verdict(percent),
        "",
        "");
  }

  /** A number of events, which is counted and not timed. */
  public void count(String work, long count, long atMost) {
    row(
        work,
        "",
        format("**%,d**", count),
        PerformanceTarget.timeAtMost((double) atMost).verdict((double) count),
        "",
        "");
  }

  public void skipped(String work, String why) {
    row(work, "", "not run: " + why, "", "", "");
  }

  public List<Ratios> againstPeers() {
    return againstPeers;
  }

  private void row(String... cells) {
    out.println("| " + String.join(" | ", cells) + " |");
  }

  private static String summary(LatencySample sample) {
    if (sample.latencies().getTotalCount() < LEAST_FOR_A_RATE) {
      return time(sample.p50());
    }
    return format(
        sample.perSecond() < 100 ? "%.1f/s, %s, %s" : "%,.0f/s, %s, %s",
        sample.perSecond(),
        time(sample.p50()),
        time(sample.p99()));
  }

  private static String time(double nanos) {
    if (nanos < 1e6) {
      return format(nanos < 1e5 ? "%.1f µs" : "%.0f µs", nanos / 1e3);
    }
    return nanos < 1e9
        ? format(nanos < 1e8 ? "%.1f ms" : "%.0f ms", nanos / 1e6)
        : format("%.2f s", nanos / 1e9);
  }

  @FormatMethod
  static String format(String pattern, Object... values) {
    return String.format(Locale.ROOT, pattern, values);
  }
}
