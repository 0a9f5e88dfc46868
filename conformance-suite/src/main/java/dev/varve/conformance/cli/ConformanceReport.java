package dev.varve.conformance.cli;

import dev.varve.conformance.internal.PropertySettings;
import dev.varve.ports.store.StoreUrl;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Prints a table of results by property and backend, a row at a time, and then each failure. */
final class ConformanceReport {
  private final PrintWriter out;
  private final List<String> headings = new ArrayList<>();
  private final List<String> failures = new ArrayList<>();
  private final int width;
  private final PropertySettings settings;

  ConformanceReport(
      PrintWriter out, List<StoreUrl> urls, List<String> properties, PropertySettings settings) {
    this.out = out;
    this.settings = settings;
    width = properties.stream().mapToInt(name -> words(name).length()).max().orElse(1);
    for (StoreUrl url : urls) {
      boolean alone =
          urls.stream().filter(other -> other.scheme().equals(url.scheme())).count() == 1;
      String heading = alone ? url.scheme() : url.scheme() + (headings.size() + 1);
      headings.add(heading);
      out.println(heading + " = " + url);
    }
    out.println("seed " + settings.seed() + ", " + settings.tries() + " tries");
    out.println();
    row("PROPERTY", headings);
  }

  /** One property's results, in the order of the URLs. */
  void add(List<PropertyResult> results) {
    String property = words(results.get(0).property());
    for (int i = 0; i < results.size(); i++) {
      String failure = results.get(i).failure();
      if (failure != null) {
        failures.add(
            "FAILED on %s: %s\n%sRepeat it with --seed %s --tries %s"
                .formatted(
                    headings.get(i),
                    property,
                    failure.indent(2),
                    settings.seed(),
                    settings.tries()));
      }
    }
    row(property, results.stream().map(r -> r.failure() == null ? "ok" : "FAILED").toList());
  }

  void printFailures() {
    for (String failure : failures) {
      out.println();
      out.println(failure);
    }
    out.flush();
  }

  /** Prints the failures, and tells whether there were none. */
  boolean finish() {
    printFailures();
    out.println();
    out.println(failures.isEmpty() ? "Every property holds." : failures.size() + " failed.");
    out.flush();
    return failures.isEmpty();
  }

  private void row(String first, List<String> cells) {
    StringBuilder line = new StringBuilder(pad(first, width));
    for (int i = 0; i < cells.size(); i++) {
      line.append("  ")
          .append(pad(cells.get(i), Math.max("FAILED".length(), headings.get(i).length())));
    }
    out.println(line.toString().stripTrailing());
    out.flush();
  }

  private static String pad(String text, int length) {
    return text + " ".repeat(Math.max(0, length - text.length()));
  }

  private static String words(String name) {
    return name.replaceAll("([A-Z])", " $1").toLowerCase(Locale.ROOT);
  }
}
