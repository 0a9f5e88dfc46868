package dev.varve.migrations.internal.setup;

import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * One entry of the {@code skip} setting.
 *
 * @param line any line of the statement to skip, or {@link #WHOLE_FILE}
 */
public record SkipEntry(String file, int line) {
  public static final int WHOLE_FILE = 0;

  private static final Pattern WITH_LINE = Pattern.compile("(.+):([1-9]\\d{0,8})");

  public static SkipEntry parse(String entry) {
    String slashed = entry.replace('\\', '/');
    Matcher parts = WITH_LINE.matcher(slashed);
    return parts.matches()
        ? new SkipEntry(parts.group(1), Integer.parseInt(parts.group(2)))
        : new SkipEntry(slashed, WHOLE_FILE);
  }

  /** Whether it gives this migration's name, its own folder's, or its path as lint prints it. */
  public boolean names(MigrationFile migration) {
    return file.equals(migration.label()) || ("/" + file).endsWith("/" + migration.name());
  }

  /** Throws unless it names one of these files, and a statement there if it has a line. */
  public void requireAmong(List<MigrationFile> migrations, Dialect dialect) {
    List<MigrationFile> named = migrations.stream().filter(this::names).toList();
    if (named.isEmpty()) {
      throw Errors.invalid(
          "skip " + Errors.quote(file),
          "there is no such migration",
          "Write FILE or FILE:LINE, with the file's name within its folder");
    } else if (line != WHOLE_FILE
        && named.stream()
            .flatMap(migration -> migration.up(dialect).statements().stream())
            .noneMatch(statement -> statement.covers(line))) {
      throw Errors.invalid(
          "skip line " + line + " of " + file,
          "no statement that runs is on that line",
          "Give the line that the finding names");
    }
  }
}
