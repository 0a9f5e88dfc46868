package dev.varve.contract.internal.files;

import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.RuleGroup;
import java.util.List;

/**
 * A lint rule about the migration files themselves (names, numbers, hashes), which needs no
 * database.
 */
public abstract class FolderRule extends LintRule {
  FolderRule(String id, String reason, String fix) {
    super(id, RuleGroup.FILES, LintSeverity.ERROR, reason, fix);
  }

  public abstract List<LintFinding> check(MigrationProject project);
}
