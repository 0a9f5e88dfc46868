package dev.varve.app.server.grpc;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.Message;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import io.grpc.MethodDescriptor;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Objects;

/**
 * Receives a gRPC request as bytes and parses it later, so that an oversized or malformed request
 * gets Varve's own error and not gRPC's.
 */
final class RawRequestMarshaller<Q extends Message> implements MethodDescriptor.Marshaller<byte[]> {
  /**
   * Each level of a filter is two messages. This leaves room for the domain to report its own depth
   * limit.
   */
  private static final int NESTING = 4 * VarveLimits.DEPTH;

  private final MethodDescriptor.PrototypeMarshaller<Q> typed;

  RawRequestMarshaller(MethodDescriptor<Q, ?> method) {
    typed = (MethodDescriptor.PrototypeMarshaller<Q>) method.getRequestMarshaller();
  }

  @Override
  public InputStream stream(byte[] bytes) {
    return new ByteArrayInputStream(bytes);
  }

  @Override
  public byte[] parse(InputStream in) {
    try {
      return in.readNBytes(VarveLimits.REQUEST_BYTES + 1);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Q read(byte[] bytes) {
    if (bytes.length > VarveLimits.REQUEST_BYTES) {
      throw Errors.tooLarge(
          "read the request", "it is past the request limit of 8 MiB", "Split it");
    }
    RequestWorkerPool.reserveBodyBytes(bytes.length);
    Q prototype = Objects.requireNonNull(typed.getMessagePrototype());
    CodedInputStream in = CodedInputStream.newInstance(bytes);
    in.setRecursionLimit(NESTING);
    try {
      return typed.getMessageClass().cast(prototype.getParserForType().parseFrom(in));
    } catch (IOException e) {
      throw Errors.invalid(
          "read the request",
          "it is not a "
              + prototype.getDescriptorForType().getFullName()
              + ", or is nested too deeply",
          "Build it from Varve's .proto files");
    }
  }
}
