package dev.varve.app.cli.migrations;

import dev.varve.app.cli.output.NoticePrinter;
import dev.varve.app.cli.output.ProgressMeter;
import dev.varve.contract.spi.LintReport;
import dev.varve.lint.spi.LintListener;
import dev.varve.migrations.spi.MigrationFile;
import java.util.function.Consumer;
import java.util.function.Function;

/** Shows lint's warnings, notes and progress on the terminal. */
public record NoticeListener(NoticePrinter notices) implements LintListener {
  @Override
  public void warn(String message) {
    notices.warn(message);
  }

  @Override
  public void note(String message) {
    notices.note(message);
  }

  @Override
  public LintReport withProgress(int total, Function<Consumer<MigrationFile>, LintReport> run) {
    try (ProgressMeter progress = notices.progress("Checking", "migrations")) {
      progress.total(total);
      return run.apply(done -> progress.advance(1));
    }
  }
}
