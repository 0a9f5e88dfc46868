package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.lint.spi.text.SpellingHints;
import java.io.ByteArrayOutputStream;
import java.math.BigInteger;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A request's path and query, decoded strictly. The framework would take a plus in a path for a
 * space and replace bytes that are not UTF-8, and either would change a key.
 */
final class RequestTarget {
  private final List<String> segments;
  private final Map<String, List<String>> parameters = new HashMap<>();
  private final List<String> withoutValue = new ArrayList<>();

  /** Refuses a parameter that is not among those {@code allowed}. */
  RequestTarget(URI uri, List<String> allowed) {
    if (uri.getRawFragment() != null) {
      // The router drops all that follows, so a DELETE of a row could match the route of its table.
      throw Errors.invalid("read the URL", "it has a \"#\"", "Write it as %23");
    }
    segments = Arrays.asList(uri.getRawPath().substring(1).split("/", -1));
    segments.replaceAll(RequestTarget::decode);
    for (String pair : Objects.requireNonNullElse(uri.getRawQuery(), "").split("&", -1)) {
      if (pair.isEmpty()) {
        continue;
      }
      String[] parts = pair.replace('+', ' ').split("=", 2);
      String name = decode(parts[0]);
      if (!allowed.contains(name)) {
        throw invalid(
            name,
            "this route does not take it",
            allowed.isEmpty() ? "Leave it out" : SpellingHints.remedy(name, allowed));
      }
      if (parts.length == 1) {
        withoutValue.add(name);
      }
      parameters
          .computeIfAbsent(name, first -> new ArrayList<>())
          .add(parts.length == 1 ? "" : decode(parts[1]));
    }
  }

  /** The path's segments, from {@code v1} on. */
  List<String> segments() {
    return segments;
  }

  /** A client turns the path of the row with key ".." into its table's path with a final slash. */
  void refuseTrailingSlash() {
    if (segments.get(segments.size() - 1).isEmpty()) {
      throw Errors.invalid(
          "delete at this path",
          "it ends in a slash, as it does when a client has resolved a key of \"..\"",
          "Give such a key as ?key=, or leave the slash out");
    }
  }

  List<String> all(String name) {
    return parameters.getOrDefault(name, List.of());
  }

  /** Null if it is absent or empty. */
  @Nullable String text(String name) {
    List<String> values = all(name);
    if (values.size() > 1) {
      throw invalid(name, "it is given twice", "Give it once");
    }
    return values.isEmpty() || values.get(0).isEmpty() ? null : values.get(0);
  }

  /** Refuses an empty value for parameters that would be dangerous to take as absent. */
  void refuseEmpty(String... names) {
    for (String name : names) {
      if (all(name).contains("")) {
        throw invalid(name, "it has no value", "Give one, or leave the parameter out");
      }
    }
  }

  boolean flag(String name) {
    if (withoutValue.contains(name)) {
      // Taken as false, a bare "?dry_run" would make the change.
      throw invalid(name, "it has no value", "Give true or false");
    }
    String text = text(name);
    if (text != null && !text.equals("true") && !text.equals("false")) {
      throw invalid(name, Errors.quote(text) + " is not a boolean", "Give true or false");
    }
    return "true".equals(text);
  }

  long count(String name, long absent) {
    String text = text(name);
    if (text == null) {
      return absent;
    }
    if (!text.matches("\\d{1,19}") || new BigInteger(text).bitLength() >= Long.SIZE) {
      throw invalid(name, Errors.quote(text) + " is not a count", "Give a whole number from 0");
    }
    return Long.parseLong(text);
  }

  private static VarveException invalid(String name, String why, String remedy) {
    return Errors.invalid("use the parameter " + Errors.quote(name), why, remedy);
  }

  private static boolean isPlainAscii(String text) {
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '%' || text.charAt(i) > 0x7f) {
        return false;
      }
    }
    return true;
  }

  /** {@link URI} has checked the escapes, and each other character stands for one byte. */
  private static String decode(String escaped) {
    if (isPlainAscii(escaped)) {
      return escaped;
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int i = 0; i < escaped.length(); i++) {
      if (escaped.charAt(i) == '%') {
        bytes.write(HexFormat.fromHexDigits(escaped, i + 1, i + 3));
        i += 2;
      } else {
        bytes.write(escaped.charAt(i));
      }
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes.toByteArray())).toString();
    } catch (CharacterCodingException e) {
      throw Errors.invalid(
          "read " + Errors.quote(escaped) + " in the URL",
          "it is not UTF-8",
          "Percent-encode its UTF-8 bytes");
    }
  }
}
