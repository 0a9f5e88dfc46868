package dev.varve.contract.internal.files;

import dev.varve.error.VarveException;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Migration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The new content of a migration lock file, and which lines were added or changed.
 *
 * @param lines all of them, in the folder's order
 * @param updated the names whose lines were changed or removed, as was asked
 */
public record Locking(List<Lock.Line> lines, List<String> added, List<String> updated) {

  /**
   * Adds a line for each new migration.
   *
   * @param update the names whose old lines may change or go
   * @throws VarveException if any other old line would
   */
  public static Locking of(Project project, Set<String> update) {
    Lock lock = Objects.requireNonNullElse(project.lock(), Lock.EMPTY);
    if (!lock.damaged().isEmpty()) {
      throw refusal(
          "its line " + lock.damaged().get(0) + " is malformed or repeated",
          "Correct or remove that line");
    }
    List<Migration> migrations = project.migrations();
    Locking locking = new Locking(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
    for (String name : update) {
      if (lock.line(name).isEmpty() && migrations.stream().noneMatch(m -> m.name().equals(name))) {
        throw refusal(
            "it has no line for " + Errors.quote(name), "Give --update a name as the lock has it");
      }
    }
    lock.orphans(migrations).forEach(line -> locking.change(line.name(), "is gone", update));
    int baseline = lock.lines().isEmpty() ? 0 : project.contract().baselineSize(migrations);
    for (Migration migration : migrations) {
      Lock.Line line = Lock.lineFor(migration, locking.lines.size() + 1);
      Lock.Line old = lock.line(migration.name()).orElse(null);
      if (old == null) {
        if (line.position() < baseline && !update.contains(migration.name())) {
          throw refusal(
              migration.name() + " is new, but sorts before the baseline, where nothing is checked",
              "Give it the next number");
        }
        locking.added.add(migration.name());
      } else if (!Lock.matches(old.hash(), migration)
          || (Naming.number(migration).isPresent() && !old.number().equals(line.number()))) {
        locking.change(migration.name(), "has changed since it was locked", update);
      } else {
        line = old;
      }
      locking.lines.add(line);
    }
    return locking;
  }

  private void change(String name, String what, Set<String> update) {
    if (!update.contains(name)) {
      throw refusal(
          name + " " + what,
          "Restore it. If it has not been merged, or only its comments changed, pass --update "
              + name);
    }
    updated.add(name);
  }

  private static VarveException refusal(String why, String remedy) {
    return Errors.invalid("write " + Lock.FILE, why, remedy);
  }

  public String text() {
    return lines.stream().map(line -> line + "\n").collect(Collectors.joining());
  }
}
