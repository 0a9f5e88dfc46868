package dev.varve.contract.internal.waivers;

import dev.varve.contract.internal.trace.SourceLocator;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;

/**
 * The waiver comments of one migration file. Each suppresses its rule's findings at the column or
 * statement where it is written. A waiver in the leading comment that matches nothing there applies
 * to the whole file.
 */
public final class FileWaivers {
  private final List<LintWaiver> all = new ArrayList<>();
  private final Set<LintWaiver> used = new HashSet<>();
  private final List<SqlToken> header;

  public FileWaivers(SourceLocator file) {
    header = file.header();
    for (SqlToken comment : file.script().comments()) {
      if (SqlToken.fold(comment.text()).contains("varve:")) {
        all.addAll(LintWaiver.in(comment, file.file().name()));
      }
    }
  }

  public List<LintWaiver> all() {
    return all;
  }

  boolean isUsed(LintWaiver waiver) {
    return used.contains(waiver);
  }

  /**
   * Whether a waiver of this rule stands at this very place, or is for the whole file. If so, it
   * counts as used.
   */
  public boolean excuses(LintRule rule, SourceLocation location) {
    List<LintWaiver> there =
        all.stream()
            .filter(
                w ->
                    w.hasReason()
                        && w.rule().equals(rule.id())
                        && (w.wholeFile() || location.own().contains(w.comment())))
            .toList();
    used.addAll(there);
    return !there.isEmpty();
  }

  /**
   * The findings that are waived.
   *
   * @param fresh those that this file brings in
   * @param restated older ones, in tables that this file touches
   */
  public Set<LintFinding> cover(List<LintFinding> fresh, List<LintFinding> restated) {
    Set<LintFinding> waived = Collections.newSetFromMap(new IdentityHashMap<>());
    for (LintWaiver waiver : all) {
      List<LintFinding> covered = waiver.hasReason() ? covered(waiver, fresh) : List.of();
      covered = covered.isEmpty() && waiver.hasReason() ? covered(waiver, restated) : covered;
      if (!covered.isEmpty()) {
        used.add(waiver);
        waived.addAll(covered);
      }
    }
    return waived;
  }

  private List<LintFinding> covered(LintWaiver waiver, List<LintFinding> findings) {
    List<LintFinding> ofRule =
        findings.stream()
            .filter(f -> f.rule().isWaivedBy(waiver.rule(), f.message()) && f.rule().isWaivable())
            .toList();
    List<LintFinding> there =
        ofRule.stream()
            .filter(
                f ->
                    f.location().offset() < 0 || f.location().comments().contains(waiver.comment()))
            .toList();
    return waiver.wholeFile() || (there.isEmpty() && header.contains(waiver.comment()))
        ? ofRule
        : there;
  }
}
