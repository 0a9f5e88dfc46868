package dev.varve.telemetry.internal.replay;

import dev.varve.error.VarveException;
import dev.varve.ledger.LedgerEntry;
import dev.varve.ledger.internal.Entries;
import dev.varve.ledger.internal.MultiCommitOperation;
import dev.varve.ledger.internal.TenantHandle;
import dev.varve.telemetry.ReplayOptions;
import dev.varve.telemetry.ReplayReport;
import dev.varve.telemetry.ReplayResult;
import dev.varve.telemetry.internal.buffer.Drops;
import dev.varve.telemetry.internal.buffer.Results;
import dev.varve.telemetry.internal.buffer.RuleTexts;
import dev.varve.telemetry.internal.buffer.VerdictEntry;
import dev.varve.telemetry.internal.rules.RuleFile;
import dev.varve.telemetry.internal.rules.RuleSet;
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
public final class Replay {
  private static final int STRETCH = 8_192;
  private static final int REMEMBERED_SUBJECTS = 8_192;

  /** The entries from {@code first} on, with null for one that should be there and is not. */
  private record Sheet(long first, List<@Nullable LedgerEntry> entries) {}

  private final TenantHandle tenant;
  private final MultiCommitOperation operation;
  private final long last;
  private final @Nullable RuleFile other;
  private final Report report;
  private final Drops drops;
  private final List<VerdictEntry> waiting = new ArrayList<>();
  private final Map<String, SubjectPast> pasts = new LinkedHashMap<>(16, 0.75f, true);

  /** The rule set that {@link #pasts} were summed for. */
  private Optional<RuleSet> rules = Optional.of(RuleSet.NONE);

  private @Nullable String rulesHash;

  /** Readings from before this ledger entry have not been checked against their own entries. */
  private long checkedFrom;

  private long next;

  public Replay(TenantHandle tenant, ReplayOptions options, Consumer<ReplayResult> each) {
    this.tenant = tenant;
    String text = options.ruleSet();
    other = text == null ? null : RuleFile.parse(text);
    operation = new MultiCommitOperation(tenant, "recording the replay");
    report = new Report(operation.tenant(), options.isRecording(), other, each);
    drops = new Drops(options.from());
    checkedFrom = options.from();
    next = options.from();
    last = Math.min(options.to(), tenant.read(view -> new Entries(view).size()));
  }

  /** Processes one page of the ledger, which may emit results, and returns whether more follow. */
  public boolean advance() {
    return operation.run(steps -> takePage());
  }

  private boolean takePage() {
    if (next <= last) {
      Sheet sheet = tenant.read(view -> sheet(new Entries(view)));
      if (sheet.first() > next) {
        interrupt();
        report.expired(sheet.first() - next);
        checkedFrom = sheet.first();
      }
      next = sheet.first();
      for (LedgerEntry entry : sheet.entries()) {
        take(next++, entry);
      }
    }
    if (next > last) {
      judgeWaiting();
    }
    return next <= last;
  }

  /** Does all that is left. */
  public ReplayReport finish() {
    for (boolean more = true; more; ) {
      more = advance();
    }
    return operation.run(steps -> report.finish());
  }

  private Sheet sheet(Entries ledger) {
    long first = Math.min(Math.max(next, ledger.firstKept()), last + 1);
    return new Sheet(first, ledger.page(first, last));
  }

  private void take(long seq, @Nullable LedgerEntry entry) {
    if (entry != null && !VerdictEntry.isOne(entry)) {
      return;
    }
    VerdictEntry verdict = VerdictEntry.read(entry);
    if (verdict == null) {
      interrupt();
      report.add(
          new Results.Replayed(
              seq,
              ReplayResult.Outcome.DIVERGED,
              null,
              null,
              "the ledger entry is missing or cannot be read"));
      return;
    }
    if (other == null && !Objects.equals(verdict.ruleSetHash(), rulesHash)) {
      interrupt();
      rulesHash = verdict.ruleSetHash();
      rules = load(rulesHash);
    }
    waiting.add(verdict);
    if (waiting.size() == STRETCH) {
      judgeWaiting();
    }
  }

  /** Empty if the store no longer has what the hash names, or this release cannot read it. */
  private Optional<RuleSet> load(@Nullable String hash) {
    if (hash == null) {
      return Optional.of(RuleSet.NONE);
    }
    Optional<String> text = tenant.read(view -> RuleTexts.find(view, hash));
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
  private void interrupt() {
    judgeWaiting();
    pasts.clear();
  }

  private void judgeWaiting() {
    if (waiting.isEmpty()) {
      return;
    }
    RuleSet judging = other != null ? other.rules() : rules.orElse(null);
    Earlier earlier = new Earlier(tenant, waiting.get(0).ruling().seq(), checkedFrom);
    new Stretch(tenant, judging, drops, report).judge(waiting, earlier, pasts);
    waiting.clear();
    List.copyOf(pasts.keySet())
        .subList(0, Math.max(0, pasts.size() - REMEMBERED_SUBJECTS))
        .forEach(pasts::remove);
  }
}
