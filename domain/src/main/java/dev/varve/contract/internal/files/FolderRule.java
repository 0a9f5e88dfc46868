package dev.varve.contract.internal.files;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.rule.Severity;
import java.util.List;

/**
 * A lint rule about the migration files themselves (names, numbers, hashes), which needs no
 * database.
 */
public abstract class FolderRule extends Rule {
  FolderRule(String id, String reason, String fix) {
    super(id, Group.FILES, Severity.ERROR, reason, fix);
  }

  public abstract List<Finding> check(Project project);
}
