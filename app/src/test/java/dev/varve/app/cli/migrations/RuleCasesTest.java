package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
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

  @TempDir Path root;

  static List<Case> cases() throws IOException {
    List<Case> cases = new ArrayList<>();
    for (String file :
        List.of("tenancy", "audit", "types", "safety", "d1", "waivers", "postgres")) {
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
    MigrationProjectFixture project = new MigrationProjectFixture(root);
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
    project.add(files);
    List<String> found =
        switch (example.file) {
          case "postgres" ->
              project.lint(
                  "--rules", "safety,audit,types", "--dev-url", PostgresServer.sharedUrl());
          case "d1" -> {
            project.write(
                "wrangler.toml", "[[d1_databases]]\nbinding = 'DB'\nmigrations_dir = 'm'\n");
            yield project.lint("--rules", "safety,files");
          }
          case "safety" -> project.lint("--rules", "safety,files");
          case "types", "waivers" -> project.lint("--rules", "types,safety,files");
          default -> project.lint("--rules", "tenancy,audit,types");
        };
    assertThat(found).as(example.toString()).containsExactlyInAnyOrderElementsOf(expected);
  }
}
