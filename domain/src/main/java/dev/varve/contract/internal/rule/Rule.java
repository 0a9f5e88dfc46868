package dev.varve.contract.internal.rule;

import dev.varve.contract.internal.trace.Place;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The base class of the lint rules for migrations. A rule's id is stable: users put it in waivers
 * and settings.
 */
public abstract class Rule {
  private final String id;
  private final Group group;
  private final Severity severity;
  private final String reason;
  private final String fix;

  protected Rule(String id, Group group, Severity severity, String reason, String fix) {
    this.id = id;
    this.group = group;
    this.severity = severity;
    this.reason = reason;
    this.fix = fix;
  }

  public final String id() {
    return id;
  }

  public final Group group() {
    return group;
  }

  public final Severity severity() {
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

  public boolean isWaivable() {
    return true;
  }

  public final Finding finding(Place place, @Nullable String table, String message) {
    return new Finding(this, place, table, message, fix);
  }
}
