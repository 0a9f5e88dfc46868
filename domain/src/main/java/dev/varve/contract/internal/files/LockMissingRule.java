package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.spi.MigrationFile;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Lint rule {@code lock-missing}: each migration must have a line in the lock file. */
public final class LockMissingRule extends FolderRule {
  public LockMissingRule() {
    super(
        "lock-missing",
        "A migration that is not in the lock can change with nobody noticing.",
        "Run varve migrations lock.");
  }

  @Override
  public boolean isWaivable() {
    return false;
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    MigrationLockFile lock = project.lock();
    List<MigrationFile> migrations = project.migrations();
    if (lock == null) {
      return migrations.stream()
          .limit(1)
          .map(
              first ->
                  finding(
                          SourceLocation.of(first.name()),
                          null,
                          "The folder has no " + MigrationLockFile.FILE + ".")
                      .withFix(
                          "Run varve migrations lock, or varve migrations init to adopt the project as it stands."))
          .toList();
    }
    // A renamed file or a damaged line is reported by lock-mismatch instead.
    Set<String> renamed =
        lock.orphans(migrations).stream()
            .map(MigrationLockFile.LockLine::hash)
            .collect(Collectors.toSet());
    return migrations.stream()
        .filter(
            migration ->
                lock.damaged().isEmpty()
                    && lock.line(migration.name()).isEmpty()
                    && !renamed.contains(MigrationLockFile.hash(migration)))
        .map(
            migration ->
                finding(
                    SourceLocation.of(migration.name()),
                    null,
                    "The migration has no line in " + MigrationLockFile.FILE + "."))
        .toList();
  }
}
