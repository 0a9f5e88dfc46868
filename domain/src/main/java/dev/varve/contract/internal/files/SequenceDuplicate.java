package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.trace.Place;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Version;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Lint rule {@code sequence-duplicate}: no two migrations may have the same number. */
public final class SequenceDuplicate extends FolderRule {
  public SequenceDuplicate() {
    super(
        "sequence-duplicate",
        "Two files with one number run in one order on a new database, and in the order of their merging on an old one.",
        "Give the next free number to the one that has not been applied anywhere.");
  }

  @Override
  public List<Finding> check(Project project) {
    Map<Version, Migration> first = new HashMap<>();
    List<Finding> findings = new ArrayList<>();
    for (Migration migration : project.migrations()) {
      Naming.version(migration)
          .map(version -> first.putIfAbsent(version, migration))
          .map(
              other ->
                  "The number "
                      + Naming.number(migration).orElseThrow()
                      + " is also that of "
                      + other.name()
                      + ".")
          .ifPresent(message -> findings.add(finding(Place.of(migration.name()), null, message)));
    }
    return findings;
  }
}
