package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.AuditRetention;
import dev.varve.contract.internal.files.FolderRule;
import dev.varve.contract.internal.files.LockMissing;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.TableRule;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Whether one migration conforms to the lint rules, even if the baseline covers it, and what is
 * left to fix.
 *
 * @param live findings that still need a fix
 * @param past findings that a later migration fixed, and one-time actions (such as a drop) in the
 *     baseline
 */
public record Sweep(
    String file, boolean baseline, Status status, List<Finding> live, List<Verdict> past) {
  /** The migration's overall result. */
  public enum Status {
    CONFORMANT,
    SUPERSEDED,
    DRIFT,
    /** Not checked, because an earlier migration failed to run. */
    UNCHECKED
  }

  /** One for each migration, and then one for each other file that has a finding. */
  public static List<Sweep> of(Report report) {
    Map<String, List<Verdict>> byFile = new LinkedHashMap<>();
    report
        .project()
        .migrations()
        .forEach(migration -> byFile.put(migration.name(), new ArrayList<>()));
    for (Verdict verdict : report.verdicts()) {
      // A missing lock file is not the fault of any one migration.
      if (!verdict.isWaived()
          && !(verdict.finding().rule() instanceof LockMissing
              && report.project().lock() == null)) {
        byFile.computeIfAbsent(verdict.file(), unseen -> new ArrayList<>()).add(verdict);
      }
    }
    List<Sweep> sweeps = new ArrayList<>();
    byFile.forEach((file, verdicts) -> sweeps.add(of(file, sweeps.size(), verdicts, report)));
    return sweeps;
  }

  private static Sweep of(String file, int position, List<Verdict> verdicts, Report report) {
    boolean baseline = position < report.baseline();
    List<Finding> live = new ArrayList<>();
    List<Verdict> past = new ArrayList<>();
    for (Verdict verdict : verdicts) {
      if (verdict.isLive() && (verdict.stands() || !baseline)) {
        live.add(verdict.finding());
      } else {
        past.add(verdict);
      }
    }
    Finding failure = report.failure();
    if (failure != null && position == report.ran()) {
      live.add(failure);
    }
    live.sort(Comparator.comparing(finding -> finding.place().line()));
    boolean unchecked = position > report.ran() && position < report.project().migrations().size();
    Status status =
        !live.isEmpty()
            ? Status.DRIFT
            : unchecked ? Status.UNCHECKED : past.isEmpty() ? Status.CONFORMANT : Status.SUPERSEDED;
    return new Sweep(file, baseline, status, live, past);
  }

  /**
   * What to do about a live finding, given that a merged file can be neither edited nor renamed.
   */
  public String followUp(Finding finding) {
    if (finding.rule() instanceof TableRule) {
      return finding.rule() instanceof AuditRetention
          ? finding.fix()
          : "In a new migration: " + finding.fix();
    }
    return baseline && finding.rule() instanceof FolderRule && finding.rule().isWaivable()
        ? "Leave it: databases know an applied migration by its name."
        : finding.fix();
  }
}
