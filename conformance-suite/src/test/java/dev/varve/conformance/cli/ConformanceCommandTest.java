package dev.varve.conformance.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.ScratchResources;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ConformanceCommandTest {
  private final StringWriter output = new StringWriter();

  private int run(String... args) {
    PrintWriter writer = new PrintWriter(output, true);
    return new Main().parser().setOut(writer).setErr(writer).execute(args);
  }

  @Test
  void printsATableAndLeavesTheDatabaseAsItWas(@TempDir Path folder) throws SQLException {
    String url = "sqlite:" + folder.resolve("shop.db");
    try (var connection = DriverManager.getConnection("jdbc:" + url);
        var statement = connection.createStatement()) {
      statement.execute("CREATE TABLE orders (id INTEGER)");

      assertThat(run(url, "memory:", "--tries", "3", "--only", "apart")).isZero();

      assertThat(output.toString().lines())
          .containsSubsequence(
              "PROPERTY                sqlite  memory",
              "keeps partitions apart  ok      ok",
              "keeps prefixes apart    ok      ok");
      var names = statement.executeQuery("SELECT group_concat(name) FROM sqlite_schema");
      assertThat(names.getString(1)).isEqualTo("orders");
    }
  }

  @Test
  void printsTheShrunkCaseAndItsSeed() {
    assertThat(run("broken:LOST_ON_CLOSE", "--seed", "42", "--only", "survives reopening"))
        .isEqualTo(1);
    assertThat(output.toString())
        .contains("survives reopening  FAILED", "Repeat it with --seed 42")
        .containsOnlyOnce("Write[");
    assertThat(BrokenStoreProvider.DATABASES).isEmpty();
  }

  @Test
  void refusesWhatWouldCheckNothing() {
    assertThat(run("memory:", "--tries", "0")).isEqualTo(2);
    assertThat(run("memory:", "--only", "flies")).isEqualTo(2);
    assertThat(run("carrier-pigeon:home")).isEqualTo(2);
  }

  @Test
  void refusesBadUsageWithoutShowingAPassword() {
    String url = "carrier-pigeon://ann:secret@loft/shop";
    assertThat(run("memory:", "--store=" + url)).isEqualTo(2);
    assertThat(run("memory:", "--seed", url)).isEqualTo(2);
    assertThat(run("memory:", "--only", url)).isEqualTo(2);
    assertThat(output.toString().lines())
        .hasSize(3)
        .allSatisfy(line -> assertThat(line).contains("ann:***@loft").doesNotContain("secret"));
  }

  @Test
  void reportsAStoreThatIsDownWithoutItsPassword() {
    assertThat(
            run("postgresql://ann:secret@127.0.0.1:" + ScratchResources.refusingPort() + "/shop"))
        .isEqualTo(3);
    assertThat(output.toString()).contains("refused").doesNotContain("secret", "\tat ");
  }
}
