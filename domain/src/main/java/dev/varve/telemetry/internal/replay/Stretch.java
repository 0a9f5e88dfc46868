package dev.varve.telemetry.internal.replay;

import static dev.varve.telemetry.ReplayResult.Outcome.DIVERGED;
import static dev.varve.telemetry.ReplayResult.Outcome.MATCHED;
import static dev.varve.telemetry.ReplayResult.Outcome.SKIPPED;

import dev.varve.encoding.internal.Bytes;
import dev.varve.error.internal.Errors;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.buffer.Drops;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.buffer.Ruling;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.Needs;
import dev.varve.telemetry.internal.rules.Rule;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.Slot;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Re-evaluates one batch of consecutive verdicts with one rule set, and compares each with the
 * original.
 */
final class Stretch {
  /** At 64 KiB each, these still fit a small heap. */
  private static final int RECORDS_A_READ = 256;

  private final TenantHandle tenant;
  private final @Nullable RuleSet rules;
  private final Drops drops;
  private final Report report;
  private final Map<String, SubjectPast.Walk> walks = new HashMap<>();

  /** {@code rules} is null if the rule set's text is missing or unreadable. */
  Stretch(TenantHandle tenant, @Nullable RuleSet rules, Drops drops, Report report) {
    this.tenant = tenant;
    this.rules = rules;
    this.drops = drops;
    this.report = report;
  }

  void judge(List<VerdictEntry> entries, Earlier earlier, Map<String, SubjectPast> pasts) {
    Map<String, NavigableSet<Long>> times = new HashMap<>();
    entries.forEach(
        entry ->
            times
                .computeIfAbsent(entry.ruling().subjectKey(), subject -> new TreeSet<>())
                .add(entry.ruling().time()));
    times.forEach(
        (subject, each) -> {
          Needs needs = rules == null ? Needs.NOTHING : rules.ruleFor(subject).needs();
          if (needs.any()) {
            walks.put(
                subject,
                pasts
                    .computeIfAbsent(subject, key -> new SubjectPast(key, needs))
                    .walk(each, earlier));
          }
        });
    for (int from = 0; from < entries.size(); from += RECORDS_A_READ) {
      List<VerdictEntry> some =
          entries.subList(from, Math.min(entries.size(), from + RECORDS_A_READ));
      List<Slot> slots = some.stream().map(entry -> entry.ruling().slot()).toList();
      List<@Nullable Bytes> stored = tenant.reader().getAll(slots);
      // Expiries are read after the readings, so a concurrent expiry is never mistaken for a lost
      // reading.
      for (boolean more = true; more; ) {
        more = tenant.read(drops::catchUp);
      }
      for (int i = 0; i < some.size(); i++) {
        report.add(judge(some.get(i), slots.get(i), stored.get(i)));
      }
    }
  }

  private ReplayResult judge(VerdictEntry entry, Slot slot, @Nullable Bytes stored) {
    Ruling original = entry.ruling();
    if (stored == null) {
      String drop = drops.since(original.seq(), original.time(), original.time());
      return drop != null
          ? result(SKIPPED, original, null, "the record has expired: " + drop)
          : tampered(original, null, "the record is missing from the buffer");
    }
    Witness record = Witness.of(new Found.Item(slot, stored));
    SubjectPast.Walk walk = walks.get(original.subjectKey());
    Grounds grounds = walk == null ? Grounds.NONE : walk.admit(original.time(), record.tree());
    String objection = record.objection(entry);
    boolean understood = entry.evaluator().equals(RuleSet.EVALUATOR);
    Ruling again = null;
    if (rules != null && understood) {
      Rule rule = rules.ruleFor(original.subjectKey());
      again = original.rejudged(rules, rule, rule.judge(record.tree(), grounds.past()));
    }

    if (objection != null) {
      return tampered(original, again, objection);
    } else if (!understood) {
      return result(
          SKIPPED,
          original,
          null,
          "evaluator "
              + Errors.quote(entry.evaluator())
              + " judged it, and this release has only "
              + RuleSet.EVALUATOR);
    } else if (rules == null || again == null) {
      return result(DIVERGED, original, null, "the text of its rule set is missing or was changed");
    } else if (grounds.altered()) {
      return result(
          DIVERGED,
          original,
          again,
          "an earlier record that it rests on does not match its ledger entry");
    }
    String drop =
        walk == null ? null : drops.since(original.seq(), grounds.earliest(), original.time());
    if (drop != null) {
      return result(SKIPPED, original, null, "its window has expired: " + drop);
    } else if (grounds.unproven()) {
      return result(
          SKIPPED,
          original,
          null,
          "its window has expired: the ledger no longer has the entries of all its records");
    }
    report.offer(again, rules);
    return compared(original, again);
  }

  private ReplayResult tampered(Ruling original, @Nullable Ruling again, String how) {
    report.distrust(original.subjectKey());
    return result(DIVERGED, original, again, how);
  }

  private ReplayResult compared(Ruling original, Ruling again) {
    if (original.verdict() != again.verdict()) {
      return result(DIVERGED, original, again, "the verdict differs");
    }
    // The reasoning has the count and the sum, so it shows a lost reading that left the verdict as
    // it was.
    return report.triesOtherRules() || original.equals(again)
        ? result(MATCHED, original, again, null)
        : result(DIVERGED, original, again, "the verdict is the same, but its reasoning differs");
  }

  private static ReplayResult result(
      ReplayResult.Outcome outcome,
      Ruling original,
      @Nullable Ruling again,
      @Nullable String reason) {
    return new Results.Replayed(original.seq(), outcome, original, again, reason);
  }
}
