package dev.varve.contract.internal.waivers;

import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Places;
import dev.varve.migrations.internal.Token;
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
public final class Waivers {
  private final List<Waiver> all = new ArrayList<>();
  private final Set<Waiver> used = new HashSet<>();
  private final List<Token> header;

  public Waivers(Places file) {
    header = file.header();
    for (Token comment : file.script().comments()) {
      if (Token.fold(comment.text()).contains("varve:")) {
        all.addAll(Waiver.in(comment, file.file().name()));
      }
    }
  }

  public List<Waiver> all() {
    return all;
  }

  boolean isUsed(Waiver waiver) {
    return used.contains(waiver);
  }

  /**
   * Whether a waiver of this rule stands at this very place, or is for the whole file. If so, it
   * counts as used.
   */
  public boolean excuses(Rule rule, Place place) {
    List<Waiver> there =
        all.stream()
            .filter(
                w ->
                    w.hasReason()
                        && w.rule().equals(rule.id())
                        && (w.wholeFile() || place.own().contains(w.comment())))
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
  public Set<Finding> cover(List<Finding> fresh, List<Finding> restated) {
    Set<Finding> waived = Collections.newSetFromMap(new IdentityHashMap<>());
    for (Waiver waiver : all) {
      List<Finding> covered = waiver.hasReason() ? covered(waiver, fresh) : List.of();
      covered = covered.isEmpty() && waiver.hasReason() ? covered(waiver, restated) : covered;
      if (!covered.isEmpty()) {
        used.add(waiver);
        waived.addAll(covered);
      }
    }
    return waived;
  }

  private List<Finding> covered(Waiver waiver, List<Finding> findings) {
    List<Finding> ofRule =
        findings.stream()
            .filter(f -> f.rule().id().equals(waiver.rule()) && f.rule().isWaivable())
            .toList();
    List<Finding> there =
        ofRule.stream()
            .filter(f -> f.place().offset() < 0 || f.place().comments().contains(waiver.comment()))
            .toList();
    return waiver.wholeFile() || (there.isEmpty() && header.contains(waiver.comment()))
        ? ofRule
        : there;
  }
}
