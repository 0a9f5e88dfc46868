package dev.varve.app.cli;

import dev.varve.app.output.Notices;
import dev.varve.app.output.Output;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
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
public final class Runner {
  private final CommandTree commands;
  private final Shell shell;
  private final GlobalOptions options = new GlobalOptions();
  private final Notices notices;

  public Runner(CommandTree commands, Shell shell) {
    this.commands = commands;
    this.shell = shell;
    this.notices = new Notices(shell.err(), shell.errIsTerminal(), shell.allowsColour());
  }

  public Exit run(String... args) {
    try {
      return dispatch(parse(args));
    } catch (ParameterException e) {
      return misuse(e, args);
    } catch (Output.PipeClosed e) {
      return Exit.PIPE_CLOSED;
    } catch (VarveException e) {
      return fail(e.getMessage(), e, Exit.of(e.code()));
    } catch (RuntimeException | VirtualMachineError | LinkageError e) {
      // Left uncaught, it would end the JVM with 1, which means "found something".
      String cause = StoreUrl.redact(e.toString());
      return fail(
          "Cannot finish: " + cause + ". Run it again with --debug for details.", e, Exit.FAILED);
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
        .registerConverter(Duration.class, Durations::parse)
        .parseArgs(args)
        .asCommandLineList();
  }

  private Exit dispatch(List<CommandLine> path) {
    CommandLine command = path.get(path.size() - 1);
    boolean colour = shell.outIsTerminal() && shell.allowsColour();
    try (Output out = new Output(shell.out(), options.json, colour)) {
      if (options.version) {
        String version = Runner.class.getPackage().getImplementationVersion();
        out.raw("varve " + Objects.requireNonNullElse(version, "(not packaged)"));
        return Exit.DONE;
      }
      if (options.help) {
        out.raw(command.getUsageMessage(colour ? Ansi.ON : Ansi.OFF).stripTrailing());
        return Exit.DONE;
      }
      if (!(command.getCommand() instanceof Action action)) {
        command.getUsageMessage(Ansi.OFF).lines().forEach(notices::note);
        return Exit.REFUSED;
      }
      if (!options.debug) {
        // Libraries log what they then throw, with stack traces.
        Logger.getLogger("").setLevel(Level.OFF);
      }
      try (Invocation call = new Invocation(shell, options, out, notices)) {
        return action.run(call);
      }
    }
  }

  private Exit misuse(ParameterException e, String[] args) {
    Misuse misuse = Misuse.of(e, args, commands);
    notices.error(StoreUrl.redact(misuse.problem()));
    if (!misuse.meant().isEmpty()) {
      notices.note("Did you mean " + String.join(" or ", misuse.meant()) + "?");
    }
    notices.note("See " + e.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return Exit.REFUSED;
  }

  private Exit fail(String message, Throwable failure, Exit exit) {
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
