package dev.varve.app.cli;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.NameSuggestions;
import java.util.List;
import java.util.stream.Stream;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.UnmatchedArgumentException;

/**
 * Turns a picocli parse failure into an error message, with suggestions for what was meant. An
 * unknown flag is reported without its value, which may be a token.
 */
record UsageError(String problem, List<String> suggestions) {
  static UsageError of(ParameterException failure, String[] args, CommandTree commands) {
    CommandSpec command = failure.getCommandLine().getCommandSpec();
    if (failure.getCause() instanceof VarveException own) {
      return new UsageError(own.getMessage(), List.of());
    }
    if (failure instanceof UnmatchedArgumentException unmatched
        && !command.subcommands().isEmpty()
        && !unmatched.getUnmatched().get(0).startsWith("-")) {
      String word = unmatched.getUnmatched().get(0);
      return new UsageError(
          "Cannot run "
              + command.qualifiedName()
              + ": it has no command "
              + Errors.quote(word)
              + ".",
          commandsLike(word, command, commands));
    }
    // A misspelt flag explains a missing one, which is all that picocli would report.
    return Stream.of(args)
        .takeWhile(arg -> !arg.equals("--"))
        .map(arg -> arg.replaceFirst("(?s)=.*", ""))
        .filter(arg -> arg.matches("--?\\p{Alpha}[\\w-]*") && command.findOption(arg) == null)
        .findFirst()
        .map(flag -> unknownFlag(flag, command))
        .orElseGet(
            () ->
                new UsageError(
                    String.valueOf(failure.getMessage()).replaceFirst("^Error: ", ""), List.of()));
  }

  private static UsageError unknownFlag(String flag, CommandSpec command) {
    return new UsageError(
        "Cannot run " + command.qualifiedName() + ": it has no option " + flag + ".",
        NameSuggestions.nearest(flag.replaceFirst("^-+", "--"), command.optionsMap().keySet())
            .stream()
            .toList());
  }

  /**
   * Suggests the most similar subcommand of {@code parent}, or else commands in other groups that
   * have this name.
   */
  private static List<String> commandsLike(String word, CommandSpec parent, CommandTree commands) {
    if (word.equals("help") || word.equals("version")) {
      return List.of("--" + word);
    }
    List<String> elsewhere =
        commands.paths().stream()
            .filter(path -> path.get(path.size() - 1).equals(word))
            .map(path -> "varve " + String.join(" ", path))
            .limit(3)
            .toList();
    return NameSuggestions.nearest(word, parent.subcommands().keySet())
        .map(List::of)
        .orElse(elsewhere);
  }
}
