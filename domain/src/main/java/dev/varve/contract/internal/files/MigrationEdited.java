package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Folder;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Token;
import dev.varve.ports.internal.sql.Dialect;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * Lint rule {@code migration-edited}: a migration in the base branch must not be changed, renamed
 * or removed, and new ones must sort after it. A comment-only edit needs a sign-off.
 */
public final class MigrationEdited extends FolderRule {

  public MigrationEdited() {
    super(
        "migration-edited",
        "A merged migration has run somewhere, and those databases will not see the change.",
        "Restore the file, and make the change in a new migration.");
  }

  @Override
  public boolean isWaivable() {
    return false;
  }

  @Override
  public List<Finding> check(Project project) {
    Project.Base base = project.base();
    if (base == null) {
      return List.of();
    }
    Map<String, Migration> unmerged = byName(project.folder());
    Map<String, Migration> latest = byName(base.latest());
    List<Migration> gone = new ArrayList<>();
    List<Finding> findings = new ArrayList<>();
    for (Migration merged : byName(base.merged()).values()) {
      Migration now = unmerged.remove(merged.name());
      if (now == null) {
        gone.add(merged);
      } else if (!now.text().equals(merged.text()) && !now.equals(latest.get(now.name()))) {
        edit(merged, now, project, base).ifPresent(findings::add);
      }
    }
    for (Migration merged : gone) {
      Optional<Migration> moved =
          unmerged.values().stream()
              .filter(other -> other.text().equals(merged.text()))
              .findFirst();
      moved.ifPresent(other -> unmerged.remove(other.name()));
      String what = moved.map(other -> "renamed to " + other.name()).orElse("removed");
      findings.add(
          finding(
              Place.of(moved.orElse(merged).name()),
              null,
              merged.name() + " is in " + base.ref() + ", and has been " + what + "."));
    }
    Optional<Migration> last = latest.values().stream().reduce((earlier, later) -> later);
    for (Migration added : unmerged.values()) {
      Migration namesake = latest.get(added.name());
      if (namesake != null) {
        edit(namesake, added, project, base).ifPresent(findings::add);
      } else if (last.isPresent() && !follows(added, last.get(), project)) {
        findings.add(
            finding(
                    Place.of(added.name()),
                    null,
                    "It is new, but does not sort after "
                        + last.get().name()
                        + ", which is in "
                        + base.ref()
                        + ".")
                .fixedBy("Give it a number after that one."));
      }
    }
    return findings;
  }

  private static Map<String, Migration> byName(Folder folder) {
    Map<String, Migration> byName = new LinkedHashMap<>();
    folder.migrations().stream()
        .filter(m -> !m.isRepeatable())
        .forEach(m -> byName.put(m.name(), m));
    return byName;
  }

  /** A number shared with a file in the folder is for sequence-duplicate to report. */
  private static boolean follows(Migration one, Migration other, Project project) {
    Optional<Integer> byNumber =
        Naming.version(one).flatMap(version -> Naming.version(other).map(version::compareTo));
    return byNumber
            .filter(order -> order != 0 || !project.migrations().contains(other))
            .orElseGet(() -> one.name().compareTo(other.name()))
        > 0;
  }

  private Optional<Finding> edit(
      Migration merged, Migration now, Project project, Project.Base base) {
    if (Lock.matches(Lock.hash(merged), now)) {
      return Optional.empty();
    }
    Place place = Place.line(now.name(), firstDifference(merged.text(), now.text()));
    Dialect dialect = project.contract().engine().dialect();
    if (!merged.sqlHash(dialect).equals(now.sqlHash(dialect))) {
      return Optional.of(
          finding(place, null, "It is in " + base.ref() + ", and has been changed."));
    }
    boolean signed =
        PullRequest.visible(project.body())
            .lines()
            .anyMatch(
                line ->
                    !line.contains("[ ]") && PullRequest.namesApprover(line) && isAbout(line, now));
    return signed
        ? Optional.empty()
        : Optional.of(
            finding(
                    place,
                    null,
                    "It is in "
                        + base.ref()
                        + ", and its comments have been changed with no sign-off.")
                .fixedBy(
                    "Put \"Comment-only edit signed off by: NAME\" in the pull request's body, and pass that with --body."));
  }

  /**
   * A plain Signed-off-by is on every commit of some projects, so a line must say what it is for.
   */
  private static boolean isAbout(String line, Migration migration) {
    return line.contains(".sql")
        ? line.contains(migration.name())
        : Token.fold(line).contains("comment");
  }

  private static int firstDifference(String before, String after) {
    int mismatch = Arrays.mismatch(before.lines().toArray(), after.lines().toArray());
    return (int) Math.max(1, Math.min(mismatch + 1L, after.lines().count()));
  }
}
