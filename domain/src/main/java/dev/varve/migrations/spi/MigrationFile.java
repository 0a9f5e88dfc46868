package dev.varve.migrations.spi;

import dev.varve.encoding.spi.Hash;
import dev.varve.migrations.internal.SqlScript;
import dev.varve.migrations.internal.SqlStatement;
import dev.varve.migrations.internal.setup.SkipEntry;
import dev.varve.migrations.internal.tools.MigrationTools;
import dev.varve.migrations.internal.tools.ToolTransaction;
import dev.varve.ports.spi.sql.Dialect;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * The name and text of one SQL migration file.
 *
 * @param name its path within its folder, with forward slashes
 * @param text all of it, down direction included, with LF for the file's own line ends, and with
 *     its placeholders filled in
 * @param layout its folder's layout, which decides what part of it runs, and how
 * @param toolTransaction the transaction that its tool opens around it, if Varve knows of one
 * @param written the text before its placeholders were filled in, which is what hashes cover
 * @param skippedLines lines of the statements that a scratch database leaves out
 */
public record MigrationFile(
    String name,
    String text,
    FolderLayout layout,
    Optional<ToolTransaction> toolTransaction,
    String written,
    Set<Integer> skippedLines) {
  private static final Pattern BARE_LF = Pattern.compile("(?<!\\r)\\n");

  public MigrationFile {
    text = withLf(text);
    written = withLf(written);
    skippedLines = Set.copyOf(skippedLines);
  }

  /** Where some lines end in LF alone, a CR is part of a value and stays. */
  private static String withLf(String text) {
    if (text.indexOf('\r') < 0 || BARE_LF.matcher(text).find()) {
      return text;
    }
    return text.contains("\n") ? text.replace("\r\n", "\n") : text.replace('\r', '\n');
  }

  /** A file that belongs to no particular tool. */
  public MigrationFile(String name, String text) {
    this(name, text, FolderLayout.PLAIN, Optional.empty(), text, Set.of());
  }

  /** The same file, with other text to run and other lines to skip. */
  MigrationFile toRun(String filled, Set<Integer> skipped) {
    return new MigrationFile(name, filled, layout, toolTransaction, written, skipped);
  }

  /** Whether a scratch database leaves out this statement of the file. */
  public boolean skips(SqlStatement statement) {
    return skippedLines.stream()
        .anyMatch(line -> line == SkipEntry.WHOLE_FILE || statement.covers(line));
  }

  /** The up direction. Offsets and lines in it are those of {@link #text}. */
  public SqlScript up(Dialect dialect) {
    return SqlScript.of(MigrationTools.of(layout).upText(text, dialect), dialect);
  }

  /** The SHA-256 of its SQL, in both directions, with no regard to comments or spacing. */
  public String sqlHash(Dialect dialect) {
    StringBuilder sql = new StringBuilder();
    for (SqlScript script :
        List.of(toRun(written, Set.of()).up(dialect), SqlScript.of(written, dialect))) {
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
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
