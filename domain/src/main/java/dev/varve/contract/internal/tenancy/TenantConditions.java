package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.IsolationRule;
import dev.varve.contract.internal.trace.DatabaseObject;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.SqlTokens;
import dev.varve.ports.spi.sql.Dialect;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Decides whether a policy's condition confines a table to one tenant. PostgreSQL prints the
 * condition from its parse tree, with parentheses around every operation.
 *
 * @param tenant the tenant column of the policy's table
 */
record TenantConditions(TracedColumn tenant, IsolationRule.MigratedDatabase database) {
  private static final Set<String> SESSION_WORDS =
      Set.of(
          "current_setting",
          "current_user",
          "current_role",
          "session_user",
          "user",
          "pg_has_role",
          "select");

  boolean confines(String condition) {
    return confines(SqlTokens.of(condition, Dialect.POSTGRESQL));
  }

  private boolean confines(SqlTokens written) {
    SqlTokens condition = written.bare();
    if (condition.find("OR") >= 0 && !condition.startsWith("SELECT")) {
      List<SqlTokens> choices = condition.split("OR");
      return choices.stream().anyMatch(this::confines)
          && choices.stream()
              .allMatch(choice -> confines(choice) || isSharedRow(choice) || isPrivilege(choice));
    } else if (condition.find("AND") >= 0 && !condition.startsWith("SELECT")) {
      return condition.split("AND").stream().anyMatch(this::confines);
    }
    Set<String> words = condition.words();
    if (words.contains(tenant.key())) {
      return isComparison(condition)
          && readsRow(condition)
          && !comparesTenantWithItself(condition)
          && !listsEveryTenant(condition)
          && (readsSession(condition)
              || condition.list().stream()
                  .anyMatch(
                      token ->
                          token.kind() == SqlToken.Kind.STRING
                              || token.kind() == SqlToken.Kind.NUMBER));
    }
    return words.equals(Set.of("false"))
        || (readsRow(condition) && (readsProtectedTable(words) || callsTenantFunction(words)));
  }

  /** Excludes tests that hold for other tenants' rows, such as {@code tenant_id IS NOT NULL}. */
  private static boolean isComparison(SqlTokens condition) {
    if (condition.startsWith("NOT")) {
      // This is how PostgreSQL prints IS NOT DISTINCT FROM.
      return condition.from(1).bare().find("IS", "DISTINCT") >= 0;
    }
    return condition.find("IS", "NOT", "NULL") < 0
        && condition.find("IS", "DISTINCT") < 0
        && condition.find("<>") < 0
        && condition.find("<", ">") < 0;
  }

  /** Rows of no tenant are there for all to share. */
  private boolean isSharedRow(SqlTokens choice) {
    SqlTokens condition = choice.bare();
    return condition.find("OR") < 0
        && condition.split("AND").stream()
            .map(SqlTokens::bare)
            .anyMatch(
                test ->
                    test.size() == 3
                        && SqlToken.sameName(test.get(0).value(), tenant.name())
                        && test.hasAt(1, "IS", "NULL"));
  }

  /**
   * Beside a test of the tenant, a test of the session lets in an administrator or the row's owner.
   * A test that a setting is missing lets in everyone who has named no tenant.
   */
  private boolean isPrivilege(SqlTokens choice) {
    SqlTokens condition = choice.bare();
    return readsSession(condition) && isComparison(condition) && condition.find("IS", "NULL") < 0;
  }

  private boolean readsSession(SqlTokens condition) {
    return !Collections.disjoint(condition.words(), SESSION_WORDS)
        || functions(condition.words()).findAny().isPresent();
  }

  /** In {@code tenant_id = coalesce(setting, tenant_id)}, a missing setting lets in every row. */
  private boolean comparesTenantWithItself(SqlTokens condition) {
    List<SqlTokens> sides = condition.split("=");
    return sides.size() == 2
        && sides.stream().allMatch(side -> rowColumns(side).contains(tenant.key()));
  }

  /** Such as {@code tenant_id IN (SELECT id FROM tenants)}, where no policy filters the list. */
  private boolean listsEveryTenant(SqlTokens condition) {
    int in = condition.find("IN");
    SqlTokens query = condition.from(in + 1).bare();
    int from = query.find("FROM");
    if (in < 0 || from < 0 || query.lastOfName(from + 1) + 2 < query.size()) {
      return false;
    }
    String source = SqlToken.fold(query.get(query.lastOfName(from + 1)).value());
    return database.schema().named(Set.of(source)).stream()
        .anyMatch(table -> !table.facts().rowSecurity().enabled());
  }

  private boolean readsRow(SqlTokens condition) {
    return !rowColumns(condition).isEmpty();
  }

  /**
   * The columns of the policy's own row that a condition reads. Within a subquery, PostgreSQL
   * prints every column with its table's name, and the whole row as {@code table.*}.
   */
  private Set<String> rowColumns(SqlTokens condition) {
    Set<String> columns = new HashSet<>();
    int subqueryEnd = 0;
    for (int i = 0; i < condition.size(); i++) {
      if (condition.hasAt(i, "(", "SELECT") || condition.hasAt(i, "(", "WITH")) {
        subqueryEnd = Math.max(subqueryEnd, condition.after(i));
      }
      SqlToken token = condition.get(i);
      boolean qualified =
          condition.get(i - 1).is(".")
              && SqlToken.sameName(condition.get(i - 2).value(), tenant.table().key());
      boolean bare =
          i >= subqueryEnd
              && token.kind() != SqlToken.Kind.STRING
              && tenant.table().column(token.value()).isPresent();
      if (qualified || bare) {
        columns.add(SqlToken.fold(token.value()));
      }
    }
    return columns;
  }

  /** The policies of another tenant table apply inside a subquery. */
  private boolean readsProtectedTable(Set<String> words) {
    return words.contains("select")
        && database.schema().named(words).stream()
            .anyMatch(
                other ->
                    !other.equals(tenant.table())
                        && other.facts().rowSecurity().enabled()
                        && other.column(tenant.name()).isPresent());
  }

  private boolean callsTenantFunction(Set<String> words) {
    return functions(words)
        .anyMatch(
            function ->
                !function.name().endsWith("()")
                    && SqlToken.fold(function.body()).contains(tenant.key()));
  }

  private Stream<DatabaseObject> functions(Set<String> words) {
    return database.objects().all().stream()
        .filter(object -> object.kind().equals("function") && words.contains(object.word()));
  }
}
