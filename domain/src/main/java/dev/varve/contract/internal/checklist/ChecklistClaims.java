package dev.varve.contract.internal.checklist;

import dev.varve.contract.internal.audit.RetentionComments;
import dev.varve.contract.internal.files.PullRequestBody;
import dev.varve.contract.spi.MigrationLockFile;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.spi.MigrationFile;
import dev.varve.tenancy.internal.RetentionClass;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Checks what a ticked checklist item claims, such as a file's hash, against the migration files.
 */
final class ChecklistClaims {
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

  private ChecklistClaims() {}

  static List<String> problems(
      ChecklistTopic topic, ChecklistItem item, AddedMigrations migrations) {
    return switch (topic) {
      case FILE -> names(item.text(), migrations.added());
      case LOCK -> hashes(item.text(), migrations.added());
      case AUDIT -> classes(item, migrations);
      case ROLLBACK -> rollback(item, migrations);
      case FIXTURE, LINKS ->
          PullRequestBody.isFilledIn(item.answer()) ? List.of() : List.of("it is not filled in");
      case TENANT, INDEX, TYPES -> List.of();
    };
  }

  private static List<String> names(String text, List<MigrationFile> added) {
    String rest = text;
    List<String> problems = new ArrayList<>();
    for (MigrationFile migration : added) {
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

  private static List<String> hashes(String text, List<MigrationFile> added) {
    List<String> given =
        SHA256.matcher(text).results().map(hash -> SqlToken.fold(hash.group())).toList();
    return added.stream()
        .filter(
            migration ->
                given.stream().noneMatch(hash -> MigrationLockFile.matches(hash, migration)))
        .map(
            migration ->
                "it does not give the SHA-256 of "
                    + migration.name()
                    + ", which is "
                    + MigrationLockFile.hash(migration))
        .toList();
  }

  private static List<String> classes(ChecklistItem item, AddedMigrations migrations) {
    Set<RetentionClass> named = RetentionComments.namedIn(item.text());
    // A template may list all four to choose from.
    boolean claimsNone =
        named.isEmpty()
            || named.size() == RetentionClass.values().length
            || DECLINES.matcher(item.answer()).lookingAt();
    if (!migrations.makesAuditTable()) {
      return claimsNone
          ? List.of()
          : List.of("it names a retention class, but no audit table is added");
    }
    String declared =
        migrations.classes().stream()
            .map(RetentionClass::toString)
            .collect(Collectors.joining(" and "));
    return declared.isEmpty() || named.equals(migrations.classes())
        ? List.of()
        : List.of(
            "an audit table is added with the class "
                + declared
                + ", and the item does not say just that");
  }

  private static List<String> rollback(ChecklistItem item, AddedMigrations migrations) {
    if (migrations.isDestructive() && HARMLESS.matcher(item.answer()).find()) {
      return List.of("it says that nothing is lost, but lint finds that data is");
    }
    if (!NO_ROLLBACK.matcher(item.text()).find()) {
      return PullRequestBody.isFilledIn(item.answer()) && !NOTHING.matcher(item.answer()).matches()
          ? List.of()
          : List.of("it gives no plan, and does not say DESTRUCTIVE — no rollback");
    }
    return PullRequestBody.namesApprover(item.text()) || MENTION.matcher(item.text()).find()
        ? List.of()
        : List.of("it says that there is no rollback, but not who authorised that");
  }
}
