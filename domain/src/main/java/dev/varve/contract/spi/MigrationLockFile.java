package dev.varve.contract.spi;

import dev.varve.contract.internal.files.FileNamingScheme;
import dev.varve.encoding.spi.Hash;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * The parsed {@code _migrations.lock}, which pins each migration's content with a line of number,
 * SHA-256 and name.
 */
public final class MigrationLockFile {
  public static final String FILE = "_migrations.lock";
  public static final MigrationLockFile EMPTY = new MigrationLockFile("");

  /**
   * One line.
   *
   * @param position where it is in the file, from 1
   */
  public record LockLine(int position, String number, String hash, String name) {
    @Override
    public String toString() {
      return number + "  " + hash + "  " + name;
    }
  }

  private final Map<String, LockLine> lines = new LinkedHashMap<>();
  private final List<Integer> damaged = new ArrayList<>();

  /**
   * Parses a lock file. Malformed lines do not throw: their positions are kept for a lint rule to
   * report.
   */
  public MigrationLockFile(String text) {
    Pattern form = Pattern.compile("(\\S+) {2}([0-9a-fA-F]{64}) {2}(\\S.*)");
    int position = 0;
    for (String written : text.lines().map(String::strip).toList()) {
      position++;
      Matcher line = form.matcher(written);
      if (line.matches() && !lines.containsKey(line.group(3))) {
        lines.put(
            line.group(3),
            new LockLine(position, line.group(1), SqlToken.fold(line.group(2)), line.group(3)));
      } else if (!written.isEmpty() && !written.startsWith("#")) {
        damaged.add(position);
      }
    }
  }

  /** The SHA-256 of a file as UTF-8 with LF, however it was checked out. */
  public static String hash(MigrationFile migration) {
    return Hash.of(migration.written()).toString();
  }

  /** Whether a hash is that of a file, even one in which only some lines gained a CR. */
  public static boolean matches(String hash, MigrationFile migration) {
    return hash.equals(hash(migration))
        || hash.equals(Hash.of(migration.written().replace("\r\n", "\n")).toString());
  }

  /** The line that a migration should have. One with no number is given its place in the folder. */
  public static LockLine lineFor(MigrationFile migration, int position) {
    String number =
        FileNamingScheme.number(migration)
            .orElseGet(() -> String.format(Locale.ROOT, "%04d", position));
    return new LockLine(position, number, hash(migration), migration.name());
  }

  public Optional<LockLine> line(String name) {
    return Optional.ofNullable(lines.get(name));
  }

  public Collection<LockLine> lines() {
    return lines.values();
  }

  /** The positions of lines that are malformed, or repeat a name. */
  public List<Integer> damaged() {
    return damaged;
  }

  /** The lines whose files are gone. */
  public List<LockLine> orphans(List<MigrationFile> migrations) {
    Set<String> names = migrations.stream().map(MigrationFile::name).collect(Collectors.toSet());
    return lines.values().stream().filter(line -> !names.contains(line.name)).toList();
  }
}
