package dev.varve.app.commands.service;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Tokens;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.http.HttpService;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.error.internal.Errors;
import dev.varve.ports.store.StoreUrl;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Clock;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** {@code varve serve}. */
@Command(
    description = "Serve the store over HTTP until SIGTERM or Ctrl-C.",
    footer = "varve serve --port 7410")
public final class Serve implements Action {
  @Option(
      names = "--host",
      paramLabel = "HOST",
      description = "The address to listen on. Default: 127.0.0.1.")
  private String host = "127.0.0.1";

  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port; 0 takes a free one. Default: 7410.")
  private int port = 7410;

  @Override
  public Exit run(Invocation call) {
    if (port < 0 || port > 65_535) {
      throw Errors.invalid("listen on port " + port, "there is no such port", "Give 0 to 65535");
    }
    if (!address().isLoopbackAddress()) {
      call.notices().warn(host + " is not loopback, and tokens and rows travel unencrypted.");
    }
    Varve varve = call.localVarve("serve");
    Gate gate = new Gate(varve, Tokens.in(call.settings().home(), Clock.systemUTC())::verify);
    // Closed from last to first: requests drain, the store closes, and only then may the JVM end.
    try (StopSignal stop = new StopSignal();
        call;
        HttpService http = HttpService.start(varve, gate, host, port)) {
      Logs.show(call.debug());
      announce(call, http.url());
      stop.await();
      call.notices().note("Finishing the requests in flight.");
    }
    return Exit.DONE;
  }

  private InetAddress address() {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw Errors.invalid(
          "listen on " + Errors.quote(host), "no address has that name", "Correct --host");
    }
  }

  private static void announce(Invocation call, String url) {
    String store = StoreUrl.redact(call.settings().storeUrl());
    Output out = call.out();
    out.result(
        Shape.of("url", url).with("store", store), Style.GOOD, "Varve is listening on " + url);
    out.say(Style.PLAIN, "Store: " + store);
    out.say(Style.PLAIN, "To get a token and use it (with the same --home and --store):");
    out.say(Style.PLAIN, "  TOKEN=$(./varve token issue)");
    out.say(Style.PLAIN, "  curl -H \"Authorization: Bearer $TOKEN\" " + url + "/v1/tables");
    out.flush();
  }
}
