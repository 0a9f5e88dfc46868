package dev.varve.adapters.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.postgresql.PGProperty;

/**
 * A {@code postgresql://}, {@code postgres://} or {@code jdbc:postgresql:} URL, as a way to
 * connect. The driver gets the password apart from the URL, so none of its messages can show it.
 */
public final class PostgresUrl {
  private static final Pattern FORM =
      Pattern.compile(
          "(?is)(?<jdbc>jdbc:)?postgres(?:ql)?:"
              + "(?://(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<hosts>[^/?@]*)/?)?"
              + "(?<database>[^/?@]*)(?:\\?(?<query>.*))?");
  private static final Pattern HOST =
      Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+])(?::(\\d{1,5}))?");
  private static final Map<String, String> LIBPQ_NAMES =
      Map.of(
          "application_name", "ApplicationName",
          "channel_binding", "channelBinding",
          "connect_timeout", "connectTimeout");

  private final String hosts;
  private final String database;
  private final Map<String, String> settings;

  private PostgresUrl(String hosts, String database, Map<String, String> settings) {
    this.hosts = hosts;
    this.database = database;
    this.settings = settings;
  }

  /**
   * Reads a URL. Without a password, PGPASSWORD and then {@code ~/.pgpass} give one.
   *
   * @throws IllegalArgumentException with a reason that follows "Cannot use URL: "
   */
  public static PostgresUrl parse(String url) {
    Matcher form = FORM.matcher(url);
    if (!form.matches()) {
      throw malformed();
    }
    boolean plusIsSpace = form.group("jdbc") != null;
    Map<String, String> settings = new HashMap<>();
    for (String name : List.of("user", "password")) {
      String value = form.group(name);
      if (value != null && !value.isEmpty()) {
        settings.put(name, decode(value, false));
      }
    }
    String hosts = checkHosts(Objects.requireNonNullElse(form.group("hosts"), ""));
    for (String parameter : Objects.requireNonNullElse(form.group("query"), "").split("&", -1)) {
      if (!parameter.isEmpty()) {
        String[] pair = parameter.split("=", 2);
        settings.put(driverName(pair[0]), pair.length == 2 ? decode(pair[1], plusIsSpace) : "");
      }
    }
    settings.computeIfAbsent("password", name -> System.getenv("PGPASSWORD"));
    return new PostgresUrl(hosts, decode(form.group("database"), plusIsSpace), settings)
        .withDefault("ApplicationName", "varve")
        .withDefault("connectTimeout", "5")
        .withDefault("loginTimeout", "10")
        .withDefault("tcpKeepAlive", "true");
  }

  private static String checkHosts(String hosts) {
    if (hosts.isEmpty()) {
      return "localhost";
    }
    for (String host : hosts.split(",", -1)) {
      Matcher parts = HOST.matcher(host);
      if (!parts.matches()) {
        throw malformed();
      }
      int port = parts.group(1) == null ? 1 : Integer.parseInt(parts.group(1));
      if (port < 1 || port > 65_535) {
        throw malformed();
      }
    }
    return hosts;
  }

  /** The driver ignores a name that it does not know, and so would a misspelt sslmode. */
  private static String driverName(String name) {
    String known = LIBPQ_NAMES.getOrDefault(name, name);
    if (PGProperty.forName(known) == null) {
      // Anything but a plain word may be the tail of a password that was not escaped.
      throw name.matches("\\w+")
          ? new IllegalArgumentException("the PostgreSQL driver has no parameter " + name)
          : malformed();
    }
    return known;
  }

  private static String decode(String text, boolean plusIsSpace) {
    try {
      return URLDecoder.decode(plusIsSpace ? text : text.replace("+", "%2B"), UTF_8);
    } catch (IllegalArgumentException quotesTheText) {
      throw malformed();
    }
  }

  private static IllegalArgumentException malformed() {
    return new IllegalArgumentException(
        "it is not like postgresql://user:password@host:5432/database,"
            + " with any / ? or % in the password percent-encoded");
  }

  /** The same server and user, and another database. */
  public PostgresUrl withDatabase(String name) {
    return new PostgresUrl(hosts, name, settings);
  }

  /** Sets one of the driver's parameters, unless the URL has it. */
  public PostgresUrl withDefault(String name, String value) {
    Map<String, String> more = new HashMap<>(settings);
    more.putIfAbsent(name, value);
    return new PostgresUrl(hosts, database, more);
  }

  /** A new connection, in auto-commit mode. */
  public Connection connect() throws SQLException {
    return requireNonNull(new org.postgresql.Driver().connect(jdbcUrl(), properties()));
  }

  /** The URL for the driver. It holds no user, password or parameter. */
  public String jdbcUrl() {
    return "jdbc:postgresql://" + hosts + "/" + URLEncoder.encode(database, UTF_8);
  }

  /** What goes with {@link #jdbcUrl}, password included. */
  public Properties properties() {
    Properties properties = new Properties();
    properties.putAll(settings);
    return properties;
  }

  /** The hosts and the database, for a message. */
  @Override
  public String toString() {
    return hosts + "/" + database;
  }
}
