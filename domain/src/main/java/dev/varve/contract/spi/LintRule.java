package dev.varve.contract.spi;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The base class of the lint rules for migrations. A rule's id is stable: users put it in waivers
 * and settings.
 */
public abstract class LintRule {
  private final String id;
  private final RuleGroup group;
  private final LintSeverity severity;
  private final String reason;
  private final String fix;

  protected LintRule(String id, RuleGroup group, LintSeverity severity, String reason, String fix) {
    this.id = id;
    this.group = group;
    this.severity = severity;
    this.reason = reason;
    this.fix = fix;
  }

  public final String id() {
    return id;
  }

  public final RuleGroup group() {
    return group;
  }

  public final LintSeverity severity() {
    return severity;
  }

  /** Why the rule exists, in a sentence. */
  public final String reason() {
    return reason;
  }

  /** What to do in general. A finding may say it more exactly. */
  public final String fix() {
    return fix;
  }

  /**
   * The ids of rules that take precedence: if one of them reports the same column or index, this
   * rule's finding is dropped.
   */
  public Set<String> yieldsTo() {
    return Set.of();
  }

  /** Whether the rule is a matter of style: breaking it neither loses data nor leaks it. */
  public boolean isConvention() {
    return group == RuleGroup.TYPES || group == RuleGroup.AUDIT;
  }

  /** False for a rule that guards against the pull request itself, which can edit the settings. */
  public boolean canDisable() {
    return true;
  }

  /** Whether a waiver that names a rule covers this rule's finding with this message. */
  public boolean isWaivedBy(String ruleId, String message) {
    return id.equals(ruleId);
  }

  public boolean isWaivable() {
    return true;
  }

  public final LintFinding finding(
      SourceLocation location, @Nullable String table, String message) {
    return new LintFinding(this, location, table, message, fix);
  }
}
