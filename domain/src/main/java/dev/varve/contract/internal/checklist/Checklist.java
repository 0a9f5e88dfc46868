package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.Report;
import dev.varve.contract.internal.files.PullRequest;
import dev.varve.contract.internal.files.SqlError;
import dev.varve.contract.internal.rule.Finding;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.rule.Severity;
import dev.varve.contract.internal.trace.Place;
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
public final class Checklist extends Rule {
  static final String HEADING = "## Migration PR Checklist";

  public Checklist() {
    super(
        "pr-checklist",
        Group.FILES,
        Severity.ERROR,
        "A reviewer relies on the checklist, so its claims must be true of the files.",
        "Correct the item. varve migrations check-pr --print writes the checklist from the files.");
  }

  /**
   * What is wrong with the checklist in the project's pull request.
   *
   * @param file the name of the body, for findings
   */
  public List<Finding> check(Report report, String file) {
    List<String> lines = PullRequest.visible(report.project().body()).lines().toList();
    int heading = Item.heading(lines);
    Map<Topic, Item> items = heading == 0 ? Map.of() : byTopic(Item.under(heading, lines));
    Submission submission =
        new Submission(report, items.containsKey(Topic.FILE) ? items.get(Topic.FILE).text() : "");
    if (submission.added().isEmpty()) {
      return Arrays.stream(Topic.values())
          .flatMap(topic -> submission.errors(topic).stream())
          .toList();
    } else if (heading == 0) {
      return List.of(
          finding(Place.of(file), null, "The body has no heading that starts " + HEADING + ".")
              .fixedBy("Paste in what varve migrations check-pr --print writes."));
    }
    List<Finding> findings = new ArrayList<>();
    boolean oneWaived = false;
    for (Topic topic : Topic.values()) {
      Item item = items.get(topic);
      Place place = Place.line(file, item == null ? heading : item.line());
      for (String problem :
          item == null
              ? List.of("the item is missing")
              : problems(topic, item, submission, oneWaived)) {
        findings.add(finding(place, null, topic.label() + ": " + problem + "."));
      }
      oneWaived |= item != null && item.isWaived();
    }
    return findings;
  }

  /**
   * Matches items to topics by keyword. If that leaves a topic out and there are nine items,
   * assumes the standard order.
   */
  private static Map<Topic, Item> byTopic(List<Item> items) {
    Map<Topic, Item> byTopic = new EnumMap<>(Topic.class);
    Set<Topic> open = EnumSet.allOf(Topic.class);
    for (Item item : items) {
      Topic.of(item.text(), open).filter(open::remove).ifPresent(topic -> byTopic.put(topic, item));
    }
    if (items.size() == Topic.values().length && !open.isEmpty()) {
      Iterator<Item> inOrder = items.iterator();
      EnumSet.allOf(Topic.class).forEach(topic -> byTopic.put(topic, inOrder.next()));
    }
    return byTopic;
  }

  private static List<String> problems(
      Topic topic, Item item, Submission submission, boolean oneWaived) {
    List<Finding> errors = submission.errors(topic);
    List<String> problems = new ArrayList<>();
    if (item.isWaived()) {
      if (oneWaived || !item.explainsWaiver()) {
        problems.add(
            oneWaived ? "only one item may be waived" : "it is waived, but no comment says why");
      }
      errors =
          errors.stream()
              .filter(finding -> !finding.rule().isWaivable() || finding.rule() instanceof SqlError)
              .toList();
    } else if (item.ticked()) {
      problems.addAll(Claims.problems(topic, item, submission));
    } else {
      problems.add("it is not ticked");
    }
    for (Finding error : errors) {
      problems.add(
          "lint finds "
              + error.rule().id()
              + " at "
              + error.place().file()
              + ":"
              + error.place().line()
              + ". "
              + error.message().replaceFirst("\\.$", ""));
    }
    return problems;
  }
}
