package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.error.internal.CallerOption;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.migrations.spi.MigrationFolder;
import dev.varve.ports.spi.sql.Dialect;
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
public final class MigrationEditedRule extends FolderRule {

  public MigrationEditedRule() {
    super(
        "migration-edited",
        "A merged migration has run somewhere, and those databases will not see the change.",
        "Restore the file, and make the change in a new migration.");
  }

  @Override
  public boolean canDisable() {
    return false;
  }

  @Override
  public boolean isWaivable() {
    return false;
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    MigrationProject.BaseBranch base = project.base();
    if (base == null) {
      return List.of();
    }
    Map<String, MigrationFile> unmerged = byName(project.folder());
    Map<String, MigrationFile> latest = byName(base.latest());
    List<MigrationFile> gone = new ArrayList<>();
    List<LintFinding> findings = new ArrayList<>();
    for (MigrationFile merged : byName(base.merged()).values()) {
      MigrationFile now = unmerged.remove(merged.name());
      if (now == null) {
        gone.add(merged);
      } else if (!now.text().equals(merged.text()) && !now.equals(latest.get(now.name()))) {
        edit(merged, now, project, base).ifPresent(findings::add);
      }
    }
    for (MigrationFile merged : gone) {
      Optional<MigrationFile> moved =
          unmerged.values().stream()
              .filter(other -> other.text().equals(merged.text()))
              .findFirst();
      moved.ifPresent(other -> unmerged.remove(other.name()));
      String what = moved.map(other -> "renamed to " + other.name()).orElse("removed");
      findings.add(
          finding(
              SourceLocation.of(moved.orElse(merged).name()),
              null,
              merged.name() + " is in " + base.ref() + ", and has been " + what + "."));
    }
    Optional<MigrationFile> last = latest.values().stream().reduce((earlier, later) -> later);
    for (MigrationFile added : unmerged.values()) {
      MigrationFile namesake = latest.get(added.name());
      if (namesake != null) {
        edit(namesake, added, project, base).ifPresent(findings::add);
      } else if (last.isPresent() && !follows(added, last.get(), project)) {
        findings.add(
            finding(
                    SourceLocation.of(added.name()),
                    null,
                    "It is new, but does not sort after "
                        + last.get().name()
                        + ", which is in "
                        + base.ref()
                        + ".")
                .withFix("Give it a number after that one."));
      }
    }
    return findings;
  }

  private static Map<String, MigrationFile> byName(MigrationFolder folder) {
    Map<String, MigrationFile> byName = new LinkedHashMap<>();
    folder.migrations().stream()
        .filter(m -> !m.isRepeatable())
        .forEach(m -> byName.put(m.name(), m));
    return byName;
  }

  /** A number shared with a file in the folder is for sequence-duplicate to report. */
  private static boolean follows(MigrationFile one, MigrationFile other, MigrationProject project) {
    if (project.folder().layout() == FolderLayout.LIQUIBASE) {
      // The changelog gives the order, whatever the names are.
      List<String> order = project.migrations().stream().map(MigrationFile::name).toList();
      return order.indexOf(one.name()) > order.indexOf(other.name());
    }
    Optional<Integer> byNumber =
        FileNamingScheme.version(one)
            .flatMap(version -> FileNamingScheme.version(other).map(version::compareTo));
    return byNumber
            .filter(order -> order != 0 || !project.migrations().contains(other))
            .orElseGet(() -> one.name().compareTo(other.name()))
        > 0;
  }

  private Optional<LintFinding> edit(
      MigrationFile merged,
      MigrationFile now,
      MigrationProject project,
      MigrationProject.BaseBranch base) {
    if (MigrationLockFile.matches(MigrationLockFile.hash(merged), now)) {
      return Optional.empty();
    }
    SourceLocation location =
        SourceLocation.line(now.name(), firstDifference(merged.text(), now.text()));
    Dialect dialect = project.contract().engine().dialect();
    if (!merged.sqlHash(dialect).equals(now.sqlHash(dialect))) {
      return Optional.of(
          finding(location, null, "It is in " + base.ref() + ", and has been changed."));
    }
    boolean signed =
        PullRequestBody.visible(project.body())
            .lines()
            .anyMatch(
                line ->
                    !line.contains("[ ]")
                        && PullRequestBody.namesApprover(line)
                        && isAbout(line, now));
    return signed
        ? Optional.empty()
        : Optional.of(
            finding(
                    location,
                    null,
                    "It is in "
                        + base.ref()
                        + ", and its comments have been changed with no sign-off.")
                .withFix(
                    "Put \"Comment-only edit signed off by: NAME\" in the pull request's body, and pass that with "
                        + CallerOption.BODY.flag()
                        + "."));
  }

  /**
   * A plain Signed-off-by is on every commit of some projects, so a line must say what it is for.
   */
  private static boolean isAbout(String line, MigrationFile migration) {
    return line.contains(".sql")
        ? line.contains(migration.name())
        : SqlToken.fold(line).contains("comment");
  }

  private static int firstDifference(String before, String after) {
    int mismatch = Arrays.mismatch(before.lines().toArray(), after.lines().toArray());
    return (int) Math.max(1, Math.min(mismatch + 1L, after.lines().count()));
  }
}
