package dev.varve.app.server.http;

import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPOutputStream;

/**
 * Decides from {@code Accept-Encoding} whether a client takes gzip, and compresses response bodies.
 * The service sends no other content coding.
 */
final class GzipEncoding {
  static final String NAME = "gzip";

  /** A smaller body fits in one packet anyway. */
  static final int SMALLEST_BODY_BYTES = 1_024;

  private static final Pattern WEIGHTED_CODING =
      Pattern.compile("([\\w*-]+)(?:\\s*;\\s*q=([01](?:\\.\\d*)?))?");

  private GzipEncoding() {}

  /** Whether {@code Accept-Encoding} allows gzip, and does not prefer the plain body. */
  static boolean isAccepted(HttpRequest<?> request) {
    Map<String, Double> weights = new HashMap<>();
    for (String header : request.getHeaders().getAll(HttpHeaders.ACCEPT_ENCODING)) {
      for (String entry : header.toLowerCase(Locale.ROOT).split(",", -1)) {
        Matcher coding = WEIGHTED_CODING.matcher(entry.strip());
        if (coding.matches()) {
          String weight = coding.group(2);
          weights.put(coding.group(1), weight == null ? 1 : Double.parseDouble(weight));
        }
      }
    }
    double gzip = weights.getOrDefault(NAME, weights.getOrDefault("*", 0.0));
    return gzip > 0 && gzip >= weights.getOrDefault("identity", 0.0);
  }

  static byte[] compress(byte[] body) {
    ByteArrayOutputStream compressed = new ByteArrayOutputStream();
    try (GZIPOutputStream out = new GZIPOutputStream(compressed, 8_192)) {
      out.write(body);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return compressed.toByteArray();
  }
}
