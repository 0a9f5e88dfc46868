package dev.varve.adapters.postgres;

import dev.varve.adapters.postgres.internal.PostgresUrl;
import dev.varve.ports.store.StoreUrl;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a store connects: its server, and the size of its pool. */
record PostgresStoreSettings(PostgresUrl server, int poolSize) {
  private static final int DEFAULT_POOL_SIZE = 16;
  private static final Pattern POOL_SIZE = Pattern.compile("(?<=[?&])pool_size=([^&]*)");

  /** Longer than the server's own timeouts, so that the server answers first. */
  private static final String SOCKET_TIMEOUT_SECONDS = "25";

  static PostgresStoreSettings of(StoreUrl url) {
    Matcher size = POOL_SIZE.matcher(url.location());
    int poolSize = DEFAULT_POOL_SIZE;
    if (size.find()) {
      if (!size.group(1).matches("[1-9]\\d{0,3}")) {
        throw new IllegalArgumentException("its pool_size is not a number from 1 to 9999");
      }
      poolSize = Integer.parseInt(size.group(1));
    }
    String scheme = url.unredacted().regionMatches(true, 0, "jdbc:", 0, 5) ? "jdbc:" : "";
    PostgresUrl server =
        PostgresUrl.parse(scheme + url.scheme() + ":" + size.replaceAll(""))
            .withDefault("socketTimeout", SOCKET_TIMEOUT_SECONDS)
            .withDefaultTarget("primary");
    return new PostgresStoreSettings(server, poolSize);
  }
}
