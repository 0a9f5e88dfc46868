package dev.varve.contract.internal;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.tenancy.RowSecurityUse;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.TableAlteration;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.contract.spi.TrackedFinding;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;

/**
 * Tracks the unfixed violations of the {@link IsolationRule}s from one migration to the next. A
 * migration can cause one in a table that it does not touch, as when it creates a view.
 */
final class IsolationViolations {
  private record IsolationKey(String rule, List<String> about) {}

  private final ContractSettings contract;
  private final List<IsolationRule> rules;
  private final Map<TracedTable, Map<IsolationKey, TrackedFinding>> byTable = new HashMap<>();
  private boolean usesRowSecurity;

  IsolationViolations(ContractSettings contract, LintRules selected) {
    this.contract = contract;
    rules =
        LintRules.ofKind(IsolationRule.class).stream()
            .filter(rule -> selected.isOn(rule.id()))
            .toList();
  }

  /** Adds what a file introduces or restates to its violations, and closes what it fixes. */
  void follow(MigrationEffects effects, String file, OpenViolations.FileViolations violations) {
    effects.alterations().forEach(change -> passOn(change, file));
    Set<TracedTable> affected = new LinkedHashSet<>();
    for (TableEdit edit : effects.edits()) {
      if (edit.dropped().isEmpty()) {
        usesRowSecurity |= contract.isBusiness(edit.table()) && RowSecurityUse.isOn(edit.table());
        affected.add(edit.table());
        affected.addAll(effects.schema().childrenOf(edit.table().name()));
      }
    }
    if (usesRowSecurity) {
      affected.addAll(effects.schema().tables());
    }
    for (TracedTable table : affected) {
      if (contract.isBusiness(table)) {
        check(table, effects, file, violations);
      }
    }
  }

  private void passOn(TableAlteration change, String file) {
    Map<IsolationKey, TrackedFinding> had =
        Objects.requireNonNullElse(byTable.remove(change.old().table()), Map.of());
    TableEdit successor = change.successor();
    had.forEach(
        (key, finding) -> {
          if (successor == null) {
            finding.markFixed(file);
          } else {
            byTable
                .computeIfAbsent(successor.table(), unseen -> new HashMap<>())
                .put(
                    new IsolationKey(key.rule, key.about.stream().map(change::nameNow).toList()),
                    finding);
          }
        });
  }

  private void check(
      TracedTable table,
      MigrationEffects effects,
      String file,
      OpenViolations.FileViolations violations) {
    IsolationRule.MigratedDatabase database =
        new IsolationRule.MigratedDatabase(effects.schema(), effects.objects(), usesRowSecurity);
    Map<IsolationKey, TrackedFinding> had = byTable.getOrDefault(table, new HashMap<>());
    Map<IsolationKey, TrackedFinding> has = new HashMap<>();
    for (IsolationRule rule : rules) {
      for (TableViolation violation : rule.check(table, database, contract)) {
        IsolationKey key = new IsolationKey(rule.id(), violation.about());
        if (has.containsKey(key)) {
          continue;
        }
        TrackedFinding tracked = had.remove(key);
        SourceLocation location = locate(table, violation.part(), effects, file);
        LintFinding finding =
            new LintFinding(rule, location, table.name(), violation.message(), violation.fix());
        if (tracked == null) {
          tracked = new TrackedFinding(finding, true);
          violations.fresh().add(tracked);
        } else {
          tracked.restate(finding);
          violations.restated().put(tracked, finding);
        }
        has.put(key, tracked);
      }
    }
    had.values().forEach(finding -> finding.markFixed(file));
    byTable.put(table, has);
  }

  /** Where this file declares the part, or else the statement that made the part a violation. */
  private static SourceLocation locate(
      TracedTable table, TablePart part, MigrationEffects effects, String file) {
    Optional<SourceLocation> declared =
        part.kind() == TablePart.Kind.VIEW
            ? effects.objects().definedAt(part.name())
            : declaredIn(file, table, part);
    return declared
        .or(() -> declaredIn(file, table, TablePart.ROW_SECURITY))
        .or(
            () ->
                effects.edits().stream()
                    .filter(edit -> edit.table().equals(table))
                    .map(edit -> edit.location(part))
                    .findFirst())
        .or(
            () ->
                effects.edits().stream()
                    .flatMap(
                        edit -> declaredIn(file, edit.table(), TablePart.ROW_SECURITY).stream())
                    .findFirst())
        .or(
            () ->
                effects.edits().stream()
                    .filter(
                        edit -> effects.schema().childrenOf(edit.table().name()).contains(table))
                    .map(edit -> edit.touches().get(0))
                    .findFirst())
        .orElse(SourceLocation.of(file));
  }

  private static Optional<SourceLocation> declaredIn(
      String file, TracedTable table, TablePart part) {
    return table.places(part).stream()
        .filter(place -> place.file().equals(file))
        .reduce((earlier, later) -> later);
  }
}
