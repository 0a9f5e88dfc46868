package dev.varve.contract.spi;

import dev.varve.migrations.internal.SqlToken;
import java.util.List;
import java.util.stream.Stream;

/**
 * A location in a migration file, with the SQL comments that apply to it.
 *
 * @param offset where the marked text starts; -1 if the whole line or file is meant
 * @param length how much text is marked; 0 if the whole file is meant
 * @param own the comments at this very column, constraint or statement
 * @param outer those at the statement that holds it
 * @param header the file's leading comments
 */
public record SourceLocation(
    String file,
    int line,
    int offset,
    int length,
    List<SqlToken> own,
    List<SqlToken> outer,
    List<SqlToken> header) {

  /** A whole line. */
  public static SourceLocation line(String file, int line) {
    return new SourceLocation(file, line, -1, 1, List.of(), List.of(), List.of());
  }

  /** A whole file. */
  public static SourceLocation of(String file) {
    return new SourceLocation(file, 1, -1, 0, List.of(), List.of(), List.of());
  }

  public List<SqlToken> comments() {
    return Stream.concat(own.stream(), outer.stream()).toList();
  }

  /** The same location, with more comments that apply to it. */
  public SourceLocation withComments(List<SqlToken> comments) {
    List<SqlToken> all = Stream.concat(outer.stream(), comments.stream()).toList();
    return new SourceLocation(file, line, offset, length, own, all, header);
  }

  public SourceLocation marking(SqlToken token) {
    return new SourceLocation(
        file, token.line(), token.offset(), token.text().length(), own, outer, header);
  }

  /** The lines of some comments, without their markers and without waivers. */
  public static Stream<String> prose(List<SqlToken> comments) {
    return comments.stream()
        .flatMap(SourceLocation::lines)
        .filter(line -> !SqlToken.fold(line).startsWith("varve:allow"));
  }

  /** The lines of a comment, without its markers. */
  public static Stream<String> lines(SqlToken comment) {
    String text = comment.text();
    int end =
        text.startsWith("/*") && text.endsWith("*/")
            ? Math.max(2, text.length() - 2)
            : text.length();
    return text.substring(2, end).lines().map(SourceLocation::unadorned);
  }

  private static String unadorned(String line) {
    int start = 0;
    while (start < line.length() && "-* \t".indexOf(line.charAt(start)) >= 0) {
      start++;
    }
    return line.substring(start).strip();
  }
}
