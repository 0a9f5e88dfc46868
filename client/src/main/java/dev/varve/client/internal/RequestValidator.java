package dev.varve.client.internal;

import com.google.protobuf.Message;
import dev.varve.encoding.spi.Utf8;
import dev.varve.error.spi.Errors;
import dev.varve.error.spi.VarveLimits;
import java.util.List;

/** Rejects a request before it is sent, if it is too large or holds malformed Unicode. */
final class RequestValidator {
  private RequestValidator() {}

  static void check(Message request) {
    checkText(request);
    if (request.getSerializedSize() > VarveLimits.REQUEST_BYTES) {
      throw Errors.tooLarge(
          "send the request", "it is past the request limit of 8 MiB", "Split it");
    }
  }

  /**
   * Protobuf would send half a surrogate pair as a question mark, which would name a different key.
   */
  private static void checkText(Object field) {
    if (field instanceof String text) {
      Utf8.wellFormed(text);
    } else if (field instanceof Message message) {
      message.getAllFields().values().forEach(RequestValidator::checkText);
    } else if (field instanceof List<?> items) {
      items.forEach(RequestValidator::checkText);
    }
  }
}
