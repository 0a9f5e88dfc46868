package dev.varve.testservers;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.NodeList;
import org.xml.sax.SAXException;

/**
 * Prints what a Maven build skipped, with one line for each reason. It reads the test reports of
 * every module, so it also finds a skip that did not come from a {@link TestPrerequisite}.
 */
public final class SkipSummary {
  private static final Pattern EXCEPTION_NAME = Pattern.compile("^[\\w.]+Exception: ");

  private SkipSummary() {}

  /** Takes the checkout's root, and the time at which the build started. */
  public static void main(String[] args) throws IOException {
    System.out.print(of(Path.of(args[0]), Instant.parse(args[1])));
  }

  /** The summary of the reports written since {@code start}; empty if no test has run. */
  static String of(Path root, Instant start) throws IOException {
    List<Path> reports = reports(root, start);
    Map<String, Integer> countByReason = new TreeMap<>();
    for (Path report : reports) {
      reasons(report).forEach(reason -> countByReason.merge(reason, 1, Integer::sum));
    }
    if (countByReason.isEmpty()) {
      return reports.isEmpty() ? "" : "\nNo test was skipped.\n\n";
    }
    StringBuilder text = new StringBuilder("\nSkipped tests, and how to enable them:\n");
    countByReason.forEach((reason, count) -> text.append("%5s  %s\n".formatted(count, reason)));
    return text.append('\n').toString();
  }

  private static List<Path> reports(Path root, Instant start) throws IOException {
    List<Path> reports = new ArrayList<>();
    for (Path module : children(root)) {
      for (String plugin : List.of("surefire", "failsafe")) {
        for (Path file : children(module.resolve("target/" + plugin + "-reports"))) {
          if (file.getFileName().toString().matches("TEST-.*\\.xml")
              && !Files.getLastModifiedTime(file).toInstant().isBefore(start)) {
            reports.add(file);
          }
        }
      }
    }
    return reports;
  }

  private static List<Path> children(Path folder) throws IOException {
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    try (Stream<Path> children = Files.list(folder)) {
      return children.toList();
    }
  }

  private static List<String> reasons(Path report) throws IOException {
    Element suite;
    try {
      suite =
          DocumentBuilderFactory.newDefaultInstance()
              .newDocumentBuilder()
              .parse(report.toFile())
              .getDocumentElement();
    } catch (ParserConfigurationException | SAXException e) {
      throw new IOException("Cannot read the test report " + report, e);
    }
    if (suite.getElementsByTagName("testcase").getLength() == 0) {
      // This is all that a report shows of an assumption that fails in a @BeforeAll method.
      return List.of(suite.getAttribute("name") + " ran no test. See its @BeforeAll method.");
    }
    NodeList skips = suite.getElementsByTagName("skipped");
    List<String> reasons = new ArrayList<>();
    for (int i = 0; i < skips.getLength(); i++) {
      // A failed assumption has its reason only in the first line of its stack trace.
      Element skip = (Element) skips.item(i);
      String text = skip.getAttribute("message") + "\n" + skip.getTextContent();
      String reason = text.strip().lines().findFirst().orElse("No reason is given.");
      reasons.add(EXCEPTION_NAME.matcher(reason).replaceFirst(""));
    }
    return reasons;
  }
}
