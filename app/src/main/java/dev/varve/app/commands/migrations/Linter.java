package dev.varve.app.commands.migrations;

import dev.varve.app.cli.Invocation;
import dev.varve.app.files.Spelling;
import dev.varve.app.output.Phrases;
import dev.varve.app.output.Progress;
import dev.varve.app.sources.ScratchOptions;
import dev.varve.contract.internal.Lint;
import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.Rules;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Replay;
import dev.varve.ports.internal.sql.Dialect;
import dev.varve.ports.internal.sql.SqlFailure;
import java.util.List;
import picocli.CommandLine.Mixin;

/**
 * Lints a project's migrations in a scratch database. Also a picocli mixin, for the options that
 * choose that database.
 */
final class Linter {
  @Mixin private ScratchOptions scratch = new ScratchOptions();

  /** The project on the engine that the options choose. */
  Project onEngine(Project project) {
    Contract contract = project.contract();
    if (scratch.dialect() == Dialect.POSTGRESQL) {
      return new Project(
          project.folder(),
          contract.on(Platform.POSTGRESQL),
          project.lock(),
          project.base(),
          project.body());
    } else if (contract.engine() == Platform.POSTGRESQL) {
      throw Errors.invalid(
          "run the migrations",
          "varve.toml says that they are PostgreSQL",
          "Pass --dev-url with a throwaway server");
    }
    return project;
  }

  /**
   * Runs the named lint rules and groups or, if none is named, all that the project has enabled.
   */
  Report run(Invocation call, Project read, List<String> rules) {
    for (String id : rules) {
      if (!Rules.ids().contains(id)) {
        throw Errors.invalid(
            "use --rules " + Errors.quote(id),
            "it is no rule or group",
            Spelling.remedy(id, Rules.ids()));
      }
    }
    Project project = onEngine(read);
    Report report;
    try (Progress progress = call.notices().progress("Checking", "migrations")) {
      progress.total(project.migrations().size());
      report =
          Lint.run(
              project,
              new Rules(rules, project.contract()),
              scratch::open,
              done -> progress.advance(1));
    } catch (SqlFailure failure) {
      throw Errors.cannot(
          Replay.code(failure),
          "check the migrations",
          failure.getMessage(),
          "Check --dev-url, or raise --max-time or --max-memory");
    }
    int unchecked = project.migrations().size() - report.ran() - 1;
    if (unchecked > 0) {
      call.notices()
          .warn(
              Phrases.count(unchecked, "migration was", "migrations were")
                  + " not checked, since "
                  + project.migrations().get(report.ran()).name()
                  + " does not run.");
    }
    return report;
  }
}
