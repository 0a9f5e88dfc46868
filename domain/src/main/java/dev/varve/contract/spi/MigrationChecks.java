package dev.varve.contract.spi;

import dev.varve.contract.internal.LintRules;
import dev.varve.contract.internal.MigrationLinter;
import dev.varve.contract.internal.audit.AuditTableVerifier;
import dev.varve.contract.internal.checklist.ChecklistRule;
import dev.varve.contract.internal.checklist.ChecklistTemplate;
import dev.varve.contract.internal.files.FileNameRule;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.ColumnPairs;
import dev.varve.schema.internal.SchemaDiff;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The entry point for checking a project's migrations, its pull request and its audit tables. */
public final class MigrationChecks {
  private MigrationChecks() {}

  public static List<LintRule> rules() {
    return LintRules.ALL;
  }

  public static boolean canDisable(String ruleOrGroup) {
    return rules().stream().allMatch(rule -> rule.canDisable() || !rule.id().equals(ruleOrGroup));
  }

  /** The changes between two schemas of a table, following {@code renamed_from}. */
  public static List<SchemaChange> diff(TableSchema old, TableSchema next) {
    return SchemaDiff.between(old, next, ColumnPairs.declared(old, next));
  }

  /** The ids of all groups and rules. */
  public static List<String> ruleIds() {
    return LintRules.ids();
  }

  /**
   * Runs the migrations in order, as far as the first that fails, and checks each.
   *
   * @param asked ids of rules and groups; empty for all that the project has enabled
   * @param scratch makes an empty database, which this closes
   * @param done told of each migration that has run
   */
  public static LintReport lint(
      MigrationProject project,
      List<String> asked,
      Supplier<SqlDatabase> scratch,
      Consumer<MigrationFile> done) {
    return MigrationLinter.run(
        project,
        new LintRules(asked, project.contract()),
        () -> project.prepare(scratch.get()),
        done);
  }

  /** The files that are not run, and that neither a lint rule reports nor the settings ignore. */
  public static List<String> unreportedFiles(MigrationProject project) {
    return project.folder().passedOver().stream()
        .filter(path -> !FileNameRule.isStray(path) && !project.contract().ignored().contains(path))
        .toList();
  }

  /**
   * Checks the checklist in the pull request's body against the files and the findings.
   *
   * @param bodyName what the findings call the body
   */
  public static List<LintFinding> checkChecklist(LintReport report, String bodyName) {
    return new ChecklistRule().check(report, bodyName);
  }

  /** The lines of a pull request's checklist. An item stays unticked if its answer is null. */
  public static List<String> writeChecklist(
      LintReport report,
      @Nullable String fixture,
      @Nullable String rollback,
      @Nullable String authorisedBy,
      @Nullable String links) {
    return new ChecklistTemplate(fixture, rollback, authorisedBy, links).lines(report);
  }

  /**
   * Verifies the hash chain of each tenant in an audit table of a database opened as a snapshot.
   */
  public static void verifyAudit(
      SqlDatabase database, String table, String tenantColumn, Consumer<AuditChain> checked) {
    AuditTableVerifier.verify(database, table, tenantColumn, checked);
  }
}
