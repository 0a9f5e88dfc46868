package dev.varve.app.testing;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.util.Map;
import java.util.TreeMap;

/**
 * One HTTP response as it came, for a request that the JDK will not send. Each character of {@code
 * body} is one byte.
 */
public record RawHttp(int status, Map<String, String> headers, String body) {
  /** {@code lines} are the request line and the headers. The connection is closed afterwards. */
  public static RawHttp send(String url, String... lines) throws IOException {
    URI server = URI.create(url);
    try (Socket socket = new Socket(server.getHost(), server.getPort())) {
      socket.setSoTimeout(60_000);
      String request = String.join("\r\n", lines) + "\r\nConnection: close\r\n\r\n";
      socket.getOutputStream().write(request.getBytes(ISO_8859_1));
      String[] parts =
          new String(socket.getInputStream().readAllBytes(), ISO_8859_1).split("\r\n\r\n", 2);
      Map<String, String> headers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      parts[0]
          .lines()
          .skip(1)
          .map(line -> line.split(": ", 2))
          .forEach(header -> headers.merge(header[0], header[1], (a, b) -> a + ", " + b));
      return new RawHttp(Integer.parseInt(parts[0].split(" ", 3)[1]), headers, parts[1]);
    }
  }
}
