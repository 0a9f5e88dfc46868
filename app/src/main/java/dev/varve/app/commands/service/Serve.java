package dev.varve.app.commands.service;

import dev.varve.Varve;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Verifier;
import dev.varve.app.cli.Action;
import dev.varve.app.cli.Exit;
import dev.varve.app.cli.Invocation;
import dev.varve.app.grpc.GrpcService;
import dev.varve.app.http.HttpService;
import dev.varve.app.json.Shape;
import dev.varve.app.output.Output;
import dev.varve.app.output.Style;
import dev.varve.app.serving.Logs;
import dev.varve.app.serving.Metrics;
import dev.varve.app.serving.Serving;
import dev.varve.app.serving.Tls;
import dev.varve.ports.store.StoreUrl;
import java.util.List;
import java.util.Objects;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code varve serve}: serves the store over HTTP and gRPC, until stopped. */
@Command(
    description = "Serve the store over HTTP and gRPC until SIGTERM or Ctrl-C.",
    footer = {
      "varve serve --port 7410",
      "varve serve --host 0.0.0.0 --tls-cert chain.pem --tls-key key.pem --log-format json"
    })
public final class Serve implements Action {
  @Option(
      names = "--port",
      paramLabel = "PORT",
      description = "The HTTP port; 0 takes a free one. Default: 7410.")
  private int port = 7410;

  @Option(
      names = "--grpc-port",
      paramLabel = "PORT",
      description =
          "The gRPC port; 0 takes a free one. Default: 7411, or a free one with --port 0.")
  private @Nullable Integer grpcPort;

  @Mixin private ListenOptions listen = new ListenOptions();
  @Mixin private IssuerOptions issuer = new IssuerOptions();
  @Mixin private LogOptions log = new LogOptions();

  @Override
  public Exit run(Invocation call) {
    int rpcPort = Objects.requireNonNullElse(grpcPort, port == 0 ? 0 : 7411);
    List.of(port, rpcPort).forEach(Serving::checkPort);
    Tls tls = listen.tls(call);
    Runnable startLog = log.prepare(call);
    Verifier verifier = issuer.verifier(call.settings());
    Metrics metrics = new Metrics();
    Varve varve = call.localVarve("serve", metrics);
    // Closed from last to first: requests drain, the store closes, and only then may the JVM end.
    try (StopSignal stop = new StopSignal();
        call;
        Jobs jobs = new Jobs(varve, Logger.getLogger(Jobs.class.getName())::warning);
        Serving serving =
            Serving.of(varve, new Gate(varve, verifier), metrics, listen.host(), tls);
        GrpcService grpc = GrpcService.start(serving, rpcPort);
        HttpService http = HttpService.start(serving, port)) {
      startLog.run();
      announce(call, http.url(), grpc.url());
      jobs.start();
      stop.await();
      grpc.drain();
      Logs.note("Finishing the requests in flight.");
    }
    return Exit.DONE;
  }

  private static void announce(Invocation call, String url, String grpcUrl) {
    String store = StoreUrl.redact(call.settings().storeUrl());
    Output out = call.out();
    out.result(
        Shape.of("url", url).with("grpc_url", grpcUrl).with("store", store),
        Style.GOOD,
        "Varve is listening on " + url + " and " + grpcUrl);
    out.say(Style.PLAIN, "Store: " + store);
    out.say(Style.PLAIN, "Console: " + url + "/");
    out.say(Style.PLAIN, "To get a token and use it (with the same --home and --store):");
    out.say(Style.PLAIN, "  TOKEN=$(./varve token issue)");
    out.say(Style.PLAIN, "  curl -H \"Authorization: Bearer $TOKEN\" " + url + "/v1/tables");
    out.say(Style.PLAIN, "  ./varve catalog list --server " + grpcUrl + " --token $TOKEN");
    out.flush();
  }
}
