package dev.varve.adapters.postgres.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;

/**
 * Connects to one of a URL's hosts. The driver can do that too, but it shares one timeout among
 * them, so an unresponsive first host leaves no time for the second.
 */
final class HostList {
  private static final String TARGET = "targetServerType";
  private static final String CANNOT_CONNECT = "08001";

  private final List<String> hosts;
  private volatile int lastGood;

  /** Each host is a name or an address, with or without a port. */
  HostList(List<String> hosts) {
    this.hosts = List.copyOf(hosts);
  }

  boolean hasSeveral() {
    return hosts.size() > 1;
  }

  Connection connect(String database, Properties properties) throws SQLException {
    if (!hasSeveral()) {
      return connect(hosts.get(0), database, properties);
    }
    List<String> order = new ArrayList<>(hosts);
    if (Boolean.parseBoolean(properties.getProperty("loadBalanceHosts"))) {
      Collections.shuffle(order);
    } else {
      order.add(0, order.remove(lastGood));
    }
    Map<String, SQLException> failures = new LinkedHashMap<>();
    for (String target : targets(properties.getProperty(TARGET, "any"))) {
      Properties attempt = new Properties();
      attempt.putAll(properties);
      attempt.setProperty(TARGET, target);
      for (String host : order) {
        try {
          Connection connection = connect(host, database, attempt);
          lastGood = hosts.indexOf(host);
          return connection;
        } catch (SQLException e) {
          failures.put(host, e);
        }
      }
    }
    throw summary(failures);
  }

  private static Connection connect(String host, String database, Properties properties)
      throws SQLException {
    return requireNonNull(new org.postgresql.Driver().connect(jdbcUrl(host, database), properties));
  }

  static String jdbcUrl(String hosts, String database) {
    return "jdbc:postgresql://" + hosts + "/" + URLEncoder.encode(database, UTF_8);
  }

  /** The kinds of server to look for, in turn. */
  private static List<String> targets(String wanted) {
    return switch (wanted) {
      case "preferPrimary" -> List.of("primary", "any");
      case "preferSecondary", "preferSlave" -> List.of("secondary", "any");
      default -> List.of(wanted);
    };
  }

  private static SQLException summary(Map<String, SQLException> failures) {
    List<String> reasons = new ArrayList<>();
    for (Map.Entry<String, SQLException> failure : failures.entrySet()) {
      SQLException e = failure.getValue();
      // A refused login or a missing database says more than that another host is down.
      if (String.valueOf(e.getSQLState()).matches("28...|3D000|08004")) {
        return e;
      }
      String reason =
          String.valueOf(e.getMessage())
              .replaceFirst("(?s)(\\.\\s|\\n).*|\\.$", "")
              .replaceFirst("Could not find a server with specified " + TARGET + ":", "not a");
      reasons.add(failure.getKey() + " (" + reason + ")");
    }
    return new SQLException("no host is usable: " + String.join(", ", reasons), CANNOT_CONNECT);
  }

  @Override
  public String toString() {
    return String.join(",", hosts);
  }
}
