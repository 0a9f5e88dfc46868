package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Migration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/**
 * Lint rule {@code lock-mismatch}: each line of the lock file must be well formed, in order, and
 * match its migration.
 */
public final class LockMismatch extends FolderRule {
  public LockMismatch() {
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
  public List<Finding> check(Project project) {
    Lock lock = Objects.requireNonNullElse(project.lock(), Lock.EMPTY);
    List<Finding> findings = new ArrayList<>();
    for (int position : lock.damaged()) {
      findings.add(
          inLock(
              position,
              "The line is not NUMBER, SHA-256 and NAME with two spaces between, or repeats a name.",
              "Correct it, or remove it and run varve migrations lock."));
    }
    for (Lock.Line line : lock.orphans(project.migrations())) {
      findings.add(
          inLock(
              line.position(),
              line.name() + " is locked, but has been removed or renamed.",
              fixFor(line.name())));
    }
    int reached = 0;
    for (Migration migration : project.migrations()) {
      Lock.Line line = lock.line(migration.name()).orElse(null);
      if (line == null) {
        continue;
      }
      if (!Lock.matches(line.hash(), migration)) {
        findings.add(
            finding(Place.of(migration.name()), null, "The file has changed since it was locked.")
                .fixedBy(fixFor(line.name())));
      } else if (!Naming.number(migration).orElse(line.number()).equals(line.number())) {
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

  private Finding inLock(int position, String message, String fix) {
    return finding(Place.line(Lock.FILE, position), null, message).fixedBy(fix);
  }

  private static String fixFor(String name) {
    return "Restore it. If it has not been merged, or only its comments changed, run varve migrations lock with --update "
        + name;
  }
}
