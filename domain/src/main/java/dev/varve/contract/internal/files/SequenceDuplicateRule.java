package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.MigrationVersion;
import dev.varve.migrations.spi.FolderLayout;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Lint rule {@code sequence-duplicate}: no two migrations may have the same number. A date is not a
 * number.
 */
public final class SequenceDuplicateRule extends FolderRule {
  public SequenceDuplicateRule() {
    super(
        "sequence-duplicate",
        "Two files with one number run in one order on a new database, and in the order of their merging on an old one.",
        "Give the next free number to the one that has not been applied anywhere.");
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    Map<MigrationVersion, MigrationFile> first = new HashMap<>();
    List<LintFinding> findings = new ArrayList<>();
    for (MigrationFile migration : project.migrations()) {
      FileNamingScheme.version(migration)
          .filter(version -> !isOnlyATime(migration))
          .map(version -> first.putIfAbsent(version, migration))
          .map(
              other ->
                  "The number "
                      + FileNamingScheme.number(migration).orElseThrow()
                      + " is also that of "
                      + other.name()
                      + ".")
          .ifPresent(
              message -> findings.add(finding(SourceLocation.of(migration.name()), null, message)));
    }
    return findings;
  }

  /** Prisma and sql-migrate know a migration by its whole name, so two may share a timestamp. */
  private static boolean isOnlyATime(MigrationFile migration) {
    boolean byWholeName =
        migration.layout() == FolderLayout.PRISMA || migration.layout() == FolderLayout.SQL_MIGRATE;
    return DatedName.of(migration).isPresent()
        || (byWholeName && migration.label().matches("\\d{8}.*"));
  }
}
