package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.error.internal.CallerOption;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Lint rule {@code lock-mismatch}: each line of the lock file must be well formed, in order, and
 * match its migration. A repeatable migration may change.
 */
public final class LockMismatchRule extends FolderRule {
  public LockMismatchRule() {
    super(
        "lock-mismatch",
        "A database that ran the old text will never run the new one.",
        "Restore the file, and make the change in a new migration.");
  }

  @Override
  public boolean isWaivable() {
    return false;
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    MigrationLockFile lock = Objects.requireNonNullElse(project.lock(), MigrationLockFile.EMPTY);
    List<LintFinding> findings = new ArrayList<>();
    for (int position : lock.damaged()) {
      findings.add(
          inLock(
              position,
              "The line is not NUMBER, SHA-256 and NAME with two spaces between, or repeats a name.",
              "Correct it, or remove it and run varve migrations lock."));
    }
    for (MigrationLockFile.LockLine line : lock.orphans(project.migrations())) {
      findings.add(
          inLock(
              line.position(),
              line.name() + " is locked, but has been removed or renamed.",
              fixFor(line.name())));
    }
    int reached = 0;
    for (MigrationFile migration : project.migrations()) {
      MigrationLockFile.LockLine line = lock.line(migration.name()).orElse(null);
      if (line == null) {
        continue;
      }
      if (!migration.isRepeatable() && !MigrationLockFile.matches(line.hash(), migration)) {
        findings.add(
            finding(
                    SourceLocation.of(migration.name()),
                    null,
                    "The file has changed since it was locked.")
                .withFix(fixFor(line.name())));
      } else if (!FileNamingScheme.hasNumber(migration, line.number())) {
        findings.add(
            inLock(
                line.position(),
                "The line for " + line.name() + " has the number " + line.number() + ".",
                "Correct it."));
      } else if (line.position() < reached) {
        findings.add(
            inLock(
                line.position(),
                "The line for " + line.name() + " is out of order.",
                "Run varve migrations lock."));
      }
      reached = line.position();
    }
    return findings;
  }

  private LintFinding inLock(int position, String message, String fix) {
    return finding(SourceLocation.line(MigrationLockFile.FILE, position), null, message)
        .withFix(fix);
  }

  private static String fixFor(String name) {
    return "Restore it. If it has not been merged, or only its comments changed, run varve migrations lock with "
        + CallerOption.UPDATE.flag()
        + " "
        + name;
  }
}
