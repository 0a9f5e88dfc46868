package dev.varve.client.internal;

import dev.varve.Varve;
import dev.varve.records.spi.ValueConverters;
import dev.varve.spi.Connector;
import dev.varve.spi.RecordVarve;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Opens a remote {@link Varve} for {@code grpc://} and {@code grpcs://} URLs. */
public final class GrpcConnector implements Connector {
  @Override
  public RecordVarve connect(
      String url, @Nullable Function<String, String> tokens, ValueConverters converters) {
    ServiceUrl service = ServiceUrl.parse(url);
    String fallback =
        Stream.of(service.token(), System.getenv("VARVE_TOKEN"))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse("");
    ServiceConnection connection =
        new ServiceConnection(service, tokens != null ? tokens : tenant -> fallback);
    try {
      RecordVarve varve = new RemoteVarve(connection, converters, "");
      varve.ping();
      return varve;
    } catch (RuntimeException unreachable) {
      connection.close();
      throw unreachable;
    }
  }
}
