package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.PostgresServer;
import dev.varve.testservers.TestCorpus;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Other people's migrations, from {@code VARVE_CORPUS}. */
class LintCorpusTest {
  @TempDir Path root;

  private MigrationProjectFixture copy(String name) throws IOException {
    MigrationProjectFixture project = new MigrationProjectFixture(root);
    Path source = TestCorpus.path(name);
    try (Stream<Path> files = Files.walk(source)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        project.write("m/" + source.relativize(file), Files.readString(file));
      }
    }
    return project;
  }

  @Test
  void duplicateNumbersAreFound() throws IOException {
    assertThat(
            copy("sqlite/d1-open-managed-agents")
                .lint("--rules", "sequence-duplicate,sequence-gap"))
        .containsExactly(
            "sequence-duplicate 10:1", "sequence-duplicate 11:1", "sequence-duplicate 16:1");
  }

  @Test
  void prismasRebuildsRaiseOnlyWhatTheyDrop() throws IOException {
    assertThat(
            copy("sqlite/prisma-pingvin-share")
                .run("lint", "--rules", "safety", "--json")
                .each("message"))
        .map(message -> message.split(" ", -1)[1])
        .containsExactlyInAnyOrder(
            "User.firstName",
            "User.lastName",
            "RefreshToken",
            "ReverseShare.used",
            "ReverseShare.shareId",
            "Config.key",
            "Config.description",
            // These three lose a key, a NOT NULL or a default.
            "Share",
            "Config",
            "User");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "sqlite/d1-melody-auth",
        "sqlite/d1-open-managed-agents",
        "sqlite/d1-wildebeest",
        "sqlite/goose-opencode",
        "sqlite/prisma-pingvin-share",
        "postgres/svix"
      })
  void anAdoptedProjectIsCleanUntilABadMigrationComes(String name) throws IOException {
    MigrationProjectFixture project = copy(name);
    Object[] server =
        name.startsWith("postgres")
            ? new Object[] {"--dev-url", PostgresServer.sharedUrl()}
            : new Object[0];
    assertThat(project.run("init", server).status()).isZero();
    assertThat(project.lint(server)).isEmpty();
    String file = "m/" + project.run("new", "next", "--json").each("file").get(0);
    String header = project.read(file);
    project.write(file, "CREATE TABLE plain (id TEXT PRIMARY KEY);\n" + header);
    // Only in this project do most tables have a tenant column.
    assertThat(project.add().lint(server).stream().map(finding -> finding.split(" ", -1)[0]))
        .isEqualTo(name.endsWith("managed-agents") ? List.of("tenant-column") : List.of());

    String later = "m/" + project.run("new", "oops", "--json").each("file").get(0);
    project.write(later, "DROP TABLE plain;\n" + project.read(later));
    assertThat(project.add().lint(server)).singleElement().asString().startsWith("drop-table");
  }
}
