package dev.varve.migrations.spi;

import dev.varve.encoding.spi.Hash;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name and text of one SQL migration file.
 *
 * @param name its path within its folder, with forward slashes
 * @param text all of it, down direction included, with LF for the file's own line ends
 */
public record MigrationFile(String name, String text) {
  /** The lines by which goose, sql-migrate and dbmate keep both directions in one file. */
  private static final Pattern DIRECTION =
      Pattern.compile(
          "(?imd)^[ \\t]*--[ \\t]*(?:\\+goose[ \\t]+|\\+migrate[ \\t]+|migrate:)(up|down)\\b.*$");

  private static final Pattern BARE_LF = Pattern.compile("(?<!\\r)\\n");

  public MigrationFile {
    // Where some lines end in LF alone, a CR is part of a value and stays.
    if (text.indexOf('\r') >= 0 && !BARE_LF.matcher(text).find()) {
      text = text.contains("\n") ? text.replace("\r\n", "\n") : text.replace('\r', '\n');
    }
  }

  /** The up direction. Offsets and lines in it are those of {@link #text}. */
  public SqlScript up(Dialect dialect) {
    Matcher marker = DIRECTION.matcher(text);
    if (!marker.find()) {
      return SqlScript.of(text, dialect);
    }
    StringBuilder kept = new StringBuilder(text);
    boolean more;
    do {
      boolean down = marker.group(1).equalsIgnoreCase("down");
      int start = marker.start();
      more = marker.find();
      int end = more ? marker.start() : text.length();
      for (int i = start; down && i < end; i++) {
        kept.setCharAt(i, text.charAt(i) == '\n' ? '\n' : ' ');
      }
    } while (more);
    return SqlScript.of(kept.toString(), dialect);
  }

  /** The SHA-256 of its SQL, in both directions, with no regard to comments or spacing. */
  public String sqlHash(Dialect dialect) {
    StringBuilder sql = new StringBuilder();
    for (SqlScript script : List.of(up(dialect), SqlScript.of(text, dialect))) {
      for (SqlStatement statement : script.statements()) {
        statement.tokens().list().forEach(token -> sql.append(token.text()).append('\0'));
        sql.append(Objects.requireNonNullElse(statement.copyData(), "")).append(";\0");
      }
    }
    return Hash.of(sql.toString()).toString();
  }

  /** The part of its name that carries its number: its folder's, if it has one to itself. */
  public String label() {
    boolean ownFolder = name.endsWith("/migration.sql") || name.endsWith("/up.sql");
    return ownFolder ? name.substring(0, name.lastIndexOf('/')) : fileName();
  }

  /** Whether it is one of Flyway's that run again whenever they change. */
  public boolean isRepeatable() {
    return fileName().startsWith("R__");
  }

  /** The last part of its name. */
  public String fileName() {
    return fileName(name);
  }

  static String fileName(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
