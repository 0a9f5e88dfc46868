package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.server.auth.RequestAuthorizer;
import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.InvalidValueException;
import dev.varve.error.spi.VarveLimits;
import io.micronaut.core.convert.ArgumentConversionContext;
import io.micronaut.core.type.Argument;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.annotation.Body;
import io.micronaut.http.bind.binders.AnnotatedRequestArgumentBinder;
import io.micronaut.http.bind.binders.PostponedRequestArgumentBinder;
import io.micronaut.http.bind.binders.TypedRequestArgumentBinder;
import io.micronaut.http.body.ByteBody;
import io.micronaut.http.exceptions.ContentLengthExceededException;
import jakarta.inject.Singleton;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.lang.reflect.Method;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/**
 * Binds every {@code @Body} with the static {@code parse(String)} of its type. A {@code @Nullable}
 * one is null for a blank body. The route's worker reads the body, at the pace that {@link
 * RequestBodyReceiver} requires and within the memory that the service has for all bodies.
 */
@Singleton
final class BodyBinder
    implements AnnotatedRequestArgumentBinder<Body, Object>,
        TypedRequestArgumentBinder<Object>,
        PostponedRequestArgumentBinder<Object> {
  private final RequestAuthorizer authorizer;
  private final Map<Class<?>, Method> parsers = new ConcurrentHashMap<>();

  BodyBinder(RequestAuthorizer authorizer) {
    this.authorizer = authorizer;
  }

  @Override
  public Class<Body> getAnnotationType() {
    return Body.class;
  }

  @Override
  public Argument<Object> argumentType() {
    return Argument.OBJECT_ARGUMENT;
  }

  @Override
  public BindingResult<Object> bind(
      ArgumentConversionContext<Object> context, HttpRequest<?> request) {
    Argument<Object> argument = context.getArgument();
    String text = text(request);
    Optional<Object> body =
        argument.isNullable() && text.isBlank()
            ? Optional.empty()
            : Optional.of(parse(argument.getType(), text));
    // A body takes as long to arrive as its sender likes, and the token may have expired since.
    authorizer.revalidate(request.getHeaders().get(HttpHeaders.AUTHORIZATION));
    return () -> body;
  }

  /** The body as UTF-8, whatever its {@code Content-Type} says. It can be read once. */
  private static String text(HttpRequest<?> request) {
    claim(request.getContentLength());
    ByteBody body = ((ServerHttpRequest<?>) request).byteBody();
    try (RequestBodyReceiver receiver =
        new RequestBodyReceiver(body.toByteArrayPublisher(), RequestBodyReceiver.Pace.USUAL)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (byte[] piece = receiver.next(); piece != null; piece = receiver.next()) {
        claim((long) bytes.size() + piece.length);
        bytes.writeBytes(piece);
      }
      String text = bytes.toString(UTF_8);
      if (text.indexOf('\ufffd') >= 0) {
        // The strict decoder takes three times the memory, so it runs only where it may object.
        text = UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toByteArray())).toString();
      }
      return text.startsWith("\ufeff") ? text.substring(1) : text;
    } catch (CharacterCodingException e) {
      throw Errors.invalid("read the body", "it is not UTF-8", "Send JSON in UTF-8");
    } catch (IOException e) {
      throw e.getCause() instanceof ContentLengthExceededException
          ? tooLarge()
          : Errors.invalid("read the body", "it did not arrive whole", "Send it again");
    }
  }

  private Object parse(Class<?> type, String text) {
    try {
      return parsers.computeIfAbsent(type, BodyBinder::parser).invoke(null, text);
    } catch (ReflectiveOperationException e) {
      if (e.getCause() instanceof InvalidValueException invalidValue) {
        throw invalidValue.during("read the body");
      }
      throw e.getCause() instanceof RuntimeException failure
          ? failure
          : new IllegalStateException(e);
    }
  }

  private static Method parser(Class<?> type) {
    try {
      return type.getDeclaredMethod("parse", String.class);
    } catch (NoSuchMethodException e) {
      throw new IllegalStateException(type + " needs a static parse(String) to be a body", e);
    }
  }

  private static void claim(long bytes) {
    if (bytes > VarveLimits.REQUEST_BYTES) {
      throw tooLarge();
    }
    RequestWorkerPool.reserveBodyBytes(bytes);
  }

  private static VarveException tooLarge() {
    return Errors.tooLarge("read the body", "it is past the request limit of 8 MiB", "Split it");
  }
}
