package dev.varve.app.commands.demo;

import dev.varve.Varve;
import dev.varve.app.access.Caller;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.app.access.Tokens;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.commands.service.StopSignal;
import dev.varve.app.http.HttpService;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.app.serving.Logs;
import dev.varve.app.serving.Metrics;
import dev.varve.app.serving.Serving;
import dev.varve.ports.Signer;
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
public final class Demo implements Action {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port, on 127.0.0.1. Default: a free one.")
  private int port;

  @Override
  public Exit run(Invocation call) {
    Serving.checkPort(port);
    Metrics metrics = new Metrics();
    Past past = new Past();
    Tokens tokens = Tokens.throwaway(Clock.systemUTC());
    try (StopSignal stop = new StopSignal();
        Varve varve =
            Varve.builder()
                .time(past)
                .observer(metrics)
                .signer(Signer.seeded(new SecureRandom().nextLong()))
                .open("memory:")) {
      new Story(varve, past).tell();
      try (Serving serving =
              Serving.of(varve, new Gate(varve, tokens::verify), metrics, "127.0.0.1", null);
          HttpService http = HttpService.start(serving, port)) {
        Logs.show(call.shell().err(), false, false, call.debug());
        announce(call.out(), http.url(), token(tokens, Story.TENANT), token(tokens, null));
        stop.await();
      }
    }
    return Exit.DONE;
  }

  private static String token(Tokens tokens, @Nullable String tenant) {
    return tokens.issue(new Caller(tenant, "demo", Scope.all(tenant == null)), Duration.ofDays(7));
  }

  private static void announce(Output out, String url, String token, String adminToken) {
    String link = url + "/#token=" + token + "&token=" + adminToken;
    out.result(
        Shape.of("url", url)
            .with("link", link)
            .with("token", token)
            .with("admin_token", adminToken),
        Style.GOOD,
        "The demo is running. This link signs you in, as the tenant "
            + Story.TENANT
            + " and as an admin:");
    out.say(Style.PLAIN, "");
    out.say(Style.PLAIN, link);
    out.say(Style.PLAIN, "");
    out.say(Style.PLAIN, "Its data is generated and kept in memory. Ctrl-C ends it.");
    out.flush();
  }
}
