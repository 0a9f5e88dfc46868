package dev.varve.app.cli.service;

import dev.varve.app.cli.CliSettings;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.server.operations.ServiceLog;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The logging options of a command that runs a server, as a picocli mixin. */
public final class LogOptions {
  @Option(
      names = "--log-format",
      paramLabel = "text|json",
      description = "The form of log lines. Default: log.format, or text.")
  private @Nullable String format;

  @Option(
      names = "--log-requests",
      description = "Log every request, and not only those that fail. Default: log.requests.")
  private boolean requests;

  /** Checks the options now, and returns what turns the log on. */
  public Runnable prepare(CommandContext call) {
    CliSettings settings = call.settings();
    boolean json = settings.choice("log.format", format, "text", "json").equals("json");
    boolean all =
        settings.choice("log.requests", requests ? "true" : null, "false", "true").equals("true");
    return () -> ServiceLog.enable(call.processContext().err(), json, all, call.debug());
  }
}
