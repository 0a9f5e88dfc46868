package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Lint rule {@code file-name}: each migration's name must have the form that its tool needs, and be
 * spelt like the folder's other names.
 */
public final class FileNameRule extends FolderRule {
  /** Flyway runs a file such as {@code afterMigrate__grants.sql} at that event. */
  private static final Pattern FLYWAY_CALLBACK =
      Pattern.compile("(?:(?:before|after)(?:[A-Z][a-z]+)+|createSchema)(?:__.*)?\\.sql");

  public FileNameRule() {
    super(
        "file-name",
        "Tools order migrations by name, and some pass over a name they do not expect.",
        "Rename the file.");
  }

  @Override
  public boolean isConvention() {
    return true;
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    FileNamingScheme naming = FileNamingScheme.of(project.folder());
    List<LintFinding> findings = new ArrayList<>();
    Predicate<String> accepts = naming.accepts();
    NameStyle style = new NameStyle(project.folder());
    for (MigrationFile migration : project.migrations()) {
      SourceLocation location = SourceLocation.of(migration.name());
      Optional<String> correction =
          naming.isFreelySpelt() ? style.correction(migration) : Optional.empty();
      if (correction.filter(accepts).isPresent()) {
        findings.add(
            finding(location, null, "The name is not spelt like the folder's other names.")
                .withFix("Rename it to " + correction.orElseThrow() + "."));
      } else if (!accepts.test(migration.name())) {
        findings.add(finding(location, null, "The name is not of the form " + naming.form() + "."));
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

  /**
   * Whether a file that is not run is SQL that stands beside the migrations, and is no callback.
   */
  public static boolean isStray(String path) {
    return !path.contains("/")
        && SqlToken.fold(path).endsWith(".sql")
        && !FLYWAY_CALLBACK.matcher(path).matches();
  }
}
