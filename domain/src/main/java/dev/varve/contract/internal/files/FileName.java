package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Lint rule {@code file-name}: each migration's file name must follow the folder's naming scheme.
 */
public final class FileName extends FolderRule {
  public FileName() {
    super(
        "file-name",
        "Tools order migrations by name, and some pass over a name they do not expect.",
        "Rename the file.");
  }

  @Override
  public List<Finding> check(Project project) {
    Naming naming = Naming.of(project.folder());
    List<Finding> findings = new ArrayList<>();
    Predicate<String> accepts = naming.accepts();
    for (Migration migration : project.migrations()) {
      if (!accepts.test(migration.name())) {
        Finding finding =
            finding(
                Place.of(migration.name()),
                null,
                "The name is not of the form " + naming.form() + ".");
        findings.add(
            suggestion(migration, naming)
                .filter(accepts)
                .map(name -> finding.fixedBy("Rename it to " + name + "."))
                .orElse(finding));
      }
    }
    for (String path : project.folder().passedOver()) {
      if (isStray(path) && !project.contract().ignored().contains(path)) {
        String why =
            naming == Naming.DRIZZLE
                ? "The journal or the numbering leaves it out"
                : "The name is not of the form " + naming.form();
        findings.add(
            finding(
                    Place.of(path),
                    null,
                    why + ", so it has no place in the order and is not checked.")
                .fixedBy(
                    "Rename it. If it is no migration, move it, or list it under ignore in varve.toml."));
      }
    }
    return findings;
  }

  /** Whether a file that is not run is SQL that stands beside the migrations. */
  public static boolean isStray(String path) {
    return !path.contains("/") && Token.fold(path).endsWith(".sql");
  }

  private static Optional<String> suggestion(Migration migration, Naming naming) {
    String summary = Naming.summary(migration.fileName().replaceAll("(?i)^\\d+|\\.sql$", ""));
    return Naming.version(migration)
        .filter(version -> naming == Naming.SEQUENTIAL)
        .map(
            version ->
                naming.name(String.format(Locale.ROOT, "%04d", version.parts().get(0)), summary));
  }
}
