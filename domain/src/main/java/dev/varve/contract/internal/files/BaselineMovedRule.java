package dev.varve.contract.internal.files;

import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.spi.MigrationFile;
import java.util.List;

/**
 * Lint rule {@code baseline-moved}: a change must not move the baseline forward. The change that
 * adopts a project may set it on any migration that is merged already.
 */
public final class BaselineMovedRule extends FolderRule {
  public BaselineMovedRule() {
    super(
        "baseline-moved",
        "Moving the baseline forward hides every finding in the migrations that it passes.",
        "Restore baseline in varve.toml, and fix or waive each finding.");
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
    List<MigrationFile> migrations = project.migrations();
    int now = project.contract().baselineSize(migrations);
    int before =
        base.adopted()
            ? ContractSettings.coveredBy(base.baseline(), migrations).orElse(0)
            : (int) migrations.stream().takeWhile(base::has).count();
    if (now <= before) {
      return List.of();
    }
    return List.of(
        finding(
            SourceLocation.of(migrations.get(now - 1).name()),
            null,
            "The baseline has moved here, which hides the findings of "
                + (now - before)
                + (now - before == 1 ? " migration" : " migrations")
                + " that "
                + base.ref()
                + " does not excuse."));
  }
}
