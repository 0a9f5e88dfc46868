package dev.varve.app;

import dev.varve.app.cli.Runner;
import dev.varve.app.cli.Shell;
import java.util.Locale;

/** The {@code varve} command. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    // No result depends on the machine's locale.
    Locale.setDefault(Locale.ROOT);
    System.exit(run(Shell.ofProcess(), args));
  }

  /** Runs one command, and returns its exit status. */
  public static int run(Shell shell, String... args) {
    return new Runner(Commands.all(), shell).run(args).status();
  }
}
