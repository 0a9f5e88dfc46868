package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.app.server.operations.RequestWorkerPool;
import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.error.internal.InvalidValueException;
import dev.varve.error.internal.VarveLimits;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.ServerHttpRequest;
import io.micronaut.http.body.ByteBody;
import io.micronaut.http.exceptions.ContentLengthExceededException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.function.Function;

/** Reads a request's body, within the limit for one and the room that the service has for all. */
final class Bodies {

  private Bodies() {}

  /** The body as UTF-8, whatever its {@code Content-Type} says. It can be read once. */
  static String text(HttpRequest<?> request) {
    claim(request.getContentLength());
    ByteBody body = ((ServerHttpRequest<?>) request).byteBody();
    try (Upload upload = new Upload(body.toByteArrayPublisher(), Upload.Pace.USUAL)) {
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      for (byte[] piece = upload.next(); piece != null; piece = upload.next()) {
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

  static <T> T parsed(HttpRequest<?> request, Function<String, T> parser) {
    try {
      return parser.apply(text(request));
    } catch (InvalidValueException invalidValue) {
      throw invalidValue.during("read the body");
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
