package dev.varve.benchmarks.measure;

import java.util.List;

/**
 * Draws throughput ratios as an SVG bar chart on a logarithmic scale, to the right of parity where
 * Varve is faster.
 */
public final class RatioChart {
  private static final int ROW = 26;
  private static final int PARITY = 520;
  private static final int PER_DOUBLING = 48;

  private RatioChart() {}

  public static String of(List<BenchmarkReport.Ratios> rows) {
    int height = ROW * (rows.size() + 2);
    StringBuilder svg =
        new StringBuilder(
            BenchmarkReport.format(
                """
        <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 900 %1$d" font-family="system-ui, sans-serif" font-size="13" fill="#24292f">
        <title>Varve's throughput as a multiple of its peer's</title>
        <rect width="900" height="%1$d" fill="#fff"/>
        """,
                height));
    for (double tick : new double[] {0.25, 1, 4, 16, 64}) {
      svg.append(
          BenchmarkReport.format(
              "<path d=\"M%1$.0f 26V%2$d\" stroke=\"%3$s\"/><text x=\"%1$.0f\" y=\"18\" text-anchor=\"middle\">%4$s×</text>\n",
              x(tick),
              height - 14,
              tick == 1 ? "#57606a" : "#d8dee4",
              tick < 1 ? "¼" : String.valueOf((int) tick)));
    }
    for (int i = 0; i < rows.size(); i++) {
      BenchmarkReport.Ratios row = rows.get(i);
      int y = ROW * (i + 1) + 20;
      double end = x(row.median());
      double greatest = x(row.sorted().get(row.sorted().size() - 1));
      svg.append(
              BenchmarkReport.format(
                  "<text x=\"410\" y=\"%d\" text-anchor=\"end\">%s</text>", y, row.work()))
          .append(
              BenchmarkReport.format(
                  "<rect x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"16\" fill=\"%s\"/>",
                  Math.min(end, PARITY),
                  y - 13,
                  Math.abs(end - PARITY),
                  end < PARITY ? "#c98a3b" : "#3b7ea1"))
          .append(
              BenchmarkReport.format(
                  "<path d=\"M%.1f %dH%.1f\" stroke=\"#24292f\"/>",
                  x(row.sorted().get(0)), y - 5, greatest))
          .append(
              BenchmarkReport.format(
                  "<text x=\"%.0f\" y=\"%d\">%.2f×</text>\n",
                  Math.max(greatest, PARITY) + 6, y, row.median()));
    }
    return svg.append("</svg>\n").toString();
  }

  private static double x(double ratio) {
    return PARITY + PER_DOUBLING * Math.log(ratio) / Math.log(2);
  }
}
