package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.ledger.internal.TenantHandle;
import dev.varve.telemetry.internal.buffer.BufferedRecord;
import dev.varve.telemetry.internal.buffer.RuleTexts;
import dev.varve.telemetry.internal.rules.Needs;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.totals.Totals;
import dev.varve.tenancy.internal.Found;
import dev.varve.tenancy.internal.TelemetryKeys;
import dev.varve.tenancy.internal.TenantWrite;
import java.util.List;
import java.util.Map;

/**
 * Rebuilds a subject's window totals after its rule changes, for example to sum another metric.
 * Works in bounded commits and stores its progress, so any server can resume the work, and two can
 * work at once.
 */
final class Refit {
  private static final int SUBJECTS_A_COMMIT = 64;
  private static final int RECORDS_A_COMMIT = 8_192;

  private final TenantHandle tenant;
  private final RuleTexts texts;

  Refit(TenantHandle tenant, RuleTexts texts) {
    this.tenant = tenant;
    this.texts = texts;
  }

  /** Returns once each subject's totals have been brought up to date with the active rules. */
  void run(List<String> subjects) {
    for (int done = 0; done < subjects.size(); ) {
      List<String> next =
          subjects.subList(done, Math.min(subjects.size(), done + SUBJECTS_A_COMMIT));
      done += tenant.commit(commit -> step(commit.keys(), next));
    }
  }

  /** Returns how many of the subjects, from the first, are now up to date. */
  private int step(TenantWrite keys, List<String> subjects) {
    RuleSet rules = texts.active(keys);
    Map<String, Totals> all = Totals.read(keys, subjects, rules);
    Budget budget = new Budget(RECORDS_A_COMMIT);
    int fit = 0;
    for (String subject : subjects) {
      Totals totals = requireNonNull(all.get(subject));
      Needs needs = rules.ruleFor(subject).needs();
      if (!totals.serves(needs) && !budget.isSpent()) {
        totals
            .turnTo(needs)
            .ifPresent(
                after ->
                    build(
                        totals,
                        budget.scan(keys, TelemetryKeys.records(subject).below().after(after))));
        totals.save();
      }
      if (!totals.serves(needs)) {
        break;
      }
      fit++;
    }
    return fit;
  }

  private static void build(Totals totals, Found found) {
    for (Found.Item item : found.items()) {
      totals.build(
          item.slot().key(),
          TelemetryKeys.timeIn(item.slot()),
          () -> BufferedRecord.decode(item).tree());
    }
    if (!found.more()) {
      totals.finishBuilding();
    }
  }
}
