package dev.varve.error.internal;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CallerOptionTest {
  /** A comment, a text block, a string or a character, so that no quote is taken for another. */
  private static final Pattern TOKEN =
      Pattern.compile(
          "//[^\\n]*|/\\*.*?\\*/|\"\"\".*?\"\"\"|\"(?:[^\"\\\\]++|\\\\.)*+\"|'(?:[^'\\\\]++|\\\\.)*+'",
          Pattern.DOTALL);

  /** An SQL comment, such as a waiver, has a space after its hyphens. */
  private static final Pattern FLAG = Pattern.compile("(?<![\\w-])--[a-z][a-z-]*");

  @Test
  void noOtherClassOfTheDomainSpellsAFlag() throws IOException {
    Map<String, List<String>> found = new TreeMap<>();
    try (Stream<Path> all = Files.walk(Path.of("src/main/java"))) {
      for (Path file : all.filter(path -> path.toString().endsWith(".java")).toList()) {
        List<String> flags = flagsInStrings(Files.readString(file));
        if (!flags.isEmpty()) {
          found.put(file.getFileName().toString(), flags);
        }
      }
    }

    assertThat(found)
        .as("Name each option through CallerOption")
        .containsOnlyKeys("CallerOption.java");
    assertThat(found.get("CallerOption.java")).hasSize(CallerOption.values().length);
  }

  @Test
  void theSearchFindsFlagsInStringsOnly() {
    String source =
        """
        // "--comment"
        char quote = '"'; --count;
        String text = "Say \\"so\\" with --one, or `x --two-words`" + "-- varve:allow";
        """;

    assertThat(flagsInStrings(source)).containsExactly("--one", "--two-words");
  }

  private static List<String> flagsInStrings(String source) {
    return TOKEN
        .matcher(source)
        .results()
        .map(MatchResult::group)
        .filter(token -> token.startsWith("\""))
        .flatMap(text -> FLAG.matcher(text).results().map(MatchResult::group))
        .toList();
  }
}
