package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.files.PullRequestBody;
import dev.varve.contract.internal.files.SqlErrorRule;
import dev.varve.contract.spi.LintFinding;
import dev.varve.contract.spi.LintReport;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.error.internal.CallerOption;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Lint rule {@code pr-checklist}, run by {@code migrations check-pr}: the checklist in a pull
 * request's body must be complete and agree with the migration files.
 */
public final class ChecklistRule extends LintRule {
  static final String HEADING = "## Migration PR Checklist";

  public ChecklistRule() {
    super(
        "pr-checklist",
        RuleGroup.FILES,
        LintSeverity.ERROR,
        "A reviewer relies on the checklist, so its claims must be true of the files.",
        "Correct the item. varve migrations check-pr "
            + CallerOption.PRINT.flag()
            + " writes the checklist from the files.");
  }

  /**
   * What is wrong with the checklist in the project's pull request.
   *
   * @param file the name of the body, for findings
   */
  public List<LintFinding> check(LintReport report, String file) {
    List<String> lines = PullRequestBody.visible(report.project().body()).lines().toList();
    int heading = ChecklistItem.heading(lines);
    Map<ChecklistTopic, ChecklistItem> items =
        heading == 0 ? Map.of() : byTopic(ChecklistItem.under(heading, lines));
    AddedMigrations migrations =
        new AddedMigrations(
            report,
            items.containsKey(ChecklistTopic.FILE) ? items.get(ChecklistTopic.FILE).text() : "");
    if (migrations.added().isEmpty()) {
      return Arrays.stream(ChecklistTopic.values())
          .flatMap(topic -> migrations.errors(topic).stream())
          .toList();
    } else if (heading == 0) {
      return List.of(
          finding(
                  SourceLocation.of(file),
                  null,
                  "The body has no heading that starts " + HEADING + ".")
              .withFix(
                  "Paste in what varve migrations check-pr "
                      + CallerOption.PRINT.flag()
                      + " writes."));
    }
    List<LintFinding> findings = new ArrayList<>();
    boolean oneWaived = false;
    for (ChecklistTopic topic : ChecklistTopic.values()) {
      ChecklistItem item = items.get(topic);
      SourceLocation location = SourceLocation.line(file, item == null ? heading : item.line());
      for (String problem :
          item == null
              ? List.of("the item is missing")
              : problems(topic, item, migrations, oneWaived)) {
        findings.add(finding(location, null, topic.label() + ": " + problem + "."));
      }
      oneWaived |= item != null && item.isWaived();
    }
    return findings;
  }

  /**
   * Matches items to topics by keyword. If that leaves a topic out and there are nine items,
   * assumes the standard order.
   */
  private static Map<ChecklistTopic, ChecklistItem> byTopic(List<ChecklistItem> items) {
    Map<ChecklistTopic, ChecklistItem> byTopic = new EnumMap<>(ChecklistTopic.class);
    Set<ChecklistTopic> open = EnumSet.allOf(ChecklistTopic.class);
    for (ChecklistItem item : items) {
      ChecklistTopic.of(item.text(), open)
          .filter(open::remove)
          .ifPresent(topic -> byTopic.put(topic, item));
    }
    if (items.size() == ChecklistTopic.values().length && !open.isEmpty()) {
      Iterator<ChecklistItem> inOrder = items.iterator();
      EnumSet.allOf(ChecklistTopic.class).forEach(topic -> byTopic.put(topic, inOrder.next()));
    }
    return byTopic;
  }

  private static List<String> problems(
      ChecklistTopic topic, ChecklistItem item, AddedMigrations migrations, boolean oneWaived) {
    List<LintFinding> errors = migrations.errors(topic);
    List<String> problems = new ArrayList<>();
    if (item.isWaived()) {
      if (oneWaived || !item.explainsWaiver()) {
        problems.add(
            oneWaived ? "only one item may be waived" : "it is waived, but no comment says why");
      }
      errors =
          errors.stream()
              .filter(
                  finding -> !finding.rule().isWaivable() || finding.rule() instanceof SqlErrorRule)
              .toList();
    } else if (item.ticked()) {
      problems.addAll(ChecklistClaims.problems(topic, item, migrations));
    } else {
      problems.add("it is not ticked");
    }
    for (LintFinding error : errors) {
      problems.add(
          "lint finds "
              + error.rule().id()
              + " at "
              + error.location().file()
              + ":"
              + error.location().line()
              + ". "
              + error.message().replaceFirst("\\.$", ""));
    }
    return problems;
  }
}
