package dev.varve.client.internal;

import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import io.grpc.Grpc;
import io.grpc.ManagedChannel;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** The gRPC channel to one Varve service, which all tenants and threads share. */
record ServiceConnection(
    ServiceUrl url,
    ManagedChannel channel,
    Function<String, String> tokens,
    FetchedSchemas schemas) {
  /** A page of small values takes several times the bytes that it does in the store. */
  private static final int REPLY_BYTES = 256 * VarveLimits.MIB;

  private static final int KEEP_ALIVE_SECONDS = 30;

  ServiceConnection(ServiceUrl url, Function<String, String> tokens) {
    this(url, open(url), tokens, new FetchedSchemas());
  }

  private static ManagedChannel open(ServiceUrl url) {
    try {
      return Grpc.newChannelBuilderForAddress(url.host(), url.port(), url.credentials())
          .defaultLoadBalancingPolicy("round_robin")
          .disableServiceConfigLookUp()
          .maxInboundMessageSize(REPLY_BYTES)
          // A call with no deadline still ends when its server vanishes.
          .keepAliveTime(KEEP_ALIVE_SECONDS, TimeUnit.SECONDS)
          .userAgent("varve-client")
          .build();
    } catch (IllegalArgumentException unusable) {
      throw Errors.invalid(
          "use the URL " + url, String.valueOf(unusable.getMessage()), "Correct it");
    }
  }

  /** Closes the channel, after waiting up to the URL's timeout for calls in flight. */
  void close() {
    try {
      channel.shutdown().awaitTermination(url.timeout().toSeconds(), TimeUnit.SECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } finally {
      channel.shutdownNow();
    }
  }
}
