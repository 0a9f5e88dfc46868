package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The launcher hides a failed rehearsal, and every start would then be slow. */
class StartupCacheWarmerTest {
  @Test
  void everyCommandRunsOnTheExamples(@TempDir Path home) {
    assertThat(StartupCacheWarmer.failures(Path.of("..", "examples"), home)).isEmpty();
  }

  @Test
  void theDriverAndTheCatalogReaderAreLoadedWithNoServer() throws Exception {
    assertThat(PostgresLintClasses.load())
        .extracting(Class::getName)
        .contains(
            "org.postgresql.jdbc.PgResultSet",
            "dev.varve.adapters.postgres.internal.inspect.PostgresCatalog");
  }
}
