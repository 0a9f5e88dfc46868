package dev.varve.app.cli;

import dev.varve.app.cli.output.NoticePrinter;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.OptionSpelling;
import dev.varve.ports.store.StoreUrl;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.logging.Level;
import java.util.logging.Logger;
import picocli.CommandLine;
import picocli.CommandLine.Help.Ansi;
import picocli.CommandLine.ParameterException;

/** Parses the arguments, runs the command, and turns any failure into a message and a status. */
public final class CommandRunner {
  private final CommandTree commands;
  private final ProcessContext processContext;
  private final GlobalOptions options = new GlobalOptions();
  private final NoticePrinter notices;

  public CommandRunner(CommandTree commands, ProcessContext processContext) {
    this.commands = commands;
    this.processContext = processContext;
    this.notices =
        new NoticePrinter(
            processContext.err(), processContext.errIsTerminal(), processContext.allowsColour());
  }

  public ExitStatus run(String... args) {
    try {
      return dispatch(parse(args));
    } catch (ParameterException e) {
      return reportUsageError(e, args);
    } catch (ResultPrinter.PipeClosedException e) {
      return ExitStatus.PIPE_CLOSED;
    } catch (VarveException e) {
      return fail(OptionSpelling.COMMAND_LINE.messageOf(e), e, ExitStatus.of(e.code()));
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      // Left uncaught, it would end the JVM with 1, which means "found something".
      String cause = StoreUrl.redact(e.toString());
      return fail(
          "Cannot finish: " + cause + ". Run it again with --debug for details.",
          e,
          ExitStatus.FAILED);
    }
  }

  private List<CommandLine> parse(String[] args) {
    for (String arg : args) {
      if (arg.indexOf('\uFFFD') >= 0 && !"UTF-8".equals(System.getProperty("sun.jnu.encoding"))) {
        throw Errors.invalid(
            "read the argument " + Errors.quote(arg),
            "the locale's encoding cannot hold it",
            "Set LC_ALL=C.UTF-8");
      }
    }
    return commands
        .parserFor(options, args)
        // A key may start with "@".
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .registerConverter(Duration.class, DurationArguments::parse)
        .parseArgs(args)
        .asCommandLineList();
  }

  private ExitStatus dispatch(List<CommandLine> path) {
    CommandLine command = path.get(path.size() - 1);
    boolean colour = processContext.outIsTerminal() && processContext.allowsColour();
    try (ResultPrinter out = new ResultPrinter(processContext.out(), options.json, colour)) {
      if (options.version) {
        String version = CommandRunner.class.getPackage().getImplementationVersion();
        out.raw("varve " + Objects.requireNonNullElse(version, "(not packaged)"));
        return ExitStatus.DONE;
      }
      if (options.help) {
        out.raw(command.getUsageMessage(colour ? Ansi.ON : Ansi.OFF).stripTrailing());
        return ExitStatus.DONE;
      }
      if (!(command.getCommand() instanceof CliCommand cliCommand)) {
        command.getUsageMessage(Ansi.OFF).lines().forEach(notices::note);
        return ExitStatus.REFUSED;
      }
      if (!options.debug) {
        // Libraries log what they then throw, with stack traces.
        Logger.getLogger("").setLevel(Level.OFF);
      }
      try (CommandContext call = new CommandContext(processContext, options, out, notices)) {
        return cliCommand.run(call);
      }
    }
  }

  private ExitStatus reportUsageError(ParameterException e, String[] args) {
    UsageError error = UsageError.of(e, args, commands);
    notices.error(StoreUrl.redact(error.problem()));
    if (!error.suggestions().isEmpty()) {
      notices.note("Did you mean " + String.join(" or ", error.suggestions()) + "?");
    }
    notices.note("See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return ExitStatus.REFUSED;
  }

  private ExitStatus fail(String message, Throwable failure, ExitStatus exit) {
    notices.error(message);
    if (options.debug) {
      StringWriter trace = new StringWriter();
      failure.printStackTrace(new PrintWriter(trace));
      trace
          .toString()
          .lines()
          .forEach(line -> notices.note(StoreUrl.redact(line.replace("\t", "  "))));
    }
    return exit;
  }
}
