package dev.varve.app.testing;

import dev.varve.Varve;
import dev.varve.app.server.VarveServer;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.VerifiedToken;
import dev.varve.app.server.operations.ServerSettings;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.spi.RecordVarve;
import java.util.function.Function;

/** Starts servers in this process, on free loopback ports and with metrics of their own. */
public final class TestServers {
  private TestServers() {}

  public static VarveServer http(Varve varve, RequestAuthorizer authorizer) {
    return VarveServer.start(
        varve, authorizer, new ServiceMetrics(), ServerSettings.loopback(0, null));
  }

  public static VarveServer grpc(Varve varve, RequestAuthorizer authorizer) {
    return VarveServer.start(
        varve, authorizer, new ServiceMetrics(), ServerSettings.loopback(null, 0));
  }

  /** An authorizer for a store that the test opened through the public API. */
  public static RequestAuthorizer authorizer(
      Varve varve, Function<String, VerifiedToken> verifier) {
    return new RequestAuthorizer((RecordVarve) varve, verifier);
  }
}
