package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Invocation;
import dev.varve.app.findings.Format;
import dev.varve.app.findings.Sources;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Style;
import dev.varve.app.projects.Git;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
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
  private @Nullable Format format;

  Project read(Invocation call, FolderArgument folder) {
    return folder
        .read(call)
        .against(
            base == null ? null : Git.base(folder.path(), base, call.files()),
            body == null ? "" : call.files().named(body).readAll(Limits.MIB));
  }

  /** The body's name in messages, if there is one. */
  Optional<String> bodyName(Invocation call) {
    return Optional.ofNullable(body).map(file -> call.files().named(file).name());
  }

  /** Prints the findings in the chosen format. The text format ends with {@code summary}. */
  void print(Invocation call, List<Finding> findings, Sources sources, String summary) {
    Format chosen = format != null ? format : call.out().isJson() ? Format.JSON : Format.TEXT;
    if (call.out().isJson() && (chosen == Format.TEXT || chosen == Format.GITHUB)) {
      throw Errors.invalid(
          "print as " + Shape.word(chosen), "--json allows only JSON", "Leave one of the two out");
    }
    chosen.print(findings, sources, call.out());
    if (chosen == Format.TEXT) {
      call.out().say(findings.isEmpty() ? Style.GOOD : Style.HEADING, summary);
    }
  }
}
