package dev.varve.app.findings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.json.Shape;
import dev.varve.contract.internal.Rules;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.trace.Place;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Formats lint findings as a SARIF 2.1.0 log. */
final class Sarif {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  private Sarif() {}

  static Shape log(List<Finding> findings, Sources sources) {
    List<Rule> rules =
        Stream.concat(Rules.ALL.stream(), findings.stream().map(Finding::rule)).distinct().toList();
    Shape driver =
        Shape.of("name", "varve").with("rules", rules.stream().map(Sarif::rule).toList());
    List<Shape> results =
        findings.stream()
            .map(finding -> result(finding, rules.indexOf(finding.rule()), sources))
            .toList();
    Shape run =
        Shape.of("tool", Shape.of("driver", driver))
            .with("columnKind", "utf16CodeUnits")
            .with("results", results);
    return Shape.of("$schema", SCHEMA).with("version", "2.1.0").with("runs", List.of(run));
  }

  private static Shape rule(Rule rule) {
    return Shape.of("id", rule.id())
        .with("shortDescription", Shape.of("text", rule.reason()))
        .with("help", Shape.of("text", rule.fix()))
        .with("defaultConfiguration", Shape.of("level", rule.severity()))
        .with("properties", Shape.of("tags", List.of(rule.group().id())));
  }

  private static Shape result(Finding finding, int ruleIndex, Sources sources) {
    Place place = finding.place();
    Shape region = Shape.of("startLine", place.line());
    sources
        .excerpt(place)
        .ifPresent(
            at ->
                region
                    .with("startColumn", at.column() + 1)
                    .with("endColumn", at.column() + at.width() + 1));
    Shape file = Shape.of("uri", uri(sources.relativePath(place.file())));
    return Shape.of("ruleId", finding.rule().id())
        .with("ruleIndex", ruleIndex)
        .with("level", finding.rule().severity())
        .with("message", Shape.of("text", finding.message() + " " + finding.fix()))
        .with(
            "locations",
            List.of(
                Shape.of(
                    "physicalLocation",
                    Shape.of("artifactLocation", file).with("region", region))));
  }

  private static String uri(String path) {
    return Path.of(path).isAbsolute()
        ? Path.of(path).toUri().toASCIIString()
        : URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}
