package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.files.PullRequestBody;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Writes a pull request's checklist, filled in from the migration files. Items that only the author
 * can answer stay unticked until the answer is given.
 */
public record ChecklistTemplate(
    @Nullable String fixture,
    @Nullable String rollback,
    @Nullable String authorisedBy,
    @Nullable String links) {

  public List<String> lines(LintReport report) {
    AddedMigrations migrations = new AddedMigrations(report, "");
    if (migrations.added().isEmpty()) {
      throw Errors.invalid(
          "write the checklist",
          "no migration is new",
          "Add one, or check " + CallerOption.BASE.flag());
    }
    List<String> lines = new ArrayList<>(List.of(ChecklistRule.HEADING, ""));
    for (ChecklistTopic topic : ChecklistTopic.values()) {
      String answer = answer(topic, migrations);
      boolean ticked = migrations.errors(topic).isEmpty() && PullRequestBody.isFilledIn(answer);
      lines.add(
          "- ["
              + (ticked ? "x" : " ")
              + "] "
              + topic.label()
              + ": "
              + answer.replaceAll("\\R", " "));
    }
    return lines;
  }

  private String answer(ChecklistTopic topic, AddedMigrations migrations) {
    return switch (topic) {
      case FILE -> each(migrations.added(), MigrationFile::name);
      case LOCK ->
          "`"
              + MigrationLockFile.FILE
              + "` has SHA-256 "
              + each(migrations.added(), MigrationLockFile::hash);
      case TENANT -> "each business table has the tenant column, first in its primary key";
      case INDEX -> "each secondary index leads with the tenant column, or is a declared exception";
      case AUDIT ->
          migrations.makesAuditTable()
              ? "retention class " + each(migrations.classes(), RetentionClass::toString)
              : "none is added";
      case TYPES -> "identifiers, times, JSON and booleans follow the contract";
      case FIXTURE -> Objects.requireNonNullElse(fixture, "<the test that runs this migration>");
      case ROLLBACK ->
          authorisedBy != null || (rollback == null && migrations.isDestructive())
              ? "DESTRUCTIVE — no rollback, authorised by "
                  + Objects.requireNonNullElse(authorisedBy, "<who>")
              : Objects.requireNonNullElse(rollback, "<how to undo it>");
      case LINKS -> Objects.requireNonNullElse(links, "<related issues and designs>");
    };
  }

  private static <T> String each(Collection<T> items, Function<T, String> text) {
    return items.stream()
        .map(item -> "`" + text.apply(item) + "`")
        .collect(Collectors.joining(", "));
  }
}
