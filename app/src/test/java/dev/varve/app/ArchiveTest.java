package dev.varve.app;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What the archive holds refers to nothing that only a checkout has. */
class ArchiveTest {
  private static final Path ROOT = Path.of("..");

  /** What the descriptor takes from the checkout and puts in the same place. */
  private static final Pattern SHIPPED =
      Pattern.compile(
          "<(?:source|directory)>\\.\\./([^<]+)</\\w+>\\s*(?:</file>|<outputDirectory>\\1<)");

  private static final Pattern LINK = Pattern.compile("]\\((?!\\w+:)([^)#\\s]+)");
  private static final Pattern SCRIPT_PATH = Pattern.compile("new URL\\(\"(\\.[^\"]+)\"");

  @Test
  void everyLinkAndEveryExamplesFileIsShipped() throws IOException {
    List<Path> shipped = found(SHIPPED, ROOT.resolve("packaging/archive.xml"), ROOT);
    List<Path> needed = new ArrayList<>();
    for (Path part : shipped) {
      try (Stream<Path> files = Files.walk(part)) {
        for (Path file : files.filter(each -> !each.toString().contains("node_modules")).toList()) {
          if (file.toString().endsWith(".md")) {
            needed.addAll(found(LINK, file, file.getParent()));
          } else if (file.toString().endsWith(".mjs")) {
            needed.addAll(found(SCRIPT_PATH, file, file.getParent()));
          }
        }
      }
    }

    assertThat(needed).contains(ROOT.resolve("client/src/main/proto"));
    assertThat(needed)
        .filteredOn(path -> !Files.exists(path) || shipped.stream().noneMatch(path::startsWith))
        .isEmpty();
  }

  private static List<Path> found(Pattern pattern, Path in, Path base) throws IOException {
    return pattern
        .matcher(Files.readString(in))
        .results()
        .map(match -> base.resolve(match.group(1)).normalize())
        .toList();
  }
}
