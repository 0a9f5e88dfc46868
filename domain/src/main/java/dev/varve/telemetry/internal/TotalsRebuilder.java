package dev.varve.telemetry.internal;

import static java.util.Objects.requireNonNull;

import dev.varve.commit.internal.TenantHandle;
import dev.varve.storage.internal.ScanPage;
import dev.varve.storage.internal.TelemetryKeys;
import dev.varve.storage.internal.WritableTenantView;
import dev.varve.telemetry.internal.buffer.BufferedReading;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.rules.HistoryNeeds;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.internal.totals.SubjectTotals;
import java.util.List;
import java.util.Map;

/**
 * Rebuilds a subject's window totals after its rule changes, for example to sum another metric.
 * Works in bounded commits and stores its progress, so any server can resume the work, and two can
 * work at once.
 */
final class TotalsRebuilder {
  private static final int SUBJECTS_PER_COMMIT = 64;
  private static final int READINGS_PER_COMMIT = 8_192;

  private final TenantHandle tenant;
  private final RuleSetTexts texts;

  TotalsRebuilder(TenantHandle tenant, RuleSetTexts texts) {
    this.tenant = tenant;
    this.texts = texts;
  }

  /** Returns once each subject's totals have been brought up to date with the active rules. */
  void run(List<String> subjects) {
    for (int done = 0; done < subjects.size(); ) {
      List<String> next =
          subjects.subList(done, Math.min(subjects.size(), done + SUBJECTS_PER_COMMIT));
      done += tenant.commit(commit -> step(commit.keys(), next));
    }
  }

  /** Returns how many of the subjects, from the first, are now up to date. */
  private int step(WritableTenantView keys, List<String> subjects) {
    RuleSet rules = texts.active(keys);
    Map<String, SubjectTotals> all = SubjectTotals.read(keys, subjects, rules);
    ScanBudget budget = new ScanBudget(READINGS_PER_COMMIT);
    int upToDate = 0;
    for (String subject : subjects) {
      SubjectTotals totals = requireNonNull(all.get(subject));
      HistoryNeeds needs = rules.ruleFor(subject).needs();
      if (!totals.serves(needs) && !budget.isSpent()) {
        totals
            .prepareRebuild(needs)
            .ifPresent(
                after ->
                    build(
                        totals,
                        budget.scan(
                            keys, TelemetryKeys.records(subject).prefixSpan().after(after))));
        totals.save();
      }
      if (!totals.serves(needs)) {
        break;
      }
      upToDate++;
    }
    return upToDate;
  }

  private static void build(SubjectTotals totals, ScanPage page) {
    for (ScanPage.Item item : page.items()) {
      totals.build(
          item.typedKey().key(),
          TelemetryKeys.timeIn(item.typedKey()),
          () -> BufferedReading.decode(item).tree());
    }
    if (!page.more()) {
      totals.finishBuilding();
    }
  }
}
