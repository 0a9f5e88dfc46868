package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.audit.Retention;
import dev.varve.contract.internal.files.Lock;
import dev.varve.contract.internal.files.PullRequest;
import dev.varve.error.internal.Errors;
import dev.varve.migrations.internal.Migration;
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
public record Template(
    @Nullable String fixture,
    @Nullable String rollback,
    @Nullable String authorisedBy,
    @Nullable String links) {

  public List<String> lines(Report report) {
    Submission submission = new Submission(report, "");
    if (submission.added().isEmpty()) {
      throw Errors.invalid(
          "write the checklist", "no migration is new", "Add one, or check --base");
    }
    List<String> lines = new ArrayList<>(List.of(Checklist.HEADING, ""));
    for (Topic topic : Topic.values()) {
      String answer = answer(topic, submission);
      boolean ticked = submission.errors(topic).isEmpty() && PullRequest.says(answer);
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

  private String answer(Topic topic, Submission submission) {
    return switch (topic) {
      case FILE -> each(submission.added(), Migration::name);
      case LOCK -> "`" + Lock.FILE + "` has SHA-256 " + each(submission.added(), Lock::hash);
      case TENANT -> "each business table has the tenant column, first in its primary key";
      case INDEX -> "each secondary index leads with the tenant column, or is a declared exception";
      case AUDIT ->
          submission.makesAuditTable()
              ? "retention class " + each(submission.classes(), Retention::id)
              : "none is added";
      case TYPES -> "identifiers, times, JSON and booleans follow the contract";
      case FIXTURE -> Objects.requireNonNullElse(fixture, "<the test that runs this migration>");
      case ROLLBACK ->
          authorisedBy != null || (rollback == null && submission.isDestructive())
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
