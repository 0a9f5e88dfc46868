package dev.varve.contract.internal;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.contract.spi.TrackedFinding;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Tracks each table's unfixed rule violations from one migration to the next. A violation stays
 * attributed to the file that introduced it, through renames and rebuilds, until a later file fixes
 * it.
 */
final class OpenViolations {
  private record ViolationKey(String rule, List<String> about) {}

  private record RuleViolation(TableRule rule, TableViolation violation) {}

  private final ContractSettings contract;
  private final LintRules selected;
  private final List<TableRule> rules;
  private final IsolationViolations isolation;
  private final Map<TracedTable, Map<ViolationKey, TrackedFinding>> byTable = new HashMap<>();

  /**
   * The violations in the tables that one file touches.
   *
   * @param restated violations from earlier files, each with the finding that it would be in this
   *     file
   */
  record FileViolations(List<TrackedFinding> fresh, Map<TrackedFinding, LintFinding> restated) {}

  OpenViolations(ContractSettings contract, LintRules selected) {
    this.contract = contract;
    this.selected = selected;
    isolation = new IsolationViolations(contract, selected);
    rules =
        LintRules.ofKind(TableRule.class).stream()
            .filter(
                rule ->
                    rule.group() != RuleGroup.TYPES || contract.engine() != TargetEngine.POSTGRESQL)
            .toList();
  }

  FileViolations follow(MigrationEffects effects, String file) {
    Set<TrackedFinding> open = new HashSet<>();
    Map<TracedTable, Map<ViolationKey, TrackedFinding>> inherited = new HashMap<>();
    for (TableAlteration change : effects.alterations()) {
      Map<ViolationKey, TrackedFinding> had =
          Objects.requireNonNullElse(byTable.remove(change.old().table()), Map.of());
      open.addAll(had.values());
      TableEdit successor = change.successor();
      if (successor != null) {
        Map<ViolationKey, TrackedFinding> passed =
            inherited.computeIfAbsent(successor.table(), unseen -> new HashMap<>());
        had.forEach(
            (key, trackedFinding) ->
                passed.put(
                    new ViolationKey(key.rule, key.about.stream().map(change::nameNow).toList()),
                    trackedFinding));
      }
    }
    FileViolations violations = new FileViolations(new ArrayList<>(), new LinkedHashMap<>());
    for (TableEdit edit : effects.edits()) {
      if (edit.dropped().isEmpty() && !ContractSettings.isBookkeeping(edit.table())) {
        byTable.put(
            edit.table(),
            checkTable(edit, inherited.getOrDefault(edit.table(), Map.of()), violations));
      }
    }
    open.removeAll(violations.restated.keySet());
    open.forEach(trackedFinding -> trackedFinding.markFixed(file));
    isolation.follow(effects, file, violations);
    return violations;
  }

  private Map<ViolationKey, TrackedFinding> checkTable(
      TableEdit edit, Map<ViolationKey, TrackedFinding> had, FileViolations violations) {
    List<RuleViolation> all = new ArrayList<>();
    Map<String, Set<String>> covered = new HashMap<>();
    for (TableRule rule : rules) {
      for (TableViolation violation : rule.check(edit, contract)) {
        all.add(new RuleViolation(rule, violation));
        if (selected.isOn(rule.id())) {
          covered.computeIfAbsent(rule.id(), unseen -> new HashSet<>()).addAll(violation.about());
        }
      }
    }
    Map<ViolationKey, TrackedFinding> has = new HashMap<>();
    for (RuleViolation ruleViolation : all) {
      TableViolation violation = ruleViolation.violation;
      if (ruleViolation.rule.yieldsTo().stream()
          .anyMatch(
              id -> !Collections.disjoint(covered.getOrDefault(id, Set.of()), violation.about()))) {
        continue;
      }
      LintFinding finding =
          new LintFinding(
              ruleViolation.rule,
              edit.location(violation.part()),
              edit.table().name(),
              violation.message(),
              violation.fix());
      ViolationKey key = new ViolationKey(ruleViolation.rule.id(), violation.about());
      TrackedFinding trackedFinding = had.get(key);
      if (trackedFinding == null) {
        trackedFinding = new TrackedFinding(finding, true);
        violations.fresh.add(trackedFinding);
      } else {
        trackedFinding.restate(finding);
        violations.restated.put(trackedFinding, finding);
      }
      has.put(key, trackedFinding);
    }
    return has;
  }
}
