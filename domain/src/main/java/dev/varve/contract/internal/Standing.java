package dev.varve.contract.internal;

import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Fault;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.trace.Alteration;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Table;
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
final class Standing {
  private record Key(String rule, List<String> about) {}

  private record Found(TableRule rule, Fault fault) {}

  private final Contract contract;
  private final Rules selected;
  private final List<TableRule> rules;
  private final Map<Table, Map<Key, Verdict>> byTable = new HashMap<>();

  /**
   * The violations in the tables that one file touches.
   *
   * @param restated violations from earlier files, each with the finding that it would be in this
   *     file
   */
  record Faults(List<Verdict> fresh, Map<Verdict, Finding> restated) {}

  Standing(Contract contract, Rules selected) {
    this.contract = contract;
    this.selected = selected;
    rules =
        Rules.ofKind(TableRule.class).stream()
            .filter(rule -> rule.group() != Group.TYPES || contract.engine() != Platform.POSTGRESQL)
            .toList();
  }

  Faults follow(Effects effects, String file) {
    Set<Verdict> open = new HashSet<>();
    Map<Table, Map<Key, Verdict>> inherited = new HashMap<>();
    for (Alteration change : effects.alterations()) {
      Map<Key, Verdict> had =
          Objects.requireNonNullElse(byTable.remove(change.old().table()), Map.of());
      open.addAll(had.values());
      Edit heir = change.heir();
      if (heir != null) {
        Map<Key, Verdict> passed =
            inherited.computeIfAbsent(heir.table(), unseen -> new HashMap<>());
        had.forEach(
            (key, verdict) ->
                passed.put(
                    new Key(key.rule, key.about.stream().map(change::nameNow).toList()), verdict));
      }
    }
    Faults faults = new Faults(new ArrayList<>(), new LinkedHashMap<>());
    for (Edit edit : effects.edits()) {
      if (edit.dropped().isEmpty() && !Contract.isBookkeeping(edit.table())) {
        byTable.put(
            edit.table(), judge(edit, inherited.getOrDefault(edit.table(), Map.of()), faults));
      }
    }
    open.removeAll(faults.restated.keySet());
    open.forEach(verdict -> verdict.mend(file));
    return faults;
  }

  private Map<Key, Verdict> judge(Edit edit, Map<Key, Verdict> had, Faults faults) {
    List<Found> all = new ArrayList<>();
    Map<String, Set<String>> covered = new HashMap<>();
    for (TableRule rule : rules) {
      for (Fault fault : rule.check(edit, contract)) {
        all.add(new Found(rule, fault));
        if (selected.isOn(rule.id())) {
          covered.computeIfAbsent(rule.id(), unseen -> new HashSet<>()).addAll(fault.about());
        }
      }
    }
    Map<Key, Verdict> has = new HashMap<>();
    for (Found found : all) {
      Fault fault = found.fault;
      if (found.rule.yieldsTo().stream()
          .anyMatch(
              id -> !Collections.disjoint(covered.getOrDefault(id, Set.of()), fault.about()))) {
        continue;
      }
      Finding finding =
          new Finding(
              found.rule,
              edit.place(fault.part()),
              edit.table().name(),
              fault.message(),
              fault.fix());
      Key key = new Key(found.rule.id(), fault.about());
      Verdict verdict = had.get(key);
      if (verdict == null) {
        verdict = new Verdict(finding, true);
        faults.fresh.add(verdict);
      } else {
        verdict.restate(finding);
        faults.restated.put(verdict, finding);
      }
      has.put(key, verdict);
    }
    return has;
  }
}
