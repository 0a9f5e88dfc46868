package dev.varve.app.findings;

import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import java.util.List;

/** The output formats for lint findings. */
public enum Format {
  TEXT,
  JSON,
  GITHUB,
  SARIF;

  public void print(List<Finding> findings, Sources sources, Output out) {
    switch (this) {
      case TEXT -> findings.forEach(finding -> Carets.print(finding, sources, out));
      case JSON -> findings.forEach(finding -> out.json(shape(finding, sources)));
      case GITHUB -> findings.forEach(finding -> out.raw(annotation(finding, sources)));
      case SARIF -> out.json(Sarif.log(findings, sources));
    }
  }

  /**
   * A finding as JSON. {@code file} is the name in the lock file, and {@code path} is the path to
   * use in a shell.
   */
  public static Shape shape(Finding finding, Sources sources) {
    return Shape.of("rule", finding.rule().id())
        .with("severity", finding.rule().severity())
        .with("file", finding.place().file())
        .with("line", finding.place().line())
        .with("table", finding.table())
        .with("message", finding.message())
        .with("fix", finding.fix())
        .with("group", finding.rule().group())
        .with("path", sources.path(finding.place().file()))
        .with("column", sources.column(finding.place()));
  }

  private static String annotation(Finding finding, Sources sources) {
    Place place = finding.place();
    return "::%s file=%s,line=%s,col=%s,title=%s::%s"
        .formatted(
            Shape.word(finding.rule().severity()),
            escaped(sources.relativePath(place.file())).replace(":", "%3A").replace(",", "%2C"),
            place.line(),
            sources.column(place),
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
