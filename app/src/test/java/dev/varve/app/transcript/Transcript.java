package dev.varve.app.transcript;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * A file of commands and HTTP calls with their recorded answers. docs/compatibility.md has its
 * syntax.
 */
public record Transcript(String name, List<Step> steps) {
  /** A keyword and the text after it, such as {@code exit 0}. */
  public record Line(String keyword, String text) {
    static Line parse(String line) {
      String[] parts = line.stripTrailing().split(" ", 2);
      return new Line(parts[0], parts.length == 2 ? parts[1] : "");
    }

    /** The texts of the lines that have this keyword. */
    static List<String> texts(List<Line> lines, String keyword) {
      return lines.stream().filter(line -> line.keyword.equals(keyword)).map(Line::text).toList();
    }

    @Override
    public String toString() {
      return (keyword + " " + text).stripTrailing();
    }
  }

  /** An action, the {@code >} lines that add to it, and the {@code <} lines of its answer. */
  public record Step(int lineNumber, Line action, List<Line> details, List<Line> answer) {
    List<String> details(String keyword) {
      return Line.texts(details, keyword);
    }
  }

  /** Every transcript in a folder. */
  public static List<Transcript> in(Path folder) throws IOException {
    List<Transcript> all = new ArrayList<>();
    try (Stream<Path> files = Files.list(folder)) {
      for (Path file : files.filter(Files::isRegularFile).sorted().toList()) {
        all.add(parse(file.getFileName().toString(), Files.readAllLines(file)));
      }
    }
    return all;
  }

  static Transcript parse(String name, List<String> lines) {
    List<Step> steps = new ArrayList<>();
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (line.startsWith("> ")) {
        steps.get(steps.size() - 1).details().add(Line.parse(line.substring(2)));
      } else if (line.startsWith("< ")) {
        steps.get(steps.size() - 1).answer().add(Line.parse(line.substring(2)));
      } else if (!line.isBlank() && !line.startsWith("#")) {
        steps.add(new Step(i + 1, Line.parse(line), new ArrayList<>(), new ArrayList<>()));
      }
    }
    return new Transcript(name, steps);
  }

  @Override
  public String toString() {
    return name;
  }
}
