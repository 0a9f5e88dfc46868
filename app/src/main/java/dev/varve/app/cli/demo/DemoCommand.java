package dev.varve.app.cli.demo;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.cli.service.StopSignal;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.Caller;
import dev.varve.app.server.auth.LocalTokenIssuer;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceLog;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.ports.Signer;
import dev.varve.spi.RecordVarve;
import dev.varve.spi.VarveOpener;
import java.security.SecureRandom;
import java.time.Clock;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/**
 * {@code varve demo}: serves an in-memory store of generated data, and prints a link to its
 * console.
 */
@Command(
    description = "Serve a throwaway store of generated data, and print a link to its console.",
    footer = "varve demo --port 8080")
public final class DemoCommand implements CliCommand {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port, on 127.0.0.1. Default: a free one.")
  private int port;

  @Override
  public ExitStatus run(CommandContext call) {
    ServerSettings.checkPort(port);
    ServiceMetrics metrics = new ServiceMetrics();
    DemoClock clock = new DemoClock();
    LocalTokenIssuer tokens = LocalTokenIssuer.throwaway(Clock.systemUTC());
    try (StopSignal stop = new StopSignal();
        RecordVarve varve =
            VarveOpener.embedded(clock, metrics, Signer.seeded(new SecureRandom().nextLong()))
                .open("memory:")) {
      new DemoScenario(varve, clock).populate();
      try (VarveServer server =
          VarveServer.start(
              varve,
              new RequestAuthorizer(varve, tokens::verify),
              metrics,
              ServerSettings.loopback(port, null))) {
        ServiceLog.enable(call.processContext().err(), false, false, call.debug());
        announce(
            call.out(), server.httpUrl(), token(tokens, DemoScenario.TENANT), token(tokens, null));
        stop.await();
      }
    }
    return ExitStatus.DONE;
  }

  private static String token(LocalTokenIssuer tokens, @Nullable String tenant) {
    return tokens.issue(new Caller(tenant, "demo", Scope.all(tenant == null)), Duration.ofDays(7));
  }

  private static void announce(ResultPrinter out, String url, String token, String adminToken) {
    String link = url + "/#token=" + token + "&token=" + adminToken;
    out.result(
        new StartedDemo(url, link, token, adminToken),
        TextStyle.GOOD,
        "The demo is running. This link signs you in, as the tenant "
            + DemoScenario.TENANT
            + " and as an admin:");
    out.say(TextStyle.PLAIN, "");
    out.say(TextStyle.PLAIN, link);
    out.say(TextStyle.PLAIN, "");
    out.say(TextStyle.PLAIN, "Its data is generated and kept in memory. Ctrl-C ends it.");
    out.flush();
  }

  /** Where the demo listens, with a link and tokens to sign in. */
  private record StartedDemo(String url, String link, String token, String adminToken) {}
}
