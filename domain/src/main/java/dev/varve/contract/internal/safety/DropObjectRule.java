package dev.varve.contract.internal.safety;

import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.trace.DatabaseObject;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedObjects;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlPart;
import dev.varve.ports.spi.sql.SqlPolicy;
import dev.varve.ports.spi.sql.SqlTable;
import dev.varve.ports.spi.sql.SqlTrigger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Lint rule {@code drop-object}: warns when a view, function, type, sequence, schema, extension,
 * trigger or policy is gone at the end of a file, or no longer gives what it did.
 */
public final class DropObjectRule extends ChangeRule {
  public DropObjectRule() {
    super(
        "drop-object",
        RuleGroup.SAFETY,
        LintSeverity.WARNING,
        "Code that is still running may use it.",
        "Stop using it in one release, and drop it in a later one with: -- varve:allow drop-object: <why>");
  }

  @Override
  public List<LintFinding> check(MigrationEffects file, ContractSettings contract) {
    List<LintFinding> findings = new ArrayList<>();
    for (TracedObjects.ObjectChange change : file.objectChanges()) {
      harm(change.was(), change.now())
          .ifPresent(
              harm ->
                  findings.add(
                      finding(
                          change.location(),
                          null,
                          "The " + change.was().title() + " " + harm + ".")));
    }
    for (TableAlteration change : file.alterations()) {
      TableEdit successor = change.successor();
      if (successor == null || change.isRebuild()) {
        continue;
      }
      for (String loss : losses(change.before(), successor.table().facts())) {
        file.steps().stream()
            .filter(
                step ->
                    step.changes().stream()
                        .anyMatch(
                            c ->
                                c.edit().equals(successor)
                                    && losses(change.before(), c.now()).contains(loss)))
            .findFirst()
            .ifPresent(step -> findings.add(finding(step.location(), change.name(), loss)));
      }
    }
    return findings;
  }

  private static Optional<String> harm(DatabaseObject was, @Nullable DatabaseObject now) {
    // An enum value goes only with its type. If a column loses the value, narrow-type reports it.
    if (was.kind().equals("enum value")) {
      return Optional.empty();
    } else if (now == null) {
      return Optional.of("is dropped");
    }
    List<String> missing =
        was.shape().stream().filter(part -> !now.shape().contains(part)).toList();
    if (missing.isEmpty()) {
      return Optional.empty();
    }
    return Optional.of(
        (was.kind().equals("function") ? "no longer returns " : "no longer has ")
            + String.join(", ", missing));
  }

  private static List<String> losses(SqlTable before, SqlTable now) {
    List<String> losses = new ArrayList<>();
    for (SqlTrigger trigger : before.triggers()) {
      String title = "Trigger " + trigger.name() + " on " + before.name();
      if (now.triggers().stream().noneMatch(other -> isSame(trigger, other))) {
        losses.add(title + " is dropped.");
      } else if (isDisabled(trigger, now) && !isDisabled(trigger, before)) {
        losses.add(title + " is left disabled.");
      }
    }
    for (SqlPolicy policy : before.rowSecurity().policies()) {
      if (policy.permissive()
          ? lacksReplacement(policy, now)
          : now.rowSecurity().policies().stream().allMatch(SqlPolicy::permissive)) {
        losses.add(
            "Policy "
                + policy.name()
                + " on "
                + before.name()
                + " is dropped, and no other takes its place.");
      }
    }
    return losses;
  }

  private static boolean isSame(SqlTrigger one, SqlTrigger other) {
    return SqlToken.sameName(one.name(), other.name())
        || one.definition()
            .replace(one.name(), "")
            .equals(other.definition().replace(other.name(), ""));
  }

  private static boolean isDisabled(SqlTrigger trigger, SqlTable table) {
    return table.identity().parts(SqlPart.Kind.TRIGGER).stream()
        .anyMatch(part -> part.name().equals(trigger.name()) && !part.active());
  }

  private static boolean lacksReplacement(SqlPolicy policy, SqlTable now) {
    return now.rowSecurity().policies().stream()
        .filter(SqlPolicy::permissive)
        .noneMatch(
            other ->
                other.command().equals(policy.command())
                    || other.command().equals("ALL")
                    || policy.command().equals("ALL"));
  }
}
