package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Lint rule {@code file-name}: each migration's file name must follow the folder's naming scheme.
 */
public final class FileNameRule extends FolderRule {
  public FileNameRule() {
    super(
        "file-name",
        "Tools order migrations by name, and some pass over a name they do not expect.",
        "Rename the file.");
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    FileNamingScheme naming = FileNamingScheme.of(project.folder());
    List<LintFinding> findings = new ArrayList<>();
    Predicate<String> accepts = naming.accepts();
    for (MigrationFile migration : project.migrations()) {
      if (!accepts.test(migration.name())) {
        LintFinding finding =
            finding(
                SourceLocation.of(migration.name()),
                null,
                "The name is not of the form " + naming.form() + ".");
        findings.add(
            suggestion(migration, naming)
                .filter(accepts)
                .map(name -> finding.withFix("Rename it to " + name + "."))
                .orElse(finding));
      }
    }
    for (String path : project.folder().passedOver()) {
      if (isStray(path) && !project.contract().ignored().contains(path)) {
        String why =
            naming == FileNamingScheme.LIQUIBASE
                ? "The changelog leaves it out"
                : naming == FileNamingScheme.DRIZZLE
                    ? "The journal or the numbering leaves it out"
                    : "The name is not of the form " + naming.form();
        findings.add(
            finding(
                    SourceLocation.of(path),
                    null,
                    why + ", so it has no place in the order and is not checked.")
                .withFix(
                    "Rename it. If it is no migration, move it, or list it under ignore in varve.toml."));
      }
    }
    return findings;
  }

  /** Whether a file that is not run is SQL that stands beside the migrations. */
  public static boolean isStray(String path) {
    return !path.contains("/") && SqlToken.fold(path).endsWith(".sql");
  }

  private static Optional<String> suggestion(MigrationFile migration, FileNamingScheme naming) {
    String summary =
        FileNamingScheme.summary(migration.fileName().replaceAll("(?i)^\\d+|\\.sql$", ""));
    return FileNamingScheme.version(migration)
        .filter(version -> naming == FileNamingScheme.SEQUENTIAL)
        .map(
            version ->
                naming.name(String.format(Locale.ROOT, "%04d", version.parts().get(0)), summary));
  }
}
