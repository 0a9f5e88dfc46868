package dev.varve.adapters.postgres.internal;

import static java.util.Objects.requireNonNullElse;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import org.postgresql.PGProperty;
import org.postgresql.ssl.DefaultJavaSSLFactory;

/** Collects the driver's settings: from a URL, then from libpq's variables, then Varve's own. */
final class DriverSettings {
  private static final int LOGIN_SECONDS = 10;

  private final Map<String, String> settings = new HashMap<>();

  /** Sets a parameter by libpq's name or the driver's. The driver would ignore any other. */
  void put(String name, String value) {
    LibpqParameter libpq = LibpqParameter.named(name);
    if (libpq != null) {
      settings.put(libpq.setting(), libpq.translate("its parameter " + name, value));
    } else if (name.equals("PGDBNAME")) {
      settings.putIfAbsent("dbname", value);
    } else if (PGProperty.forName(name) == null || Set.of("PGHOST", "PGPORT").contains(name)) {
      throw new IllegalArgumentException("the PostgreSQL driver has no parameter " + name);
    } else {
      settings.put(name, value);
    }
  }

  /**
   * Fills in what the URL left out.
   *
   * @param jdbc whether the URL is in the driver's form, whose parameters keep the driver's meaning
   */
  Map<String, String> complete(Map<String, String> environment, boolean jdbc) {
    boolean rootFollowsLibpq = !jdbc || !settings.containsKey("sslrootcert");
    String ssl = settings.get("ssl");
    if (ssl != null && (ssl.isEmpty() || Boolean.parseBoolean(ssl))) {
      // This is what the driver takes it for. PGSSLMODE must not weaken it.
      settings.putIfAbsent("sslmode", "verify-full");
    }
    for (LibpqParameter libpq : LibpqParameter.ALL) {
      String value = environment.getOrDefault(libpq.variable(), "");
      if (!value.isEmpty() && !settings.containsKey(libpq.setting())) {
        settings.put(libpq.setting(), libpq.translate("the variable " + libpq.variable(), value));
      }
    }
    applyRootCertificate(rootFollowsLibpq);
    settings.putIfAbsent(
        "ApplicationName",
        requireNonNullElse(settings.remove("fallback_application_name"), "varve"));
    String connectTimeout = settings.computeIfAbsent("connectTimeout", name -> "5");
    int seconds = connectTimeout.matches("\\d{1,6}") ? Integer.parseInt(connectTimeout) : 0;
    settings.putIfAbsent("loginTimeout", String.valueOf(Math.max(LOGIN_SECONDS, seconds)));
    settings.putIfAbsent("tcpKeepAlive", "true");
    // The driver then sends the application's name when it logs in, and not in a SET.
    settings.putIfAbsent("assumeMinServerVersion", "9.0");
    return new HashMap<>(settings);
  }

  /** libpq gives {@code sslrootcert} two meanings that the driver lacks. */
  private void applyRootCertificate(boolean followsLibpq) {
    String root = settings.getOrDefault("sslrootcert", "");
    if (root.equals("system")) {
      if (!settings.computeIfAbsent("sslmode", name -> "verify-full").equals("verify-full")) {
        throw new IllegalArgumentException("sslrootcert=system needs sslmode=verify-full");
      }
      settings.remove("sslrootcert");
      settings.putIfAbsent("sslfactory", DefaultJavaSSLFactory.class.getName());
    } else if (followsLibpq && !root.isEmpty() && Files.exists(Path.of(root))) {
      settings.replace("sslmode", "require", "verify-ca");
    }
  }
}
