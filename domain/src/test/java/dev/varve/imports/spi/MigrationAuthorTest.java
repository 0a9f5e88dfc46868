package dev.varve.imports.spi;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Instant;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MigrationAuthorTest {
  @ParameterizedTest
  @CsvSource({
    "20180304121530_init, 2018-03-04T12:15:30Z",
    "2018-03-04-121530_init, 2018-03-04T12:15:30Z",
    "V2018.03.04.12.15__init.sql, 2018-03-04T12:15:00Z",
    "20180304121530123_init.sql, 2018-03-04T12:15:30Z",
    "2018-03-04-02-second-that-day.sql, 2018-03-04T00:00:00Z",
    "1520165730_init.up.sql, 2018-03-04T12:15:30Z",
    "1520165730123_init.sql, 2018-03-04T12:15:30Z",
    "0001_init.sql,",
    "00000000000000_diesel_initial_setup,",
    "20181399_not_a_date.sql,",
  })
  void aNameGivesTheTimeThatItsToolPutInIt(String name, Instant time) {
    assertThat(MigrationAuthor.timeInName(name).orElse(null)).isEqualTo(time);
  }
}
