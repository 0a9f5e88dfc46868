package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.files.LockMismatchRule;
import dev.varve.contract.internal.files.LockMissingRule;
import dev.varve.contract.internal.tenancy.TenantIndexRule;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The nine items of the pull request checklist, in their order. */
enum ChecklistTopic {
  FILE("Migration file", "\\bfile\\b|\\.sql\\b|\\bfilename\\b"),
  LOCK("Lock", "\\block|sha-?256"),
  TENANT("Tenant scoping", "tenant|tenancy"),
  INDEX("Indexing", "\\bind(?:ex|ices)"),
  AUDIT("Audit table", "audit|retention"),
  TYPES("Type rules", "\\btypes?\\b"),
  FIXTURE("Test fixture", "fixture|\\btests?\\b"),
  ROLLBACK("Rollback plan", "roll ?-?back|destructive"),
  LINKS("Cross-links", "cross|\\blink|related");

  private final String label;
  private final Pattern words;

  ChecklistTopic(String label, String words) {
    this.label = label;
    this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
  }

  String label() {
    return label;
  }

  /** Of these topics, the one that a text brings up first. */
  static Optional<ChecklistTopic> of(String text, Collection<ChecklistTopic> among) {
    return among.stream()
        .filter(topic -> topic.firstMention(text) >= 0)
        .min(Comparator.comparingInt(topic -> topic.firstMention(text)));
  }

  private int firstMention(String text) {
    Matcher mention = words.matcher(text);
    return mention.find() ? mention.start() : -1;
  }

  /** The item whose tick a finding contradicts. */
  static ChecklistTopic of(LintFinding finding) {
    LintRule rule = finding.rule();
    return switch (rule.group()) {
      case FILES ->
          rule instanceof LockMissingRule || rule instanceof LockMismatchRule ? LOCK : FILE;
      case TENANCY -> rule instanceof TenantIndexRule ? INDEX : TENANT;
      case AUDIT -> AUDIT;
      case TYPES -> TYPES;
      case SAFETY -> FILE;
    };
  }
}
