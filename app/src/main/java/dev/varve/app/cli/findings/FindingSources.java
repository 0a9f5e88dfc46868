package dev.varve.app.cli.findings;

import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.spi.MigrationFile;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** Looks up the file path and the source line that a lint finding refers to. */
public final class FindingSources {
  /**
   * The line on which a finding starts.
   *
   * @param column where the marked text starts in it, from 0
   * @param width how much of the line is marked
   */
  record Excerpt(String line, int column, int width) {}

  private final Path folder;
  private final Map<String, String> texts = new HashMap<>();
  private final Set<String> outside = new HashSet<>();

  public FindingSources(Path folder, List<MigrationFile> migrations) {
    this.folder = folder;
    migrations.forEach(migration -> texts.put(migration.name(), migration.text()));
  }

  /** Adds a file that is not in the folder, and is known by the name that it was given. */
  public FindingSources with(String file) {
    outside.add(file);
    return this;
  }

  /** A file's path by way of the folder as it was given, with forward slashes. */
  public String path(String file) {
    return outside.contains(file) ? file : slashed(folder.resolve(file).normalize());
  }

  /**
   * The path relative to the working directory if the file is under it, as code hosts such as
   * GitHub need.
   */
  String relativePath(String file) {
    Path here = Path.of("").toAbsolutePath();
    Path there = here.resolve(path(file)).normalize();
    return slashed(there.startsWith(here) ? here.relativize(there) : there);
  }

  private static String slashed(Path path) {
    return path.toString().replace(File.separatorChar, '/');
  }

  Optional<Excerpt> excerpt(SourceLocation location) {
    String text = texts.get(location.file());
    if (text == null || (location.offset() < 0 && location.length() == 0)) {
      return Optional.empty();
    }
    int start =
        location.offset() >= 0
            ? text.lastIndexOf('\n', location.offset() - 1) + 1
            : startOfLine(text, location.line());
    int end = text.indexOf('\n', start);
    String line = text.substring(start, end < 0 ? text.length() : end).stripTrailing();
    int column =
        location.offset() >= 0
            ? location.offset() - start
            : line.length() - line.stripLeading().length();
    int width =
        Math.min(
            location.offset() >= 0 ? location.length() : line.length(), line.length() - column);
    return width < 1 ? Optional.empty() : Optional.of(new Excerpt(line, column, width));
  }

  private static int startOfLine(String text, int line) {
    int start = 0;
    for (int i = 1; i < line; i++) {
      start = text.indexOf('\n', start) + 1;
    }
    return start;
  }

  /** The column at which a finding starts, from 1. */
  int column(SourceLocation location) {
    return excerpt(location).map(Excerpt::column).orElse(0) + 1;
  }
}
