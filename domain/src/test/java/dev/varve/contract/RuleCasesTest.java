package dev.varve.contract;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LockFileUpdate;
import dev.varve.contract.spi.MigrationChecks;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.ScratchLimits;
import dev.varve.ports.spi.sql.SqlEngine;
import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * The edges of the rules, from the files in {@code resources/migration-cases}. A case starts at
 * {@code === its claim}, and {@code ---} starts its next migration. A line that must have findings
 * ends with {@code <- rule rule}. What precedes the first case is the first migration of all.
 */
class RuleCasesTest {
  record Case(String file, String claim, String given, String text) {
    @Override
    public String toString() {
      return file + ": " + claim;
    }
  }

  static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String file :
        List.of(
            "tenancy",
            "audit",
            "types",
            "safety",
            "d1",
            "waivers",
            "postgres",
            "sqlite-rows",
            "postgres-rows",
            "postgres-clients",
            "row-security",
            "foreign-keys")) {
      String[] parts =
          Files.readString(Path.of("src/test/resources/migration-cases", file + ".txt"))
              .split("(?m)^=== ", -1);
      Stream.of(parts)
          .skip(1)
          .map(part -> part.split("\n", 2))
          .forEach(part -> cases.add(new Case(file, part[0], parts[0], part[1])));
    }
    return cases;
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("cases")
  void findsExactlyWhatIsMarked(Case example) {
    List<String> expected = new ArrayList<>();
    String[] files = (example.given + "---\n" + example.text).split("(?m)^---\n", -1);
    for (int file = 0; file < files.length; file++) {
      List<String> lines = files[file].lines().toList();
      for (int line = 0; line < lines.size(); line++) {
        String[] marked = lines.get(line).split(" <- ", -1);
        for (String rule : marked.length > 1 ? marked[1].split(" ", -1) : new String[0]) {
          expected.add(rule + " " + (file + 1) + ":" + (line + 1));
        }
      }
      files[file] = files[file].replaceAll(" <- .*", "");
    }
    List<String> found =
        switch (example.file) {
          case "postgres" -> lint(files, TargetEngine.POSTGRESQL, "safety", "audit", "types");
          case "postgres-rows", "postgres-clients" ->
              lint(files, TargetEngine.POSTGRESQL, "safety");
          case "row-security" -> lint(files, TargetEngine.POSTGRESQL, "tenancy");
          case "foreign-keys" -> lint(files, TargetEngine.SQLITE, "tenant-foreign-key");
          case "d1" -> lint(files, TargetEngine.D1, "safety", "files");
          case "safety", "sqlite-rows" -> lint(files, TargetEngine.SQLITE, "safety", "files");
          case "types", "waivers" -> lint(files, TargetEngine.SQLITE, "types", "safety", "files");
          default -> lint(files, TargetEngine.SQLITE, "tenancy", "audit", "types");
        };
    assertThat(found).as(example.toString()).containsExactlyInAnyOrderElementsOf(expected);
  }

  /** The findings, each as {@code rule file:line}, with a file known by its number. */
  private static List<String> lint(String[] migrations, TargetEngine engine, String... groups) {
    String server = engine == TargetEngine.POSTGRESQL ? PostgresServer.sharedUrl() : null;
    SqlEngine sql = SqlEngine.find(engine.dialect()).orElseThrow();
    return MigrationChecks.lint(
            lockedProject(migrations, ContractSettings.DEFAULT.on(engine)),
            List.of(groups),
            () -> sql.scratch(server, ScratchLimits.DEFAULT),
            done -> {})
        .findings()
        .stream()
        .map(
            finding ->
                finding.rule().id()
                    + " "
                    + finding.location().file().replaceFirst("^0*(\\d+)_.*", "$1")
                    + ":"
                    + finding.location().line())
        .toList();
  }

  private static MigrationProject lockedProject(String[] migrations, ContractSettings settings) {
    Map<String, String> files = new HashMap<>();
    for (String text : migrations) {
      files.put("%04d_step.sql".formatted(files.size() + 1), text);
    }
    MigrationFolder folder = MigrationFolder.of(files.keySet(), files::get);
    LockFileUpdate lock =
        LockFileUpdate.of(new MigrationProject(folder, settings, null, null, ""), Set.of());
    return new MigrationProject(folder, settings, new MigrationLockFile(lock.text()), null, "");
  }
}
