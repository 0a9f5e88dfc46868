package dev.varve.app.cli.findings;

import static com.fasterxml.jackson.annotation.JsonInclude.Include.NON_NULL;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.SourceLocation;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Lint findings as a SARIF 2.1.0 log. Its objects that have a single member are maps. */
record SarifLog(@JsonProperty("$schema") String schema, String version, List<SarifRun> runs) {
  private static final String SCHEMA =
      "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

  static SarifLog of(List<LintFinding> findings, FindingSources sources) {
    List<LintRule> rules =
        Stream.concat(MigrationChecks.rules().stream(), findings.stream().map(LintFinding::rule))
            .distinct()
            .toList();
    SarifDriver driver = new SarifDriver("varve", rules.stream().map(SarifLog::rule).toList());
    List<SarifResult> results =
        findings.stream()
            .map(finding -> result(finding, rules.indexOf(finding.rule()), sources))
            .toList();
    SarifRun run = new SarifRun(Map.of("driver", driver), "utf16CodeUnits", results);
    return new SarifLog(SCHEMA, "2.1.0", List.of(run));
  }

  private static SarifRule rule(LintRule rule) {
    return new SarifRule(
        rule.id(),
        Map.of("text", rule.reason()),
        Map.of("text", rule.fix()),
        Map.of("level", rule.severity()),
        Map.of("tags", List.of(rule.group().id())));
  }

  private static SarifResult result(LintFinding finding, int ruleIndex, FindingSources sources) {
    SourceLocation location = finding.location();
    SarifRegion region =
        sources
            .excerpt(location)
            .map(
                at ->
                    new SarifRegion(location.line(), at.column() + 1, at.column() + at.width() + 1))
            .orElse(new SarifRegion(location.line(), null, null));
    Map<String, String> file = Map.of("uri", uri(sources.relativePath(location.file())));
    return new SarifResult(
        finding.rule().id(),
        ruleIndex,
        finding.rule().severity(),
        Map.of("text", finding.message() + " " + finding.fix()),
        List.of(Map.of("physicalLocation", new SarifLocation(file, region))));
  }

  private static String uri(String path) {
    return Path.of(path).isAbsolute()
        ? Path.of(path).toUri().toASCIIString()
        : URLEncoder.encode(path, UTF_8).replace("+", "%20").replace("%2F", "/");
  }

  /** One run of lint. */
  record SarifRun(
      Map<String, SarifDriver> tool,
      @JsonProperty("columnKind") String columnKind,
      List<SarifResult> results) {}

  /** The tool that ran, with its rules. */
  record SarifDriver(String name, List<SarifRule> rules) {}

  /** A lint rule. */
  record SarifRule(
      String id,
      @JsonProperty("shortDescription") Map<String, String> shortDescription,
      Map<String, String> help,
      @JsonProperty("defaultConfiguration") Map<String, LintSeverity> defaultConfiguration,
      Map<String, List<String>> properties) {}

  /** A finding. */
  record SarifResult(
      @JsonProperty("ruleId") String ruleId,
      @JsonProperty("ruleIndex") int ruleIndex,
      LintSeverity level,
      Map<String, String> message,
      List<Map<String, SarifLocation>> locations) {}

  /** The file and region of a finding. */
  record SarifLocation(
      @JsonProperty("artifactLocation") Map<String, String> artifactLocation, SarifRegion region) {}

  /** A line, with columns if the text of the line is known. */
  record SarifRegion(
      @JsonProperty("startLine") int startLine,
      @JsonProperty("startColumn") @JsonInclude(NON_NULL) @Nullable Integer startColumn,
      @JsonProperty("endColumn") @JsonInclude(NON_NULL) @Nullable Integer endColumn) {}
}
