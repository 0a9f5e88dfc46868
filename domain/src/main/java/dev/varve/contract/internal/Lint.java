package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.Retention;
import dev.varve.contract.internal.files.FolderRule;
import dev.varve.contract.internal.files.LockMismatch;
import dev.varve.contract.internal.files.MigrationEdited;
import dev.varve.contract.internal.files.Project;
import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Platform;
import dev.varve.contract.internal.safety.NotNullWithoutDefault;
import dev.varve.contract.internal.trace.Edit;
import dev.varve.contract.internal.trace.Effects;
import dev.varve.contract.internal.trace.Place;
import dev.varve.contract.internal.trace.Places;
import dev.varve.contract.internal.trace.Tracer;
import dev.varve.contract.internal.waivers.Waiver;
import dev.varve.contract.internal.waivers.WaiverRule;
import dev.varve.contract.internal.waivers.Waivers;
import dev.varve.error.ErrorCode;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.MigrationFailure;
import dev.varve.ports.internal.sql.SqlDatabase;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs a folder of migrations on a scratch database and checks each file against the lint rules.
 */
public final class Lint {
  private final Project project;
  private final Contract contract;
  private final Rules selected;
  private final Standing standing;
  private final List<ChangeRule> changeRules = Rules.ofKind(ChangeRule.class);
  private final List<WaiverRule> waiverRules = Rules.ofKind(WaiverRule.class);
  private final Map<String, List<Verdict>> ofFolder = new LinkedHashMap<>();
  private final List<Verdict> verdicts = new ArrayList<>();
  private final Map<String, Set<Retention>> auditClasses = new HashMap<>();

  private Lint(Project project, Rules selected) {
    this.project = project;
    this.selected = selected;
    contract = project.contract();
    standing = new Standing(contract, selected);
  }

  /**
   * Runs the migrations in order, as far as the first that fails.
   *
   * @param scratch makes an empty database, which this closes
   * @param done told of each migration that has run
   */
  public static Report run(
      Project project, Rules selected, Supplier<SqlDatabase> scratch, Consumer<Migration> done) {
    int baseline = project.contract().baselineSize(project.migrations());
    Lint lint = new Lint(project, selected);
    lint.checkFolder();
    try (SqlDatabase database = scratch.get()) {
      Tracer tracer = new Tracer(database, scratch, project.contract().engine() == Platform.D1);
      int ran = 0;
      Finding failure = null;
      for (Migration migration : project.migrations()) {
        failure = lint.check(migration, tracer);
        if (failure != null) {
          break;
        }
        ran++;
        done.accept(migration);
      }
      lint.ofFolder.values().forEach(lint::keep);
      return new Report(
          project,
          baseline,
          ran,
          failure,
          lint.verdicts,
          List.copyOf(tracer.tables()),
          lint.auditClasses);
    }
  }

  private void checkFolder() {
    List<Finding> findings =
        Rules.ofKind(FolderRule.class).stream()
            .flatMap(rule -> rule.check(project).stream())
            .toList();
    Set<String> edited =
        findings.stream()
            .filter(f -> f.rule() instanceof MigrationEdited && selected.isOn(f.rule().id()))
            .map(f -> f.place().file())
            .collect(Collectors.toSet());
    for (Finding finding : findings) {
      // An edited file also fails its lock check. Report only the edit.
      if (!(finding.rule() instanceof LockMismatch && edited.contains(finding.place().file()))) {
        ofFolder
            .computeIfAbsent(finding.place().file(), unseen -> new ArrayList<>())
            .add(new Verdict(finding, true));
      }
    }
  }

  /**
   * Runs one file and checks it against the rules. Returns a finding only if the file fails to run.
   */
  private @Nullable Finding check(Migration migration, Tracer tracer) {
    Places places = new Places(migration, contract.engine().dialect());
    Waivers waivers = new Waivers(places);
    Effects effects;
    try {
      effects = tracer.run(places, place -> waivers.excuses(Rules.SQL_ERROR, place));
    } catch (MigrationFailure failure) {
      if (failure.code() == ErrorCode.UNAVAILABLE) {
        throw failure;
      }
      return failed(failure, places);
    }
    Standing.Faults faults = standing.follow(effects, migration.name());
    List<Verdict> fresh =
        new ArrayList<>(Objects.requireNonNullElse(ofFolder.remove(migration.name()), List.of()));
    fresh.addAll(faults.fresh());
    changeRules.forEach(
        rule ->
            rule.check(effects, contract)
                .forEach(finding -> fresh.add(new Verdict(finding, false))));
    Set<Finding> waived =
        waivers.cover(
            fresh.stream().map(Verdict::finding).toList(), List.copyOf(faults.restated().values()));
    fresh.stream().filter(verdict -> waived.contains(verdict.finding())).forEach(Verdict::waive);
    faults.restated().keySet().stream()
        .filter(verdict -> waived.contains(faults.restated().get(verdict)))
        .forEach(Verdict::waive);
    keep(fresh);
    waivers.all().forEach(waiver -> check(waiver, waivers));
    for (Edit edit : effects.edits()) {
      if (edit.before() == null && edit.dropped().isEmpty() && edit.table().isAudit()) {
        auditClasses
            .computeIfAbsent(migration.name(), unseen -> EnumSet.noneOf(Retention.class))
            .addAll(Retention.of(edit.table()));
      }
    }
    return null;
  }

  /** Selecting a rule also reports problems with that rule's waivers. */
  private void check(Waiver waiver, Waivers waivers) {
    for (WaiverRule rule : waiverRules) {
      if (selected.isOn(rule.id())
          || (selected.isOn(waiver.rule()) && !contract.disabled().contains(rule.id()))) {
        rule.check(waiver, Rules.named(waiver.rule()), waivers)
            .ifPresent(finding -> verdicts.add(new Verdict(finding, true)));
      }
    }
  }

  private void keep(List<Verdict> found) {
    found.stream()
        .filter(verdict -> selected.isOn(verdict.finding().rule().id()))
        .forEach(verdicts::add);
  }

  private Finding failed(MigrationFailure failure, Places places) {
    String why = failure.why();
    Place place =
        places.script().statements().stream()
            .filter(s -> s.line() == failure.line())
            .map(places::of)
            .reduce((one, other) -> Place.line(one.file(), one.line()))
            .orElse(Place.line(failure.file(), failure.line()));
    String message = "It does not run: " + why + ".";
    if (NotNullWithoutDefault.explains(why)) {
      return Rules.NOT_NULL.finding(place, null, message);
    }
    boolean foreign =
        contract.engine() != Platform.POSTGRESQL
            && why.matches("(?s).*(?:syntax error|unrecognized token.*)");
    return Rules.SQL_ERROR
        .finding(place, null, message)
        .fixedBy(
            failure.remedy()
                + (foreign ? ". It ran on SQLite: if it is PostgreSQL, pass --dev-url." : "."));
  }
}
