package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.audit.Retention;
import dev.varve.contract.internal.files.Lock;
import dev.varve.contract.internal.files.PullRequest;
import dev.varve.migrations.internal.Migration;
import dev.varve.migrations.internal.Token;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Checks what a ticked checklist item claims, such as a file's hash, against the migration files.
 */
final class Claims {
  private static final Pattern FILE_NAME = Pattern.compile("[\\w./-]+\\.sql\\b");
  private static final Pattern SHA256 = Pattern.compile("(?i)\\b[0-9a-f]{64}\\b");
  private static final Pattern NO_ROLLBACK =
      Pattern.compile(
          "(?<![\\w-])DESTRUCTIVE|(?i:\\bno rollback\\b(?! (?:is )?(?:needed|required)))");
  private static final Pattern MENTION = Pattern.compile("@\\w");
  private static final Pattern HARMLESS =
      Pattern.compile(
          "(?i)^\\W*(?:(?:purely |only )?additive|non-?destructive|not destructive|(?:none|not|no rollback(?: is)?) (?:needed|required))\\b");
  private static final Pattern DECLINES = Pattern.compile("(?i)\\W*(?:n/?a|none|no|not)\\b");
  private static final Pattern NOTHING =
      Pattern.compile("(?i)\\W*(?:n/?a|none|no|roll ?back(?: plan)?)\\W*");

  private Claims() {}

  static List<String> problems(Topic topic, Item item, Submission submission) {
    return switch (topic) {
      case FILE -> names(item.text(), submission.added());
      case LOCK -> hashes(item.text(), submission.added());
      case AUDIT -> classes(item, submission);
      case ROLLBACK -> rollback(item, submission);
      case FIXTURE, LINKS ->
          PullRequest.says(item.answer()) ? List.of() : List.of("it is not filled in");
      case TENANT, INDEX, TYPES -> List.of();
    };
  }

  private static List<String> names(String text, List<Migration> added) {
    String rest = text;
    List<String> problems = new ArrayList<>();
    for (Migration migration : added) {
      if (!text.contains(migration.name())) {
        problems.add("it does not name " + migration.name());
      }
      rest = rest.replace(migration.name(), " ");
    }
    if (problems.isEmpty()) {
      FILE_NAME
          .matcher(rest)
          .results()
          .map(MatchResult::group)
          .filter(name -> !name.contains("NNNN") && !name.endsWith("down.sql"))
          .forEach(name -> problems.add(name + " is no new migration"));
    }
    return problems;
  }

  private static List<String> hashes(String text, List<Migration> added) {
    List<String> given =
        SHA256.matcher(text).results().map(hash -> Token.fold(hash.group())).toList();
    return added.stream()
        .filter(migration -> given.stream().noneMatch(hash -> Lock.matches(hash, migration)))
        .map(
            migration ->
                "it does not give the SHA-256 of "
                    + migration.name()
                    + ", which is "
                    + Lock.hash(migration))
        .toList();
  }

  private static List<String> classes(Item item, Submission submission) {
    Set<Retention> named = Retention.namedIn(item.text());
    // A template may list all four to choose from.
    boolean claimsNone =
        named.isEmpty()
            || named.size() == Retention.values().length
            || DECLINES.matcher(item.answer()).lookingAt();
    if (!submission.makesAuditTable()) {
      return claimsNone
          ? List.of()
          : List.of("it names a retention class, but no audit table is added");
    }
    String declared =
        submission.classes().stream().map(Retention::id).collect(Collectors.joining(" and "));
    return declared.isEmpty() || named.equals(submission.classes())
        ? List.of()
        : List.of(
            "an audit table is added with the class "
                + declared
                + ", and the item does not say just that");
  }

  private static List<String> rollback(Item item, Submission submission) {
    if (submission.isDestructive() && HARMLESS.matcher(item.answer()).find()) {
      return List.of("it says that nothing is lost, but lint finds that data is");
    }
    if (!NO_ROLLBACK.matcher(item.text()).find()) {
      return PullRequest.says(item.answer()) && !NOTHING.matcher(item.answer()).matches()
          ? List.of()
          : List.of("it gives no plan, and does not say DESTRUCTIVE — no rollback");
    }
    return PullRequest.namesApprover(item.text()) || MENTION.matcher(item.text()).find()
        ? List.of()
        : List.of("it says that there is no rollback, but not who authorised that");
  }
}
