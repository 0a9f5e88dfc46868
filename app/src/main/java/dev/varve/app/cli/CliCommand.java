package dev.varve.app.cli;

/**
 * A command of the command line. The class carries picocli's {@code @Command}, with a description
 * and an example as the footer, and has its options as fields. A command reports an error by
 * throwing a {@code VarveException}.
 */
public interface CliCommand {
  ExitStatus run(CommandContext call);
}
