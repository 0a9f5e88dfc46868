package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.files.LockMismatch;
import dev.varve.contract.internal.files.LockMissing;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.tenancy.TenantIndex;
import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The nine items of the pull request checklist, in their order. */
enum Topic {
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

  Topic(String label, String words) {
    this.label = label;
    this.words = Pattern.compile(words, Pattern.CASE_INSENSITIVE);
  }

  String label() {
    return label;
  }

  /** Of these topics, the one that a text brings up first. */
  static Optional<Topic> of(String text, Collection<Topic> among) {
    return among.stream()
        .filter(topic -> topic.firstMention(text) >= 0)
        .min(Comparator.comparingInt(topic -> topic.firstMention(text)));
  }

  private int firstMention(String text) {
    Matcher mention = words.matcher(text);
    return mention.find() ? mention.start() : -1;
  }

  /** The item whose tick a finding contradicts. */
  static Topic of(Finding finding) {
    Rule rule = finding.rule();
    return switch (rule.group()) {
      case FILES -> rule instanceof LockMissing || rule instanceof LockMismatch ? LOCK : FILE;
      case TENANCY -> rule instanceof TenantIndex ? INDEX : TENANT;
      case AUDIT -> AUDIT;
      case TYPES -> TYPES;
      case SAFETY -> FILE;
    };
  }
}
