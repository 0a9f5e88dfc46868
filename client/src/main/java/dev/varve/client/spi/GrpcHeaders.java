package dev.varve.client.spi;

import io.grpc.Metadata;

/** The keys of the gRPC metadata that any call may carry. */
public final class GrpcHeaders {
  public static final Metadata.Key<String> AUTHORIZATION = ascii("authorization");

  /** The tenant that the caller means. It never grants anything: the token must agree with it. */
  public static final Metadata.Key<String> TENANT = ascii("varve-tenant");

  /** Present, with any value, on a ledger call that means the administrators' ledger. */
  public static final Metadata.Key<String> ADMIN = ascii("varve-admin");

  public static final Metadata.Key<String> REQUEST_ID = ascii("x-request-id");

  public static final Metadata.Key<String> IDEMPOTENCY_KEY = ascii("idempotency-key");

  /** The same key as UTF-8, for one that is not printable ASCII. */
  public static final Metadata.Key<byte[]> IDEMPOTENCY_KEY_BYTES =
      Metadata.Key.of("idempotency-key-bin", Metadata.BINARY_BYTE_MARSHALLER);

  /** The end user for whom the token's subject says that it acts. The ledger records both. */
  public static final Metadata.Key<String> ON_BEHALF_OF = ascii("varve-on-behalf-of");

  /** The same name as UTF-8, for one that is not printable ASCII. */
  public static final Metadata.Key<byte[]> ON_BEHALF_OF_BYTES =
      Metadata.Key.of("varve-on-behalf-of-bin", Metadata.BINARY_BYTE_MARSHALLER);

  /** A failure's code, for clients that have only Varve's own {@code .proto} files. */
  public static final Metadata.Key<String> ERROR_CODE = ascii("varve-code");

  private GrpcHeaders() {}

  private static Metadata.Key<String> ascii(String name) {
    return Metadata.Key.of(name, Metadata.ASCII_STRING_MARSHALLER);
  }
}
