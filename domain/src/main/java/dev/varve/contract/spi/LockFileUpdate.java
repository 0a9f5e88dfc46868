package dev.varve.contract.spi;

import dev.varve.contract.internal.files.FileNamingScheme;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * Computes the new content of a migration lock file, and which lines are added or changed. Refuses
 * to change an existing line unless the caller names it.
 *
 * @param lines all of them, in the folder's order
 * @param updated the names whose lines were changed or removed, as was asked or because they are
 *     repeatable
 */
public record LockFileUpdate(
    List<MigrationLockFile.LockLine> lines, List<String> added, List<String> updated) {

  /**
   * Adds a line for each new migration.
   *
   * @param update the names whose old lines may change or go
   * @throws VarveException if any other old line would
   */
  public static LockFileUpdate of(MigrationProject project, Set<String> update) {
    MigrationLockFile lock = Objects.requireNonNullElse(project.lock(), MigrationLockFile.EMPTY);
    if (!lock.damaged().isEmpty()) {
      throw refusal(
          "its line " + lock.damaged().get(0) + " is malformed or repeated",
          "Correct or remove that line");
    }
    List<MigrationFile> migrations = project.migrations();
    LockFileUpdate lockFileUpdate =
        new LockFileUpdate(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (String name : update) {
      if (lock.line(name).isEmpty() && migrations.stream().noneMatch(m -> m.name().equals(name))) {
        throw refusal(
            "it has no line for " + Errors.quote(name),
            "Give " + CallerOption.UPDATE.flag() + " a name as the lock has it");
      }
    }
    lock.orphans(migrations).forEach(line -> lockFileUpdate.change(line.name(), "is gone", update));
    int baseline = lock.lines().isEmpty() ? 0 : project.contract().baselineSize(migrations);
    for (MigrationFile migration : migrations) {
      MigrationLockFile.LockLine line =
          MigrationLockFile.lineFor(migration, lockFileUpdate.lines.size() + 1);
      MigrationLockFile.LockLine old = lock.line(migration.name()).orElse(null);
      if (old == null) {
        if (line.position() < baseline && !update.contains(migration.name())) {
          throw refusal(
              migration.name() + " is new, but sorts before the baseline, where nothing is checked",
              "Give it the next number");
        }
        lockFileUpdate.added.add(migration.name());
      } else if (migration.isRepeatable() && !MigrationLockFile.matches(old.hash(), migration)) {
        lockFileUpdate.updated.add(migration.name());
      } else if (!MigrationLockFile.matches(old.hash(), migration)
          || !FileNamingScheme.hasNumber(migration, old.number())) {
        lockFileUpdate.change(migration.name(), "has changed since it was locked", update);
      } else {
        line = old;
      }
      lockFileUpdate.lines.add(line);
    }
    return lockFileUpdate;
  }

  private void change(String name, String what, Set<String> update) {
    if (!update.contains(name)) {
      throw refusal(
          name + " " + what,
          "Restore it. If it has not been merged, or only its comments changed, pass "
              + CallerOption.UPDATE.flag()
              + " "
              + name);
    }
    updated.add(name);
  }

  private static VarveException refusal(String why, String remedy) {
    return Errors.invalid("write " + MigrationLockFile.FILE, why, remedy);
  }

  public String text() {
    return lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }
}
