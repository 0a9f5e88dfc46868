package dev.varve.app.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.List;
import java.util.function.Function;

/** Joins the description of the API, which is kept as one file for each group of routes. */
final class OpenApi {
  private static final List<String> PARTS =
      List.of("catalog", "records", "ledger", "telemetry", "events", "admin", "service");
  private static final String PATHS = "paths:\n";
  private static final String SCHEMAS = "components:\n  schemas:\n";

  private OpenApi() {}

  /** The shared file has an empty {@code paths}, and ends in its {@code schemas}. */
  static byte[] join(Function<String, byte[]> files) {
    StringBuilder paths = new StringBuilder(PATHS);
    StringBuilder schemas = new StringBuilder();
    for (String name : PARTS) {
      String part = text(files, name);
      paths.append(part, PATHS.length(), part.indexOf(SCHEMAS));
      schemas.append(part, part.indexOf(SCHEMAS) + SCHEMAS.length(), part.length());
    }
    return (text(files, "shared").replace(PATHS, paths) + schemas).getBytes(UTF_8);
  }

  private static String text(Function<String, byte[]> files, String name) {
    return new String(files.apply("/openapi/" + name + ".yaml"), UTF_8).replace("\r\n", "\n");
  }
}
