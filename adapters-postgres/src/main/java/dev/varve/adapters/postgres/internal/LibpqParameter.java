package dev.varve.adapters.postgres.internal;

import static java.util.stream.Collectors.toUnmodifiableMap;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A connection parameter of libpq 18, and what it means to the JDBC driver. Each one is translated
 * or refused, because one that was ignored could leave a connection less safe than its user thinks.
 *
 * @param variable the environment variable that gives its default, or "" if there is none
 * @param setting its name in the driver, or in {@link PostgresUrl} for a part of the address
 * @param translation gives the setting's value, or throws the reason why there is none
 */
record LibpqParameter(
    String name, String variable, String setting, UnaryOperator<String> translation) {
  private static final String REMOVE = "Remove it";

  static final List<LibpqParameter> ALL =
      List.of(
          text("host", "PGHOST", "host"),
          text("port", "PGPORT", "port"),
          text("dbname", "PGDATABASE", "dbname"),
          text("user", "PGUSER", "user"),
          text("password", "PGPASSWORD", "password"),
          text("options", "PGOPTIONS", "options"),
          text("application_name", "PGAPPNAME", "ApplicationName"),
          text("fallback_application_name", "", "fallback_application_name"),
          text("sslcert", "PGSSLCERT", "sslcert"),
          text("sslkey", "PGSSLKEY", "sslkey"),
          text("sslrootcert", "PGSSLROOTCERT", "sslrootcert"),
          text("require_auth", "PGREQUIREAUTH", "requireAuth"),
          text("krbsrvname", "PGKRBSRVNAME", "kerberosServerName"),
          new LibpqParameter(
              "connect_timeout", "PGCONNECT_TIMEOUT", "connectTimeout", LibpqParameter::seconds),
          oneOf(
              "sslmode",
              "PGSSLMODE",
              "sslmode",
              "disable allow prefer require verify-ca verify-full"),
          oneOf("requiressl", "PGREQUIRESSL", "sslmode", "0=prefer 1=require"),
          oneOf("sslnegotiation", "PGSSLNEGOTIATION", "sslNegotiation", "postgres direct"),
          oneOf("channel_binding", "PGCHANNELBINDING", "channelBinding", "disable prefer require"),
          oneOf("gssencmode", "PGGSSENCMODE", "gssEncMode", "disable prefer require"),
          oneOf("gsslib", "PGGSSLIB", "gsslib", "auto gssapi sspi"),
          oneOf("keepalives", "", "tcpKeepAlive", "0=false 1=true"),
          oneOf(
              "load_balance_hosts",
              "PGLOADBALANCEHOSTS",
              "loadBalanceHosts",
              "disable=false random=true"),
          oneOf(
              "target_session_attrs",
              "PGTARGETSESSIONATTRS",
              "targetServerType",
              "any read-write=primary primary read-only=secondary standby=secondary"
                  + " prefer-standby=preferSecondary"),
          // PGCLIENTENCODING is about a terminal's text, and changes nothing that Varve does.
          fixed("client_encoding", "", "utf8 utf-8 auto"),
          fixed("sslcompression", "PGSSLCOMPRESSION", "0"),
          fixed("sslsni", "PGSSLSNI", "1"),
          fixed("sslcertmode", "PGSSLCERTMODE", "allow"),
          fixed("ssl_min_protocol_version", "PGSSLMINPROTOCOLVERSION", "TLSv1 TLSv1.1 TLSv1.2"),
          fixed("ssl_max_protocol_version", "PGSSLMAXPROTOCOLVERSION", "TLSv1.3"),
          fixed("min_protocol_version", "PGMINPROTOCOLVERSION", "3.0"),
          fixed("max_protocol_version", "PGMAXPROTOCOLVERSION", "3.0 3.2 latest"),
          fixed("gssdelegation", "PGGSSDELEGATION", "0"),
          refused("service", "PGSERVICE", "Remove it, and put the service's values in the URL"),
          refused("hostaddr", "PGHOSTADDR", "Remove it, and name the host in the URL"),
          // The driver reads PGPASSFILE by itself.
          refused("passfile", "", "Set PGPASSFILE instead"),
          refused("sslcrl", "PGSSLCRL", REMOVE),
          refused("sslcrldir", "PGSSLCRLDIR", REMOVE),
          refused("requirepeer", "PGREQUIREPEER", REMOVE),
          refused("sslkeylogfile", "", REMOVE),
          refused("keepalives_idle", "", REMOVE),
          refused("keepalives_interval", "", REMOVE),
          refused("keepalives_count", "", REMOVE),
          refused("tcp_user_timeout", "", "Use socketTimeout, in seconds"),
          refused("scram_client_key", "", REMOVE),
          refused("scram_server_key", "", REMOVE),
          refused("oauth_issuer", "", REMOVE),
          refused("oauth_client_id", "", REMOVE),
          refused("oauth_client_secret", "", REMOVE),
          refused("oauth_scope", "", REMOVE));

  private static final Map<String, LibpqParameter> BY_NAME =
      ALL.stream().collect(toUnmodifiableMap(LibpqParameter::name, Function.identity()));

  static @Nullable LibpqParameter named(String name) {
    return BY_NAME.get(name);
  }

  /**
   * The value for {@link #setting}. An error names {@code source}, and never shows the value, which
   * may be the tail of a password that was not escaped.
   */
  String translate(String source, String value) {
    try {
      return translation.apply(value);
    } catch (IllegalArgumentException reason) {
      throw new IllegalArgumentException(source + " " + reason.getMessage());
    }
  }

  private static LibpqParameter text(String name, String variable, String setting) {
    return new LibpqParameter(name, variable, setting, UnaryOperator.identity());
  }

  /** Each choice is a value that both spell alike, or {@code libpq's=driver's}. */
  private static LibpqParameter oneOf(
      String name, String variable, String setting, String choices) {
    List<String[]> pairs = Stream.of(choices.split(" ")).map(pair -> pair.split("=")).toList();
    String allowed = choices.replaceAll("=\\w+", "").replace(" ", ", ");
    return new LibpqParameter(
        name,
        variable,
        setting,
        value ->
            pairs.stream()
                .filter(pair -> pair[0].equalsIgnoreCase(value))
                .map(pair -> pair[pair.length - 1])
                .findFirst()
                .orElseThrow(
                    () ->
                        new IllegalArgumentException(
                            "has a value that Varve does not support. Use one of: " + allowed)));
  }

  /** The driver has no such setting, and always behaves as these values ask. */
  private static LibpqParameter fixed(String name, String variable, String choices) {
    return oneOf(name, variable, name, choices);
  }

  private static LibpqParameter refused(String name, String variable, String advice) {
    return new LibpqParameter(
        name,
        variable,
        name,
        value -> {
          throw new IllegalArgumentException("is not supported by Varve. " + advice);
        });
  }

  private static String seconds(String value) {
    if (!value.strip().matches("[-+]?\\d{1,6}")) {
      throw new IllegalArgumentException("is not a whole number of seconds");
    }
    return String.valueOf(Math.max(0, Integer.parseInt(value.strip())));
  }
}
