package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.RetentionComments;
import dev.varve.contract.internal.files.FolderRule;
import dev.varve.contract.internal.files.LockMismatchRule;
import dev.varve.contract.internal.files.MigrationEditedRule;
import dev.varve.contract.internal.files.OrphanRowCheck;
import dev.varve.contract.internal.rule.ChangeRule;
import dev.varve.contract.internal.safety.NotNullWithoutDefaultRule;
import dev.varve.contract.internal.trace.MigrationEffects;
import dev.varve.contract.internal.trace.MigrationTracer;
import dev.varve.contract.internal.trace.SourceLocator;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.waivers.FileWaivers;
import dev.varve.contract.internal.waivers.LintWaiver;
import dev.varve.contract.internal.waivers.WaiverRule;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationProject;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.contract.spi.TargetEngine;
import dev.varve.contract.spi.TrackedFinding;
import dev.varve.error.ErrorCode;
import dev.varve.error.internal.CallerOption;
import dev.varve.migrations.spi.MigrationFailedException;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.tenancy.internal.RetentionClass;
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
public final class MigrationLinter {
  private final MigrationProject project;
  private final ContractSettings contract;
  private final LintRules selected;
  private final OpenViolations violations;
  private final List<ChangeRule> changeRules = LintRules.ofKind(ChangeRule.class);
  private final List<WaiverRule> waiverRules = LintRules.ofKind(WaiverRule.class);
  private final Map<String, List<TrackedFinding>> folderFindings = new LinkedHashMap<>();
  private final List<TrackedFinding> verdicts = new ArrayList<>();
  private final Map<String, Set<RetentionClass>> auditClasses = new HashMap<>();

  private MigrationLinter(MigrationProject project, LintRules selected) {
    this.project = project;
    this.selected = selected;
    contract = project.contract();
    violations = new OpenViolations(contract, selected);
  }

  /**
   * Runs the migrations in order, as far as the first that fails.
   *
   * @param scratch makes an empty database, which this closes
   * @param done told of each migration that has run
   */
  public static LintReport run(
      MigrationProject project,
      LintRules selected,
      Supplier<SqlDatabase> scratch,
      Consumer<MigrationFile> done) {
    project.folder().requireOnlyUp(project.contract().engine().dialect());
    int baseline = project.contract().baselineSize(project.migrations());
    MigrationLinter lint = new MigrationLinter(project, selected);
    lint.checkFolder();
    try (SqlDatabase database = scratch.get()) {
      MigrationTracer tracer =
          new MigrationTracer(database, scratch, project.contract().engine() == TargetEngine.D1);
      int ran = 0;
      LintFinding failure = null;
      for (MigrationFile migration : project.migrations()) {
        failure = lint.check(migration, tracer, database);
        if (failure != null) {
          break;
        }
        ran++;
        done.accept(migration);
      }
      lint.folderFindings.values().forEach(lint::keep);
      return new LintReport(
          project,
          baseline,
          ran,
          failure,
          lint.verdicts,
          List.copyOf(tracer.tables()),
          lint.auditClasses,
          tracer.assumedRoles());
    }
  }

  private void checkFolder() {
    List<LintFinding> findings =
        LintRules.ofKind(FolderRule.class).stream()
            .flatMap(rule -> rule.check(project).stream())
            .toList();
    Set<String> edited =
        findings.stream()
            .filter(f -> f.rule() instanceof MigrationEditedRule && selected.isOn(f.rule().id()))
            .map(f -> f.location().file())
            .collect(Collectors.toSet());
    for (LintFinding finding : findings) {
      // An edited file also fails its lock check. Report only the edit.
      if (!(finding.rule() instanceof LockMismatchRule
          && edited.contains(finding.location().file()))) {
        folderFindings
            .computeIfAbsent(finding.location().file(), unseen -> new ArrayList<>())
            .add(new TrackedFinding(finding, true));
      }
    }
  }

  /**
   * Runs one file and checks it against the rules. Returns a finding only if the file fails to run.
   */
  private @Nullable LintFinding check(
      MigrationFile migration, MigrationTracer tracer, SqlDatabase database) {
    SourceLocator locator = new SourceLocator(migration, contract.engine().dialect());
    FileWaivers waivers = new FileWaivers(locator);
    OrphanRowCheck orphans = new OrphanRowCheck(database, locator);
    MigrationEffects effects;
    try {
      effects = tracer.run(locator, location -> waivers.excuses(LintRules.SQL_ERROR, location));
    } catch (MigrationFailedException failure) {
      if (failure.code() == ErrorCode.UNAVAILABLE) {
        throw failure;
      }
      return failed(failure, locator);
    }
    OpenViolations.FileViolations fileViolations = violations.follow(effects, migration.name());
    List<TrackedFinding> fresh =
        new ArrayList<>(
            Objects.requireNonNullElse(folderFindings.remove(migration.name()), List.of()));
    fresh.addAll(fileViolations.fresh());
    orphans
        .findings(LintRules.SQL_ERROR)
        .forEach(finding -> fresh.add(new TrackedFinding(finding, false)));
    changeRules.forEach(
        rule ->
            rule.check(effects, contract)
                .forEach(finding -> fresh.add(new TrackedFinding(finding, false))));
    Set<LintFinding> waived =
        waivers.cover(
            fresh.stream().map(TrackedFinding::finding).toList(),
            List.copyOf(fileViolations.restated().values()));
    fresh.stream()
        .filter(trackedFinding -> waived.contains(trackedFinding.finding()))
        .forEach(TrackedFinding::waive);
    fileViolations.restated().keySet().stream()
        .filter(trackedFinding -> waived.contains(fileViolations.restated().get(trackedFinding)))
        .forEach(TrackedFinding::waive);
    keep(fresh);
    waivers.all().forEach(waiver -> check(waiver, waivers));
    for (TableEdit edit : effects.edits()) {
      if (edit.before() == null && edit.dropped().isEmpty() && edit.table().isAudit()) {
        auditClasses
            .computeIfAbsent(migration.name(), unseen -> EnumSet.noneOf(RetentionClass.class))
            .addAll(RetentionComments.of(edit.table()));
      }
    }
    return null;
  }

  /** Selecting a rule also reports problems with that rule's waivers. */
  private void check(LintWaiver waiver, FileWaivers waivers) {
    for (WaiverRule rule : waiverRules) {
      if (selected.isOn(rule.id())
          || (selected.isOn(waiver.rule()) && !contract.disabled().contains(rule.id()))) {
        rule.check(waiver, LintRules.named(waiver.rule()), waivers)
            .ifPresent(finding -> verdicts.add(new TrackedFinding(finding, true)));
      }
    }
  }

  private void keep(List<TrackedFinding> found) {
    found.stream()
        .filter(trackedFinding -> selected.isOn(trackedFinding.finding().rule().id()))
        .forEach(verdicts::add);
  }

  private LintFinding failed(MigrationFailedException failure, SourceLocator locator) {
    String why = failure.why();
    SourceLocation location =
        locator.script().statements().stream()
            .filter(s -> s.line() == failure.line())
            .map(locator::of)
            .reduce((one, other) -> SourceLocation.line(one.file(), one.line()))
            .orElse(SourceLocation.line(failure.file(), failure.line()));
    String message = "It does not run: " + why + ".";
    if (NotNullWithoutDefaultRule.matchesEngineError(why)) {
      return LintRules.NOT_NULL.finding(location, null, message);
    }
    boolean foreign =
        contract.engine() != TargetEngine.POSTGRESQL
            && why.matches("(?s).*(?:syntax error|unrecognized token.*)");
    return LintRules.SQL_ERROR
        .finding(location, null, message)
        .withFix(
            failure.remedy()
                + (foreign
                    ? ". It ran on SQLite: if it is PostgreSQL, pass "
                        + CallerOption.DEV_URL.flag()
                        + "."
                    : "."));
  }
}
