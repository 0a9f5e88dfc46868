package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.spi.MigrationFile;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;

/**
 * Lint rule {@code journal-order}: each entry of Drizzle's journal must have a later time than all
 * the entries before it.
 */
public final class JournalOrderRule extends FolderRule {
  public JournalOrderRule() {
    super(
        "journal-order",
        "Drizzle silently skips a migration whose journal time is not after that of the last one applied.",
        "Generate the migration again, or raise its \"when\" in meta/_journal.json.");
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    List<LintFinding> findings = new ArrayList<>();
    BigDecimal latest = null;
    String latestName = "";
    for (MigrationFile migration : project.migrations()) {
      BigDecimal when = project.folder().journalTimes().get(migration.name());
      if (when == null) {
        continue;
      }
      if (latest == null || when.compareTo(latest) > 0) {
        latest = when;
        latestName = migration.name();
      } else {
        String message =
            "Its journal time, "
                + when
                + ", is not after the "
                + latest
                + " of "
                + latestName
                + ", so Drizzle skips it on a database that has run that file.";
        findings.add(finding(SourceLocation.of(migration.name()), null, message));
      }
    }
    return findings;
  }
}
