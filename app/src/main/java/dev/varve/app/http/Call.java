package dev.varve.app.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.Tenant;
import dev.varve.app.access.Gate;
import dev.varve.app.access.Scope;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.Limits;
import dev.varve.error.internal.Misfit;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.exceptions.ContentLengthExceededException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.function.Function;

/** A request that has passed the gate. Nothing else of it is read before that. */
record Call(Tenant tenant, Target target, HttpRequest<?> request) {
  /** Checks the token and its scope, and then that the query has only these parameters. */
  static Call admit(Gate gate, HttpRequest<?> request, Scope needed, String... parameters) {
    Tenant tenant = gate.admit(request.getHeaders().get(HttpHeaders.AUTHORIZATION), needed);
    return new Call(tenant, new Target(request.getUri(), List.of(parameters)), request);
  }

  /** The table of a path under {@code /v1/tables/}. */
  String table() {
    return target.segments().get(2);
  }

  /** The body as UTF-8, whatever its {@code Content-Type} says. It can be read once. */
  String body() {
    if (request.getContentLength() > Limits.REQUEST_BYTES) {
      throw tooLarge();
    }
    try (InputStream in = ((ServerHttpRequest<?>) request).byteBody().toInputStream()) {
      byte[] bytes = in.readNBytes(Limits.REQUEST_BYTES + 1);
      if (bytes.length > Limits.REQUEST_BYTES) {
        throw tooLarge();
      }
      String text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw Errors.invalid("read the body", "it is not UTF-8", "Send JSON in UTF-8");
    } catch (IOException e) {
      throw e.getCause() instanceof ContentLengthExceededException
          ? tooLarge()
          : Errors.invalid("read the body", "it did not arrive whole", "Send it again");
    }
  }

  /** The body, parsed. */
  <T> T body(Function<String, T> parser) {
    try {
      return parser.apply(body());
    } catch (Misfit misfit) {
      throw misfit.during("read the body");
    }
  }

  private static VarveException tooLarge() {
    return Errors.tooLarge("read the body", "it is past the request limit of 8 MiB", "Split it");
  }
}
