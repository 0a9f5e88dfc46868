package dev.varve.app.cli.service;

import dev.varve.app.cli.CliCommand;
import dev.varve.app.cli.CommandContext;
import dev.varve.app.cli.ExitStatus;
import dev.varve.app.cli.output.ResultPrinter;
import dev.varve.app.cli.output.TextStyle;
import dev.varve.app.input.files.TlsIdentity;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.CachingTokenVerifier;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceLog;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.ports.store.StoreUrl;
import dev.varve.spi.RecordVarve;
import java.util.List;
import java.util.Objects;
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
public final class ServeCommand implements CliCommand {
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
  public ExitStatus run(CommandContext call) {
    int rpcPort = Objects.requireNonNullElse(grpcPort, port == 0 ? 0 : 7411);
    List.of(port, rpcPort).forEach(ServerSettings::checkPort);
    TlsIdentity tls = listen.tls(call);
    Runnable startLog = log.prepare(call);
    CachingTokenVerifier verifier = issuer.verifier(call.settings());
    ServiceMetrics metrics = new ServiceMetrics();
    RecordVarve varve = call.localVarve("serve", metrics);
    // Closed from last to first: requests drain, the store closes, and only then may the JVM end.
    try (StopSignal stop = new StopSignal();
        call;
        VarveServer server =
            VarveServer.start(
                varve,
                new RequestAuthorizer(varve, verifier),
                metrics,
                new ServerSettings(listen.host(), tls, port, rpcPort))) {
      startLog.run();
      announce(call, server.httpUrl(), server.grpcUrl());
      server.startJobs();
      stop.await();
      server.drain();
      ServiceLog.note("Finishing the requests in flight.");
    }
    return ExitStatus.DONE;
  }

  private static void announce(CommandContext call, String url, String grpcUrl) {
    String store = StoreUrl.redact(call.settings().storeUrl());
    ResultPrinter out = call.out();
    out.result(
        new StartedServer(url, grpcUrl, store),
        TextStyle.GOOD,
        "Varve is listening on " + url + " and " + grpcUrl);
    out.say(TextStyle.PLAIN, "Store: " + store);
    out.say(TextStyle.PLAIN, "Console: " + url + "/");
    out.say(TextStyle.PLAIN, "To get a token and use it (with the same --home and --store):");
    out.say(TextStyle.PLAIN, "  TOKEN=$(./varve token issue)");
    out.say(TextStyle.PLAIN, "  curl -H \"Authorization: Bearer $TOKEN\" " + url + "/v1/tables");
    out.say(TextStyle.PLAIN, "  ./varve catalog list --server " + grpcUrl + " --token $TOKEN");
    out.flush();
  }

  /** Where the server listens, and the URL of its store without secrets. */
  private record StartedServer(String url, String grpcUrl, String store) {}
}
