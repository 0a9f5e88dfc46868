package dev.varve.adapters.postgres.internal;

import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.postgresql.PGProperty;

class LibpqSettingsTest {
  /** What PQconndefaults lists in libpq 18. */
  private static final String KEYWORDS =
      """
      service user password passfile channel_binding connect_timeout dbname host hostaddr port
      client_encoding options application_name fallback_application_name keepalives
      keepalives_idle keepalives_interval keepalives_count tcp_user_timeout sslmode sslnegotiation
      sslcompression sslcert sslkey sslcertmode sslpassword sslrootcert sslcrl sslcrldir sslsni
      requirepeer require_auth min_protocol_version max_protocol_version ssl_min_protocol_version
      ssl_max_protocol_version gssencmode krbsrvname gsslib gssdelegation replication
      target_session_attrs load_balance_hosts scram_client_key scram_server_key oauth_issuer
      oauth_client_id oauth_client_secret oauth_scope sslkeylogfile""";

  private static PostgresUrl parse(String url, String variables) {
    Map<String, String> environment =
        Stream.of(variables.split(" "))
            .filter(pair -> !pair.isEmpty())
            .map(pair -> pair.split("=", 2))
            .collect(toMap(pair -> pair[0], pair -> pair[1]));
    return PostgresUrl.parse(url.startsWith("jdbc:") ? url : "postgresql://" + url, environment);
  }

  @Test
  void everyParameterOfLibpqIsKnown() {
    assertThat(KEYWORDS.split("\\s+"))
        .allMatch(name -> LibpqParameter.named(name) != null || PGProperty.forName(name) != null);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          ''                              | PGHOST=a PGPORT=1 PGDATABASE=d | a:1/d
          ''                              | PGHOST=a,::1 PGPORT=1,2        | a:1,[::1]:2/
          b/e                             | PGHOST=/run PGDATABASE=d       | b/e
          b:2/e                           | PGPORT=1                       | b:2/e
          b/e                             | PGPORT=1                       | b:1/e
          :2/e                            | PGHOST=                        | localhost:2/e
          b:2/e?host=a,c&port=3&dbname=f  | ''                             | a:3,c:3/f
          a:1,b/e                         | ''                             | a:1,b/e
          b/?PGDBNAME=e                   | PGDATABASE=d                   | b/e
          """)
  void theAddressComesFromTheUrlAndThenFromTheVariables(String url, String variables, String is) {
    assertThat(parse(url, variables)).hasToString(is);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          h                                     | PGSSLMODE=verify-full       | sslmode          | verify-full
          h?sslmode=require                     | PGSSLMODE=disable           | sslmode          | require
          h?ssl=true                            | PGSSLMODE=disable           | sslmode          | verify-full
          h                                     | PGREQUIRESSL=1              | sslmode          | require
          h?sslrootcert=system                  | ''                          | sslmode          | verify-full
          h?sslmode=require                     | PGSSLROOTCERT=pom.xml       | sslmode          | verify-ca
          h?sslmode=require                     | PGSSLROOTCERT=absent        | sslmode          | require
          jdbc:postgresql:d?sslrootcert=pom.xml | PGSSLMODE=require           | sslmode          | require
          h                                     | PGUSER=ann                  | user             | ann
          h?ApplicationName=a                   | PGAPPNAME=b                 | ApplicationName  | a
          h?fallback_application_name=a         | PGAPPNAME=b                 | ApplicationName  | b
          h?fallback_application_name=a         | ''                          | ApplicationName  | a
          h?target_session_attrs=read-write     | ''                          | targetServerType | primary
          h                                     | PGTARGETSESSIONATTRS=standby | targetServerType | secondary
          h?load_balance_hosts=random           | ''                          | loadBalanceHosts | true
          h?keepalives=0                        | ''                          | tcpKeepAlive     | false
          h                                     | PGCONNECT_TIMEOUT=30        | loginTimeout     | 30
          h                                     | PGCHANNELBINDING=require    | channelBinding   | require
          h                                     | PGREQUIREAUTH=scram-sha-256 | requireAuth      | scram-sha-256
          h                                     | PGGSSENCMODE=require        | gssEncMode       | require
          h                                     | PGOPTIONS=-cjit=off         | options          | -cjit=off
          """)
  void aSettingReachesTheDriver(String url, String variables, String name, String value) {
    assertThat(PGProperty.forName(name)).isNotNull();
    assertThat(parse(url, variables).properties()).containsEntry(name, value);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          h                                    | PGSSLMODE=secret                | PGSSLMODE
          h                                    | PGSSLCRL=secret                 | PGSSLCRL
          h                                    | PGSERVICE=secret                | PGSERVICE
          h                                    | PGHOSTADDR=secret               | PGHOSTADDR
          h                                    | PGSSLMINPROTOCOLVERSION=TLSv1.3 | PGSSLMINPROTOCOLVERSION
          h                                    | PGPORT=secret                   | PGPORT
          h                                    | PGPORT=1,2                      | PGPORT
          ''                                   | PGHOST=/run/secret              | Unix socket
          %2Frun%2Fsecret/d                    | ''                              | Unix socket
          h?service=secret                     | ''                              | service
          h?passfile=secret                    | ''                              | PGPASSFILE
          h?target_session_attrs=secret        | ''                              | target_session_attrs
          h?connect_timeout=secret             | ''                              | connect_timeout
          h?sslrootcert=system&sslmode=require | ''                              | verify-full
          """)
  void whatCannotBeHonouredIsRefusedByName(String url, String variables, String name) {
    assertThatThrownBy(() -> parse(url, variables))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(name)
        .hasMessageNotContaining("secret");
  }
}
