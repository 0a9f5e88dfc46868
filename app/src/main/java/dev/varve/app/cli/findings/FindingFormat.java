package dev.varve.app.cli.findings;

import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.SourceLocation;
import java.util.List;

/** The output formats for lint findings. */
public enum FindingFormat {
  TEXT,
  JSON,
  GITHUB,
  SARIF;

  public void print(List<LintFinding> findings, FindingSources sources, ResultPrinter out) {
    switch (this) {
      case TEXT -> findings.forEach(finding -> FindingTextPrinter.print(finding, sources, out));
      case JSON -> findings.forEach(finding -> out.json(FindingResult.of(finding, sources)));
      case GITHUB -> findings.forEach(finding -> out.raw(annotation(finding, sources)));
      case SARIF -> out.json(SarifLog.of(findings, sources));
    }
  }

  private static String annotation(LintFinding finding, FindingSources sources) {
    SourceLocation location = finding.location();
    return "::%s file=%s,line=%s,col=%s,title=%s::%s"
        .formatted(
            JsonValues.word(finding.rule().severity()),
            escaped(sources.relativePath(location.file())).replace(":", "%3A").replace(",", "%2C"),
            location.line(),
            sources.column(location),
            finding.rule().id(),
            escaped(finding.message() + "\n" + finding.fix()));
  }

  /** A name with a line break in it could otherwise issue workflow commands of its own. */
  private static String escaped(String text) {
    return text.replace("%", "%25")
        .replace("\r", "%0D")
        .replace("\n", "%0A")
        .replaceAll("\\p{Cntrl}", " ");
  }
}
