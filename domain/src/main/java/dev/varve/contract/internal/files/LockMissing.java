package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Migration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Lint rule {@code lock-missing}: each migration must have a line in the lock file. */
public final class LockMissing extends FolderRule {
  public LockMissing() {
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
  public List<Finding> check(Project project) {
    Lock lock = project.lock();
    List<Migration> migrations = project.migrations();
    if (lock == null) {
      return migrations.stream()
          .limit(1)
          .map(
              first ->
                  finding(Place.of(first.name()), null, "The folder has no " + Lock.FILE + ".")
                      .fixedBy(
                          "Run varve migrations lock, or varve migrations init to adopt the project as it stands."))
          .toList();
    }
    // A renamed file or a damaged line is reported by lock-mismatch instead.
    Set<String> renamed =
        lock.orphans(migrations).stream().map(Lock.Line::hash).collect(Collectors.toSet());
    return migrations.stream()
        .filter(
            migration ->
                lock.damaged().isEmpty()
                    && lock.line(migration.name()).isEmpty()
                    && !renamed.contains(Lock.hash(migration)))
        .map(
            migration ->
                finding(
                    Place.of(migration.name()),
                    null,
                    "The migration has no line in " + Lock.FILE + "."))
        .toList();
  }
}
