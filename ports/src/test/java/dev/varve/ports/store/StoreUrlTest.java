package dev.varve.ports.store;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoreUrlTest {
  @ParameterizedTest
  @CsvSource({
    "postgresql://ann:p@s/s@db/shop, postgresql://ann:***@db/shop",
    "postgresql://postgres:secret@db, postgresql://postgres:***@db",
    "postgresql:/ann:secret@db/shop, postgresql:/ann:***@db/shop",
    "postgres:ann:secret@db/shop, postgres:ann:***@db/shop",
    "jdbc:postgresql:shop?password=secret&user=ann, jdbc:postgresql:shop?password=***&user=ann",
    "postgresql://ann@db:5432/shop, postgresql://ann@db:5432/shop"
  })
  void showsNoPassword(String url, String shown) {
    assertThat(StoreUrl.parse(url)).hasToString(shown);
  }

  @ParameterizedTest
  @CsvSource({
    "sqlite:a.db, sqlite:a.db?prefix=b",
    "jdbc:postgresql:shop?prefix=a&password=p+w, jdbc:postgresql:shop?password=p+w&prefix=b"
  })
  void changesOnlyThePrefix(String url, String changed) {
    assertThat(StoreUrl.parse(url).withPrefix("b").unredacted()).isEqualTo(changed);
  }
}
