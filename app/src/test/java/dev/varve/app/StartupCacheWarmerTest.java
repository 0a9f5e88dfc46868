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
}
