package dev.varve.app;

import dev.varve.app.cli.CommandRunner;
import dev.varve.app.cli.ProcessContext;
import java.util.Locale;

/** The {@code varve} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // No result depends on the machine's locale.
    Locale.setDefault(Locale.ROOT);
    System.exit(run(ProcessContext.ofProcess(), args));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(ProcessContext processContext, String... args) {
    return new CommandRunner(CommandRegistry.all(), processContext).run(args).status();
  }
}
