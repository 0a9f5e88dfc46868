package dev.varve.app.cli.migrations;

import static org.assertj.core.api.Assertions.assertThat;

import dev.varve.app.testing.InProcessCli;
import dev.varve.contract.internal.LintRules;
import dev.varve.contract.spi.LintRule;
import dev.varve.testservers.PostgresServer;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs the bad and the good example of every rule in the manual. */
class RuleExamplesTest {
  private static final Pattern PIECE =
      Pattern.compile("(?ms)^(##+) (.*?)$|^```(sql|sh)\n\\S+ (Given|Bad|Good):\n(.*?)^```");
  private static final Pattern WORD = Pattern.compile("([\"'])(.*?)\\1|\\S+");

  record Example(String rule, boolean bad, boolean shell, String given, String text) {
    @Override
    public String toString() {
      return rule + (bad ? ", bad" : ", good");
    }
  }

  @TempDir Path root;

  static List<Example> examples() throws IOException {
    List<Example> examples = new ArrayList<>();
    String rule = "";
    String given = "";
    for (MatchResult piece :
        PIECE.matcher(Files.readString(Path.of("../docs/migration-rules.md"))).results().toList()) {
      if (piece.group(1) != null) {
        rule = piece.group(2);
        given = piece.group(1).equals("##") ? "" : given;
      } else if (piece.group(4).equals("Given")) {
        given = piece.group(5);
      } else {
        examples.add(
            new Example(
                rule,
                piece.group(4).equals("Bad"),
                piece.group(3).equals("sh"),
                given,
                piece.group(5)));
      }
    }
    return examples;
  }

  @Test
  void everyRuleHasBoth() throws IOException {
    assertThat(examples().stream().map(Example::toString))
        .containsExactlyElementsOf(
            LintRules.ALL.stream()
                .map(LintRule::id)
                .flatMap(id -> Stream.of(id + ", bad", id + ", good"))
                .toList());
  }

  @ParameterizedTest
  @MethodSource("examples")
  void aBadOneGivesItsRuleAloneAndAGoodOneNothing(Example example) {
    MigrationProjectFixture project = new MigrationProjectFixture(root);
    InProcessCli.Result result;
    if (example.shell) {
      result = script(project, example.text);
    } else {
      project.add(example.given).add(example.text.split("(?m)^-- \\d{4}_\\w+\\.sql\n", -1));
      result =
          example.rule.startsWith("blocking") || example.given.contains("POLICY")
              ? project.run("lint", "--json", "--dev-url", PostgresServer.sharedUrl())
              : project.run("lint", "--json");
    }
    assertThat(result.err()).isEmpty();
    assertThat(result.each("rule"))
        .as(result.out())
        .isEqualTo(example.bad ? List.of(example.rule) : List.of());
  }

  @Test
  void theManualShowsWhatTheExampleFolderPrints() throws IOException {
    String printed =
        new MigrationProjectFixture(root)
            .cli
            .run("migrations", "lint", "../examples/migrations")
            .out();
    assertThat(printed).contains("rebuild-cascades");
    assertThat(Files.readString(Path.of("../docs/migrations.md")))
        .contains(printed.replace("../examples", "examples"));
  }

  private InProcessCli.Result script(MigrationProjectFixture project, String script) {
    InProcessCli.Result last = null;
    if (script.contains("git ")) {
      project.git("init");
    }
    for (String line : script.lines().toList()) {
      List<String> words =
          WORD.matcher(line)
              .results()
              .map(word -> word.group(word.group(1) == null ? 0 : 2))
              .toList();
      Stream<String> rest = words.stream().skip(1);
      switch (words.get(0)) {
        case "echo" ->
            project.write(
                words.get(3),
                (words.get(2).equals(">>") ? project.read(words.get(3)) : "")
                    + words.get(1)
                    + "\n");
        case "git" -> project.git(rest.toArray(String[]::new));
        default ->
            last =
                project.cli.run(
                    Stream.concat(
                            rest.map(w -> w.matches("m|body.md") ? root.resolve(w).toString() : w),
                            Stream.of("--json"))
                        .toArray(String[]::new));
      }
    }
    return last;
  }
}
