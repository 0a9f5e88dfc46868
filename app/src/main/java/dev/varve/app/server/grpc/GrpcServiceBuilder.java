package dev.varve.app.server.grpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.protobuf.Message;
import dev.varve.Varve;
import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.auth.Scope;
import dev.varve.app.server.operations.RequestTrace;
import dev.varve.app.server.operations.ServiceMetrics;
import dev.varve.client.spi.GrpcHeaders;
import dev.varve.error.ErrorCode;
import dev.varve.error.spi.Errors;
import dev.varve.ledger.Ledger;
import dev.varve.spi.RecordTenant;
import io.grpc.Metadata;
import io.grpc.MethodDescriptor;
import io.grpc.ServerMethodDefinition;
import io.grpc.ServerServiceDefinition;
import io.grpc.ServiceDescriptor;
import io.micronaut.context.annotation.Prototype;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Builds a gRPC service from its handlers. Each handler is registered with the scope that it needs,
 * or explicitly as needing no token, so authorization cannot be forgotten.
 */
@Prototype
final class GrpcServiceBuilder {
  private final RequestAuthorizer requestAuthorizer;
  private final ServiceMetrics metrics;
  private final Map<String, ServerMethodDefinition<?, ?>> methods = new HashMap<>();

  GrpcServiceBuilder(RequestAuthorizer requestAuthorizer, ServiceMetrics metrics) {
    this.requestAuthorizer = requestAuthorizer;
    this.metrics = metrics;
  }

  /** A call on the token's tenant, which carries the caller's idempotency key if there is one. */
  <Q extends Message, R> GrpcServiceBuilder unary(
      MethodDescriptor<Q, R> method, Scope scope, BiFunction<RecordTenant, Q, R> answer) {
    return add(method, authorizer -> authorizer.tenant(scope), one(answer));
  }

  /** The same, where some requests need {@code more} scopes. */
  <Q extends Message, R> GrpcServiceBuilder unary(
      MethodDescriptor<Q, R> method,
      Scope scope,
      Function<Q, List<Scope>> more,
      BiFunction<RecordTenant, Q, R> answer) {
    return add(
        method,
        authorizer -> Map.entry(authorizer, authorizer.tenant(scope)),
        one(
            (admitted, request) -> {
              more.apply(request).forEach(admitted.getKey()::tenant);
              return answer.apply(admitted.getValue(), request);
            }));
  }

  /** A stream from the token's tenant. The iterator is advanced only as the caller reads. */
  <Q extends Message, R> GrpcServiceBuilder stream(
      MethodDescriptor<Q, R> method, Scope scope, BiFunction<RecordTenant, Q, Iterator<R>> answer) {
    return add(method, authorizer -> authorizer.tenant(scope), answer);
  }

  /** The same, for a token that has all these scopes. */
  <Q extends Message, R> GrpcServiceBuilder stream(
      MethodDescriptor<Q, R> method,
      List<Scope> scopes,
      BiFunction<RecordTenant, Q, Iterator<R>> answer) {
    return add(
        method,
        authorizer -> authorizer.tenant(scopes.get(0), scopes.toArray(Scope[]::new)),
        answer);
  }

  /** An administrator's call on the whole store. */
  <Q extends Message, R> GrpcServiceBuilder admin(
      MethodDescriptor<Q, R> method, Scope scope, BiFunction<Varve, Q, R> answer) {
    return add(method, authorizer -> authorizer.admin(scope), one(answer));
  }

  /** A call on the tenant's ledger, or on the administrators' if the caller asks for that. */
  <Q extends Message, R> GrpcServiceBuilder ledger(
      MethodDescriptor<Q, R> method,
      Scope scope,
      Scope adminScope,
      BiFunction<Ledger, Q, R> answer) {
    return add(
        method,
        authorizer ->
            authorizer.headers.containsKey(GrpcHeaders.ADMIN)
                ? authorizer.admin(adminScope).adminLedger()
                : authorizer.tenant(scope).ledger(),
        one(answer));
  }

  /** A call that needs no token. */
  <Q extends Message, R> GrpcServiceBuilder unauthenticated(
      MethodDescriptor<Q, R> method, Function<Q, R> answer) {
    return add(
        method,
        authorizer -> authorizer,
        authorizer -> {},
        one((authorizer, request) -> answer.apply(request)));
  }

  private static <S, Q, R> BiFunction<S, Q, Iterator<R>> one(BiFunction<S, Q, R> answer) {
    return answer.andThen(reply -> List.of(reply).iterator());
  }

  private <S, Q extends Message, R> GrpcServiceBuilder add(
      MethodDescriptor<Q, R> method,
      Function<CallAuthorizer, S> admission,
      BiFunction<S, Q, Iterator<R>> answer) {
    return add(method, admission, CallAuthorizer::confirm, answer);
  }

  private <S, Q extends Message, R> GrpcServiceBuilder add(
      MethodDescriptor<Q, R> method,
      Function<CallAuthorizer, S> admission,
      Consumer<CallAuthorizer> revalidation,
      BiFunction<S, Q, Iterator<R>> answer) {
    RawRequestMarshaller<Q> requests = new RawRequestMarshaller<>(method);
    methods.put(
        method.getFullMethodName(),
        ServerMethodDefinition.create(
            method.toBuilder(requests, method.getResponseMarshaller()).build(),
            (call, headers) -> {
              RequestTrace trace = new RequestTrace("grpc", headers.get(GrpcHeaders.REQUEST_ID));
              CallAuthorizer authorizer = new CallAuthorizer(requestAuthorizer, headers, trace);
              return new GrpcCallListener<>(
                      call, trace, metrics, () -> revalidation.accept(authorizer))
                  .admit(
                      () -> {
                        S subject = admission.apply(authorizer);
                        return bytes -> answer.apply(subject, requests.read(bytes));
                      });
            }));
    return this;
  }

  /** Fails if a call of the {@code .proto} file has not been added. */
  ServerServiceDefinition build(ServiceDescriptor service) {
    ServiceDescriptor.Builder described =
        ServiceDescriptor.newBuilder(service.getName())
            .setSchemaDescriptor(service.getSchemaDescriptor());
    for (MethodDescriptor<?, ?> declared : service.getMethods()) {
      String name = declared.getFullMethodName();
      described.addMethod(
          Objects.requireNonNull(methods.get(name), name + " is not served").getMethodDescriptor());
    }
    ServerServiceDefinition.Builder definition = ServerServiceDefinition.builder(described.build());
    methods.values().forEach(definition::addMethod);
    return definition.build();
  }

  /** Authorizes one call from its headers. */
  private record CallAuthorizer(
      RequestAuthorizer requestAuthorizer, Metadata headers, RequestTrace trace) {
    void confirm() {
      requestAuthorizer.revalidate(headers.get(GrpcHeaders.AUTHORIZATION));
    }

    Varve admin(Scope scope) {
      trace.identify(requestAuthorizer, headers.get(GrpcHeaders.AUTHORIZATION));
      return requestAuthorizer.admitAdmin(headers.get(GrpcHeaders.AUTHORIZATION), endUser(), scope);
    }

    RecordTenant tenant(Scope scope, Scope... more) {
      trace.identify(requestAuthorizer, headers.get(GrpcHeaders.AUTHORIZATION));
      RecordTenant tenant =
          requestAuthorizer.admit(headers.get(GrpcHeaders.AUTHORIZATION), endUser(), scope, more);
      String meant = headers.get(GrpcHeaders.TENANT);
      if (meant != null && !meant.equals(tenant.name())) {
        throw Errors.cannot(
            ErrorCode.PERMISSION_DENIED,
            "use tenant " + Errors.quote(meant),
            "the token is for tenant " + tenant.name(),
            "Use a token for that tenant");
      }
      String key = text(GrpcHeaders.IDEMPOTENCY_KEY_BYTES, GrpcHeaders.IDEMPOTENCY_KEY);
      return key == null ? tenant : tenant.withIdempotencyKey(key);
    }

    private @Nullable String endUser() {
      return text(GrpcHeaders.ON_BEHALF_OF_BYTES, GrpcHeaders.ON_BEHALF_OF);
    }

    /** A header that may be sent as UTF-8 or as ASCII. */
    private @Nullable String text(Metadata.Key<byte[]> utf8, Metadata.Key<String> ascii) {
      byte[] bytes = headers.get(utf8);
      return bytes != null ? new String(bytes, UTF_8) : headers.get(ascii);
    }
  }
}
