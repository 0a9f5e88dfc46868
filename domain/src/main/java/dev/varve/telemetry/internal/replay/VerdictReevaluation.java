package dev.varve.telemetry.internal.replay;

import dev.varve.commit.internal.MultiCommitOperation;
import dev.varve.commit.internal.TenantHandle;
import dev.varve.error.VarveException;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.LedgerEntryReader;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.buffer.ExpiredDays;
import dev.varve.telemetry.internal.buffer.RuleSetTexts;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.RuleSet;
import dev.varve.telemetry.spi.PagedReplay;
import dev.varve.telemetry.spi.RuleFile;
import dev.varve.telemetry.spi.TelemetryResults;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Re-evaluates the verdicts in a range of the ledger. Reads the ledger a page at a time, and groups
 * its verdicts into batches that share a rule set.
 */
public final class VerdictReevaluation implements PagedReplay {
  private static final int BATCH_SIZE = 8_192;
  private static final int REMEMBERED_SUBJECTS = 8_192;

  /** The entries from {@code first} on, with null for one that should be there and is not. */
  private record EntryPage(long first, List<@Nullable LedgerEntry> entries) {}

  private final TenantHandle tenant;
  private final MultiCommitOperation operation;
  private final long last;
  private final @Nullable RuleFile substituteRules;
  private final ReevaluationReporter report;
  private final ExpiredDays days;
  private final RuleSetInForce inForce;
  private final List<VerdictEntry> waiting = new ArrayList<>();
  private final Map<String, SubjectHistoryCache> histories = new LinkedHashMap<>(16, 0.75f, true);

  /** The rule set that {@link #histories} were summed for. */
  private Optional<RuleSet> rules = Optional.of(RuleSet.NONE);

  private @Nullable String rulesHash;

  /** Readings from before this ledger entry have not been checked against their own entries. */
  private long checkedFrom;

  private long next;

  public VerdictReevaluation(
      TenantHandle tenant, ReplayOptions options, Consumer<ReplayResult> each) {
    this.tenant = tenant;
    String text = options.ruleSet();
    substituteRules = text == null ? null : RuleFile.parse(text);
    operation = new MultiCommitOperation(tenant, "recording the replay");
    report =
        new ReevaluationReporter(operation.tenant(), options.isRecording(), substituteRules, each);
    days = new ExpiredDays(options.from());
    inForce = new RuleSetInForce(tenant);
    checkedFrom = options.from();
    next = options.from();
    last = Math.min(options.to(), tenant.read(view -> new LedgerEntryReader(view).size()));
  }

  @Override
  public boolean advance() {
    return operation.run(steps -> takePage());
  }

  private boolean takePage() {
    if (next <= last) {
      EntryPage page = tenant.read(view -> readPage(new LedgerEntryReader(view)));
      if (page.first() > next) {
        flushAndReset();
        report.expired(page.first() - next);
        inForce.forget();
        checkedFrom = page.first();
      }
      next = page.first();
      for (LedgerEntry entry : page.entries()) {
        take(next++, entry);
      }
    }
    if (next > last) {
      judgeWaiting();
    }
    return next <= last;
  }

  @Override
  public ReplayReport finish() {
    for (boolean more = true; more; ) {
      more = advance();
    }
    return operation.run(steps -> report.finish());
  }

  private EntryPage readPage(LedgerEntryReader ledger) {
    long first = Math.min(Math.max(next, ledger.firstKept()), last + 1);
    return new EntryPage(first, ledger.page(first, last));
  }

  private void take(long seq, @Nullable LedgerEntry entry) {
    if (entry == null) {
      inForce.forget();
    } else if (!VerdictEntry.isVerdict(entry)) {
      inForce.take(entry);
      return;
    }
    VerdictEntry verdict = VerdictEntry.read(entry);
    if (verdict == null) {
      flushAndReset();
      report.add(
          new TelemetryResults.ReplayResultValue(
              seq,
              ReplayResult.Outcome.DIVERGED,
              null,
              null,
              "the ledger entry is missing or cannot be read"));
      return;
    }
    String hash = substituteRules == null ? inForce.hashAt(verdict) : null;
    if (!Objects.equals(hash, rulesHash)) {
      flushAndReset();
      rulesHash = hash;
      rules = load(rulesHash);
    }
    waiting.add(verdict);
    if (waiting.size() == BATCH_SIZE) {
      judgeWaiting();
    }
  }

  /** Empty if the store no longer has what the hash names, or this release cannot read it. */
  private Optional<RuleSet> load(@Nullable String hash) {
    if (hash == null) {
      return Optional.of(RuleSet.NONE);
    }
    Optional<String> text = tenant.read(view -> RuleSetTexts.find(view, hash));
    try {
      return text.map(found -> RuleFile.parse(found).rules());
    } catch (VarveException writtenForAnotherEvaluator) {
      return Optional.empty();
    }
  }

  /**
   * Evaluates the waiting verdicts and clears the cached histories, which are valid only while
   * every reading is seen in order.
   */
  private void flushAndReset() {
    judgeWaiting();
    histories.clear();
  }

  private void judgeWaiting() {
    if (waiting.isEmpty()) {
      return;
    }
    RuleSet judging = substituteRules != null ? substituteRules.rules() : rules.orElse(null);
    PriorRecordsReader reader =
        new PriorRecordsReader(tenant, waiting.get(0).judgementValue().seq(), checkedFrom);
    new BatchReevaluator(tenant, judging, days, report).judge(waiting, reader, histories);
    waiting.clear();
    List.copyOf(histories.keySet())
        .subList(0, Math.max(0, histories.size() - REMEMBERED_SUBJECTS))
        .forEach(histories::remove);
  }
}
