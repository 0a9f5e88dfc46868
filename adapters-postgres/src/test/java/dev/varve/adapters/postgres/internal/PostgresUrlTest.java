package dev.varve.adapters.postgres.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PostgresUrlTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          postgresql://ann:p%2Fw+d@db:6000/shop              | db:6000/shop    | ann    | p/w+d
          postgres://ann:p@s:s@db/shop?sslmode=require       | db/shop         | ann    | p@s:s
          postgresql://[::1]:6000/my%20shop?user=a@b&password=x | [::1]:6000/my+shop | a@b | x
          jdbc:postgresql://a:1,b:2/shop?user=ann&password=p+w | a:1,b:2/shop  | ann    | p w
          jdbc:postgresql:shop?user=ann&password=x           | localhost/shop  | ann    | x
          postgresql://ann:x@db?connect_timeout=3            | db/             | ann    | x
          """)
  void readsEachForm(String url, String place, String user, String password) {
    PostgresUrl parsed = PostgresUrl.parse(url);
    assertThat(parsed.jdbcUrl()).isEqualTo("jdbc:postgresql://" + place);
    assertThat(parsed.properties()).containsEntry("user", user).containsEntry("password", password);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgresql://ann:secret/x@db/shop",
        "postgresql://ann:12/secret@db/shop",
        "postgresql://ann:12?secret@db/shop",
        "postgresql://ann:secret%zz@db/shop",
        "postgresql://ann:secret@db:99999/shop",
        "postgresql://ann:secret@db/shop?sslmod=require"
      })
  void refusesAMalformedUrlWithoutShowingItsPassword(String url) {
    assertThatThrownBy(() -> PostgresUrl.parse(url))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageNotContaining("secret")
        .hasNoCause();
  }
}
