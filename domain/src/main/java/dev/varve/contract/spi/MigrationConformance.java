package dev.varve.contract.spi;

import dev.varve.contract.internal.audit.AuditRetentionRule;
import dev.varve.contract.internal.files.FolderRule;
import dev.varve.contract.internal.files.LockMissingRule;
import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.migrations.spi.MigrationFile;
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
public record MigrationConformance(
    String file,
    boolean baseline,
    Status status,
    List<LintFinding> live,
    List<TrackedFinding> past) {
  /** The migration's overall result. */
  public enum Status {
    CONFORMANT,
    SUPERSEDED,
    DRIFT,
    /**
     * Not checked, in whole or in part: an earlier migration failed to run, or the settings skip
     * it.
     */
    UNCHECKED
  }

  /** One for each migration, and then one for each other file that has a finding. */
  public static List<MigrationConformance> of(LintReport report) {
    Map<String, List<TrackedFinding>> byFile = new LinkedHashMap<>();
    report
        .project()
        .migrations()
        .forEach(migration -> byFile.put(migration.name(), new ArrayList<>()));
    for (TrackedFinding trackedFinding : report.verdicts()) {
      // A missing lock file is not the fault of any one migration.
      if (!trackedFinding.isWaived()
          && !(trackedFinding.finding().rule() instanceof LockMissingRule
              && report.project().lock() == null)) {
        byFile
            .computeIfAbsent(trackedFinding.file(), unseen -> new ArrayList<>())
            .add(trackedFinding);
      }
    }
    List<MigrationConformance> sweeps = new ArrayList<>();
    byFile.forEach((file, verdicts) -> sweeps.add(of(file, sweeps.size(), verdicts, report)));
    return sweeps;
  }

  private static MigrationConformance of(
      String file, int position, List<TrackedFinding> verdicts, LintReport report) {
    boolean baseline = position < report.baseline();
    List<LintFinding> live = new ArrayList<>();
    List<TrackedFinding> past = new ArrayList<>();
    for (TrackedFinding trackedFinding : verdicts) {
      if (trackedFinding.isOpen() && (trackedFinding.isFixableLater() || !baseline)) {
        live.add(trackedFinding.finding());
      } else {
        past.add(trackedFinding);
      }
    }
    LintFinding failure = report.failure();
    if (failure != null && position == report.ran()) {
      live.add(failure);
    }
    live.sort(Comparator.comparing(finding -> finding.location().line()));
    List<MigrationFile> migrations = report.project().migrations();
    boolean unchecked =
        position < migrations.size()
            && (position > report.ran() || !migrations.get(position).skippedLines().isEmpty());
    Status status =
        !live.isEmpty()
            ? Status.DRIFT
            : unchecked ? Status.UNCHECKED : past.isEmpty() ? Status.CONFORMANT : Status.SUPERSEDED;
    return new MigrationConformance(file, baseline, status, live, past);
  }

  /**
   * What to do about a live finding, given that a merged file can be neither edited nor renamed.
   */
  public String followUp(LintFinding finding) {
    if (finding.rule() instanceof TableRule || finding.rule() instanceof IsolationRule) {
      return finding.rule() instanceof AuditRetentionRule
          ? finding.fix()
          : "In a new migration: " + finding.fix();
    }
    return baseline && finding.rule() instanceof FolderRule && finding.rule().isWaivable()
        ? "Leave it: databases know an applied migration by its name."
        : finding.fix();
  }
}
