package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.findings.FindingFormat;
import dev.varve.app.cli.findings.FindingSources;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.json.JsonValues;
import dev.varve.contract.spi.LintFinding;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import dev.varve.lint.spi.FolderContract;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options of commands that check a pull request and print findings, as a picocli mixin. */
final class ReviewOptions {
  @Option(
      names = "--base",
      paramLabel = "GIT_REF",
      description = "The branch that this will be merged into. Its migrations may not change.")
  private @Nullable String base;

  @Option(
      names = "--body",
      paramLabel = "FILE",
      description = "The pull request's body (- is standard input).")
  private @Nullable String body;

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "text, json, github or sarif. Default: text.")
  private @Nullable FindingFormat format;

  /** The contract with the base branch and the pull request's body, where they were given. */
  FolderContract applyTo(FolderContract contract, CommandContext call) {
    FolderContract compared = base == null ? contract : contract.base(base);
    return body == null
        ? compared
        : compared.pullRequest(call.files().named(body).readAll(VarveLimits.MIB));
  }

  boolean hasBase() {
    return base != null;
  }

  /** The body's name in messages, if there is one. */
  Optional<String> bodyName(CommandContext call) {
    return Optional.ofNullable(body).map(file -> call.files().named(file).name());
  }

  FindingFormat format(CommandContext call) {
    FindingFormat chosen =
        format != null ? format : call.out().isJson() ? FindingFormat.JSON : FindingFormat.TEXT;
    if (call.out().isJson() && (chosen == FindingFormat.TEXT || chosen == FindingFormat.GITHUB)) {
      throw Errors.invalid(
          "print as " + JsonValues.word(chosen),
          "--json allows only JSON",
          "Leave one of the two out");
    }
    return chosen;
  }

  /** Prints the findings in the chosen format. The text format ends with {@code summary}. */
  void print(
      CommandContext call, List<LintFinding> findings, FindingSources sources, String summary) {
    FindingFormat chosen = format(call);
    chosen.print(findings, sources, call.out());
    if (chosen == FindingFormat.TEXT) {
      call.out().say(findings.isEmpty() ? TextStyle.GOOD : TextStyle.HEADING, summary);
    }
  }
}
