package dev.varve.app.cli.findings;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.json.JsonMap;
import dev.varve.contract.internal.LintRules;
import dev.varve.contract.internal.rule.LintFinding;
import dev.varve.contract.internal.rule.LintRule;
import dev.varve.contract.internal.trace.SourceLocation;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** Formats lint findings as a SARIF 2.1.0 log. */
final class SarifLog {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  private SarifLog() {}

  static JsonMap log(List<LintFinding> findings, FindingSources sources) {
    List<LintRule> rules =
        Stream.concat(LintRules.ALL.stream(), findings.stream().map(LintFinding::rule))
            .distinct()
            .toList();
    JsonMap driver =
        JsonMap.of("name", "varve").with("rules", rules.stream().map(SarifLog::rule).toList());
    List<JsonMap> results =
        findings.stream()
            .map(finding -> result(finding, rules.indexOf(finding.rule()), sources))
            .toList();
    JsonMap run =
        JsonMap.of("tool", JsonMap.of("driver", driver))
            .with("columnKind", "utf16CodeUnits")
            .with("results", results);
    return JsonMap.of("$schema", SCHEMA).with("version", "2.1.0").with("runs", List.of(run));
  }

  private static JsonMap rule(LintRule rule) {
    return JsonMap.of("id", rule.id())
        .with("shortDescription", JsonMap.of("text", rule.reason()))
        .with("help", JsonMap.of("text", rule.fix()))
        .with("defaultConfiguration", JsonMap.of("level", rule.severity()))
        .with("properties", JsonMap.of("tags", List.of(rule.group().id())));
  }

  private static JsonMap result(LintFinding finding, int ruleIndex, FindingSources sources) {
    SourceLocation location = finding.location();
    JsonMap region = JsonMap.of("startLine", location.line());
    sources
        .excerpt(location)
        .ifPresent(
            at ->
                region
                    .with("startColumn", at.column() + 1)
                    .with("endColumn", at.column() + at.width() + 1));
    JsonMap file = JsonMap.of("uri", uri(sources.relativePath(location.file())));
    return JsonMap.of("ruleId", finding.rule().id())
        .with("ruleIndex", ruleIndex)
        .with("level", finding.rule().severity())
        .with("message", JsonMap.of("text", finding.message() + " " + finding.fix()))
        .with(
            "locations",
            List.of(
                JsonMap.of(
                    "physicalLocation",
                    JsonMap.of("artifactLocation", file).with("region", region))));
  }

  private static String uri(String path) {
    return Path.of(path).isAbsolute()
        ? Path.of(path).toUri().toASCIIString()
        : URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }
}
