package dev.varve.adapters.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.net.URLDecoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Parses a {@code postgresql://}, {@code postgres://} or {@code jdbc:postgresql:} URL, and opens
 * connections to it. The driver gets the password apart from the URL, so none of its messages can
 * show it.
 */
public final class PostgresUrl {
  private static final Pattern FORM =
      Pattern.compile(
          "(?is)(?<jdbc>jdbc:)?postgres(?:ql)?:"
              + "(?://(?:(?<user>[^:/?]*)(?::(?<password>[^/?]*))?@)?(?<hosts>[^/?@]*)/?)?"
              + "(?<dbname>[^/?@]*)(?:\\?(?<query>.*))?");
  private static final Pattern HOST =
      Pattern.compile("(?<name>[\\w.-]+|\\[[\\p{XDigit}:.]+]|)(?::(?<port>\\d{1,5}))?");

  private final HostList hosts;
  private final String database;
  private final Map<String, String> settings;

  private PostgresUrl(HostList hosts, String database, Map<String, String> settings) {
    this.hosts = hosts;
    this.database = database;
    this.settings = settings;
  }

  /**
   * Reads a URL. What it leaves out comes from libpq's variables, such as PGSSLMODE, and a password
   * from {@code ~/.pgpass} after that.
   *
   * @throws IllegalArgumentException with a reason that follows "Cannot use URL: "
   */
  public static PostgresUrl parse(String url) {
    return parse(url, System.getenv());
  }

  /** Reads a URL that needs nothing from libpq's variables, and ignores them. */
  public static PostgresUrl parseAlone(String url) {
    return parse(url, Map.of());
  }

  static PostgresUrl parse(String url, Map<String, String> environment) {
    Matcher form = FORM.matcher(url);
    if (!form.matches()) {
      throw malformed();
    }
    boolean jdbc = form.group("jdbc") != null;
    DriverSettings given = new DriverSettings();
    for (String name : List.of("user", "password", "dbname")) {
      String value = form.group(name);
      if (value != null && !value.isEmpty()) {
        given.put(name, decode(value, jdbc && name.equals("dbname")));
      }
    }
    readHosts(requireNonNullElse(form.group("hosts"), ""), given);
    for (String parameter : requireNonNullElse(form.group("query"), "").split("&", -1)) {
      if (!parameter.isEmpty()) {
        String[] pair = parameter.split("=", 2);
        // Anything but a plain word may be the tail of a password that was not escaped.
        if (!pair[0].matches("\\w+")) {
          throw malformed();
        }
        given.put(pair[0], pair.length == 2 ? decode(pair[1], jdbc) : "");
      }
    }
    Map<String, String> settings = given.complete(environment, jdbc);
    HostList hosts =
        joinHosts(
            requireNonNullElse(settings.remove("host"), ""),
            requireNonNullElse(settings.remove("port"), ""));
    return new PostgresUrl(hosts, requireNonNullElse(settings.remove("dbname"), ""), settings);
  }

  /** Turns {@code a:1,b} into libpq's {@code host=a,b} and {@code port=1,}. */
  private static void readHosts(String hosts, DriverSettings given) {
    List<String> names = new ArrayList<>();
    List<String> ports = new ArrayList<>();
    for (String host : hosts.replaceFirst("(?i)^%2F.*", "/").split(",", -1)) {
      refuseSocket(host);
      Matcher parts = HOST.matcher(host);
      if (!parts.matches() || (host.isEmpty() && !hosts.isEmpty())) {
        throw malformed();
      }
      names.add(parts.group("name"));
      ports.add(requireNonNullElse(parts.group("port"), ""));
    }
    if (!String.join("", names).isEmpty()) {
      given.put("host", String.join(",", names));
    }
    if (!String.join("", ports).isEmpty()) {
      given.put("port", String.join(",", ports));
    }
  }

  private static HostList joinHosts(String hostList, String portList) {
    String[] names = hostList.split(",", -1);
    String[] ports = portList.split(",", -1);
    if (ports.length != 1 && ports.length != names.length) {
      throw new IllegalArgumentException("its port or PGPORT needs one port, or one for each host");
    }
    List<String> hosts = new ArrayList<>();
    for (int i = 0; i < names.length; i++) {
      refuseSocket(names[i]);
      String name = names[i].matches("[^\\[]*:.*") ? "[" + names[i] + "]" : names[i];
      if (!HOST.matcher(name).matches()) {
        throw new IllegalArgumentException("its host or PGHOST is not a name or an address");
      }
      String port = ports[ports.length == 1 ? 0 : i];
      int number = port.matches("\\d{1,5}") ? Integer.parseInt(port) : 0;
      if (!port.isEmpty() && (number < 1 || number > 65_535)) {
        throw new IllegalArgumentException("its port or PGPORT is not a number from 1 to 65535");
      }
      hosts.add((name.isEmpty() ? "localhost" : name) + (port.isEmpty() ? "" : ":" + port));
    }
    return new HostList(hosts);
  }

  private static void refuseSocket(String host) {
    if (host.startsWith("/") || host.startsWith("@")) {
      throw new IllegalArgumentException(
          "its host or PGHOST is a Unix socket, which Varve does not support. Name a TCP host");
    }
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
    return settings.containsKey(name) ? this : with(Map.of(name, value));
  }

  /** Sets some of the driver's parameters, in place of the URL's own. */
  public PostgresUrl with(Map<String, String> overrides) {
    Map<String, String> more = new HashMap<>(settings);
    more.putAll(overrides);
    return new PostgresUrl(hosts, database, more);
  }

  /** Chooses among several hosts by the driver's {@code targetServerType}, unless the URL does. */
  public PostgresUrl withDefaultTarget(String serverType) {
    return hosts.hasSeveral() ? withDefault("targetServerType", serverType) : this;
  }

  /** Whether a new connection may find the primary on another host than the last one did. */
  public boolean followsPrimary() {
    return hosts.hasSeveral()
        && settings.getOrDefault("targetServerType", "").matches("primary|master|preferPrimary");
  }

  /** A new connection, in auto-commit mode. */
  public Connection connect() throws SQLException {
    return hosts.connect(database, properties());
  }

  /** The URL for the driver. It holds no user, password or parameter. */
  public String jdbcUrl() {
    return HostList.jdbcUrl(hosts.toString(), database);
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
