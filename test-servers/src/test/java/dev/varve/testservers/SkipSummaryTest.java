package dev.varve.testservers;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SkipSummaryTest {
  private static final Instant START = Instant.parse("2020-01-01T00:00:00Z");
  private static final String BY_JQWIK = "<testcase><skipped message='fdb: Get it.'/></testcase>";
  private static final String BY_ASSUMPTION =
      """
      <testcase><skipped type="org.opentest4j.TestAbortedException"><![CDATA[\
      org.opentest4j.TestAbortedException: %s
      \tat org.junit.jupiter.api.Assumptions.abort(Assumptions.java:286)]]></skipped></testcase>""";

  @TempDir Path root;

  private Path report(String folder, String cases) throws IOException {
    Path file = Files.createDirectories(root.resolve(folder)).resolve("TEST-Some.xml");
    return Files.writeString(file, "<testsuite name='SomeTest'>" + cases + "</testsuite>");
  }

  @Test
  void skipsAreCountedByReasonAcrossModules() throws IOException {
    report("a/target/surefire-reports", BY_JQWIK + BY_ASSUMPTION.formatted("nats: Start it."));
    report("b/target/failsafe-reports", "<testcase/>" + BY_ASSUMPTION.formatted("fdb: Get it."));

    assertThat(SkipSummary.of(root, START).strip().lines())
        .containsExactly(
            "Skipped tests, and how to enable them:",
            "    2  fdb: Get it.",
            "    1  nats: Start it.");
  }

  @Test
  void aClassThatWasSkippedAsAWholeIsNamed() throws IOException {
    report("a/target/surefire-reports", "");

    assertThat(SkipSummary.of(root, START)).contains("SomeTest ran no test");
  }

  @Test
  void anEarlierBuildsReportsAreLeftOut() throws IOException {
    Path old = report("a/target/surefire-reports", BY_JQWIK);
    Files.setLastModifiedTime(old, FileTime.from(START.minusSeconds(1)));
    assertThat(SkipSummary.of(root, START)).isEmpty();

    report("b/target/surefire-reports", "<testcase/>");
    assertThat(SkipSummary.of(root, START).strip()).isEqualTo("No test was skipped.");
  }
}
