package dev.varve.lint.spi;

import dev.varve.contract.spi.LintReport;
import dev.varve.migrations.spi.MigrationFile;
import java.util.function.Consumer;
import java.util.function.Function;

/** Is told what a user should know while a project is read and run. */
public interface LintListener {
  /** Something is not checked, or may not be what the user meant. */
  void warn(String message);

  void note(String message);

  /** Calls {@code run}, which reports each of {@code total} migrations as it finishes. */
  default LintReport withProgress(int total, Function<Consumer<MigrationFile>, LintReport> run) {
    return run.apply(done -> {});
  }
}
