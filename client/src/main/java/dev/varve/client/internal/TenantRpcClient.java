package dev.varve.client.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.client.spi.WireConversions;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import java.util.List;
import java.util.UUID;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Makes gRPC calls for one tenant, with its token and idempotency key. The choice of method ({@code
 * read}, {@code write} and so on) decides whether a call that gets no answer is retried.
 *
 * @param tenant empty for an administrator's calls
 * @param endUser the user for whom the calls claim to act; empty for none
 * @param noDeadline whether calls have no deadline
 */
record TenantRpcClient(
    ServiceConnection connection,
    String tenant,
    String endUser,
    @Nullable String idempotencyKey,
    boolean noDeadline) {

  TenantRpcClient(ServiceConnection connection, String tenant, String endUser) {
    this(connection, tenant, endUser, null, false);
  }

  TenantRpcClient withIdempotencyKey(String key) {
    return new TenantRpcClient(connection, tenant, endUser, key, noDeadline);
  }

  /** Removes the deadline, for a call whose duration grows with the data. */
  TenantRpcClient withoutDeadline() {
    return new TenantRpcClient(connection, tenant, endUser, idempotencyKey, true);
  }

  /** A call that changes nothing. */
  <Q extends Message, R> R read(MethodDescriptor<Q, R> method, Q request) {
    return readAll(method, request).get(0);
  }

  /** A call that changes nothing, and may look up the caller's idempotency key. */
  <Q extends Message, R> R readWithKey(MethodDescriptor<Q, R> method, Q request) {
    return call(method, request, RetriedCall.Effect.NONE, idempotencyKey).get(0);
  }

  /** A stream that changes nothing, and is short enough to hold. */
  <Q extends Message, R> List<R> readAll(MethodDescriptor<Q, R> method, Q request) {
    return call(method, request, RetriedCall.Effect.NONE, null);
  }

  /**
   * A write that the domain commits once for its idempotency key: the caller's, or else a new one.
   */
  <Q extends Message, R> R write(MethodDescriptor<Q, R> method, Q request) {
    String key = idempotencyKey != null ? idempotencyKey : UUID.randomUUID().toString();
    return call(method, request, RetriedCall.Effect.ONCE, key).get(0);
  }

  /** A write that needs no key, because repeating it changes nothing. */
  <Q extends Message, R> R writeRepeatable(MethodDescriptor<Q, R> method, Q request) {
    return call(method, request, RetriedCall.Effect.ONCE, idempotencyKey).get(0);
  }

  /** A write that is sent again only if it is known not to have happened. */
  <Q extends Message, R> R writeUnrepeatable(MethodDescriptor<Q, R> method, Q request) {
    return call(method, request, RetriedCall.Effect.EACH_TIME, idempotencyKey).get(0);
  }

  /** Hands over each message of a stream of any length as it comes, and returns the last. */
  <Q extends Message, R> R stream(
      MethodDescriptor<Q, R> method, Q request, RetriedCall.Effect effect, Consumer<R> each) {
    RequestValidator.check(request);
    return new RetriedCall<>(connection, method, request, effect, noDeadline)
        .streamingTo(each)
        .run(() -> headers(null))
        .get(0);
  }

  private <Q extends Message, R> List<R> call(
      MethodDescriptor<Q, R> method, Q request, RetriedCall.Effect effect, @Nullable String key) {
    RequestValidator.check(request);
    return new RetriedCall<>(connection, method, request, effect, noDeadline)
        .run(() -> headers(key));
  }

  private Metadata headers(@Nullable String key) {
    Metadata headers = new Metadata();
    String token = WireConversions.orEmpty(connection.tokens().apply(tenant)).strip();
    if (token.isEmpty() || !token.chars().allMatch(c -> c > ' ' && c <= '~')) {
      throw Errors.cannot(
          ErrorCode.UNAUTHENTICATED,
          "use the service " + connection.url(),
          token.isEmpty() ? "no token was given" : "the token has characters that no JWT has",
          "Get one with varve token issue, and give it as --token, as VARVE_TOKEN, or as token= in the URL");
    }
    headers.put(GrpcHeaders.AUTHORIZATION, "Bearer " + token);
    if (tenant.isEmpty()) {
      headers.put(GrpcHeaders.ADMIN, "true");
    } else {
      headers.put(GrpcHeaders.TENANT, tenant);
    }
    if (!endUser.isEmpty()) {
      headers.put(GrpcHeaders.ON_BEHALF_OF_BYTES, endUser.getBytes(UTF_8));
    }
    if (key != null) {
      headers.put(GrpcHeaders.IDEMPOTENCY_KEY_BYTES, key.getBytes(UTF_8));
    }
    return headers;
  }
}
