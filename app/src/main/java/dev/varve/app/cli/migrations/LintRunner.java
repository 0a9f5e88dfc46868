package dev.varve.app.cli.migrations;

import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.output.HumanFormat;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.app.input.files.SpellingHints;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.error.spi.Errors;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlDatabaseException;
import java.util.List;
import java.util.function.Supplier;
import picocli.CommandLine.Mixin;

/**
 * Lints a project's migrations in a scratch database. Also a picocli mixin, for the options that
 * choose that database.
 */
final class LintRunner {
  @Mixin private ScratchOptions scratch = new ScratchOptions();

  /** The project on the engine that the options choose. */
  MigrationProject onEngine(MigrationProject project) {
    return scratch.onEngine(project);
  }

  /**
   * Runs the named lint rules and groups or, if none is named, all that the project has enabled.
   */
  LintReport run(CommandContext call, MigrationProject read, List<String> rules) {
    for (String id : rules) {
      if (!MigrationChecks.ruleIds().contains(id)) {
        throw Errors.invalid(
            "use --rules " + Errors.quote(id),
            "it is no rule or group",
            SpellingHints.remedy(id, MigrationChecks.ruleIds()));
      }
    }
    MigrationProject project = onEngine(read);
    Supplier<SqlDatabase> scratches = scratch.announce(call, project);
    LintReport report;
    try (ProgressMeter progress = call.notices().progress("Checking", "migrations")) {
      progress.total(project.migrations().size());
      report = MigrationChecks.lint(project, rules, scratches, done -> progress.advance(1));
    } catch (SqlDatabaseException failure) {
      throw Errors.cannot(
          Errors.codeOf(failure),
          "check the migrations",
          failure.getMessage(),
          "Check --dev-url, or raise --max-time or --max-memory");
    }
    int unchecked = project.migrations().size() - report.ran() - 1;
    if (unchecked > 0) {
      call.notices()
          .warn(
              HumanFormat.count(unchecked, "migration was", "migrations were")
                  + " not checked, since "
                  + project.migrations().get(report.ran()).name()
                  + " does not run.");
    }
    return report;
  }
}
