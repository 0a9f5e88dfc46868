package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.spi.MigrationFile;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

/** Lint rule {@code sequence-gap}: sequentially numbered migrations must skip no number. */
public final class SequenceGapRule extends FolderRule {
  public SequenceGapRule() {
    super(
        "sequence-gap",
        "A missing number is a migration that was lost, or one that will arrive out of order.",
        "Renumber the file, or restore what is missing.");
  }

  @Override
  public boolean isConvention() {
    return true;
  }

  @Override
  public List<LintFinding> check(MigrationProject project) {
    FileNamingScheme naming = FileNamingScheme.of(project.folder());
    if ((naming != FileNamingScheme.SEQUENTIAL
            && naming != FileNamingScheme.DRIZZLE
            && naming != FileNamingScheme.NODE_PG_MIGRATE)
        || FileNamingScheme.isTimestamped(project.folder())) {
      return List.of();
    }
    List<LintFinding> findings = new ArrayList<>();
    BigInteger previous = null;
    int repeats = 0;
    for (MigrationFile migration : project.migrations()) {
      BigInteger number =
          FileNamingScheme.version(migration)
              .map(version -> version.parts().get(0))
              .orElse(previous);
      if (previous != null && number != null) {
        // In 1, 1, 3 the one fault is the second 1.
        if (number.subtract(previous).compareTo(BigInteger.valueOf(1L + repeats)) > 0) {
          String message =
              String.format(Locale.ROOT, "The numbers jump from %04d to %04d.", previous, number);
          String fix =
              String.format(
                  Locale.ROOT,
                  "Number it %04d, or restore what is missing.",
                  previous.add(BigInteger.ONE));
          findings.add(finding(SourceLocation.of(migration.name()), null, message).withFix(fix));
        }
        repeats = number.equals(previous) ? repeats + 1 : 0;
      }
      previous = number;
    }
    return findings;
  }
}
