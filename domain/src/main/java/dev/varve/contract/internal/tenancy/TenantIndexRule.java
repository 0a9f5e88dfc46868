package dev.varve.contract.internal.tenancy;

import dev.varve.contract.internal.rule.TableRule;
import dev.varve.contract.internal.rule.TableViolation;
import dev.varve.contract.internal.trace.IndexText;
import dev.varve.contract.internal.trace.TableEdit;
import dev.varve.contract.internal.trace.TablePart;
import dev.varve.contract.internal.trace.TracedColumn;
import dev.varve.contract.internal.trace.TracedTable;
import dev.varve.contract.internal.trace.TypeKind;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintSeverity;
import dev.varve.contract.spi.RuleGroup;
import dev.varve.contract.spi.SourceLocation;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.ports.spi.sql.SqlIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Lint rule {@code tenant-index}: each index must start with the tenant column, unless a comment
 * declares that it is on a globally unique digest.
 */
public final class TenantIndexRule extends TableRule {
  private static final Pattern CLAIM =
      Pattern.compile(
          "(?is)varve:digest\\W*\\w|RFC-?0017\\s*§\\s*4\\.3\\s+exception\\W*\\w|(?<!not |not a )globally[ -]unique.*(?:digest|hash|sha)");
  private static final Pattern SHORT_DIGEST =
      Pattern.compile(
          "(?i)(?<![a-z])(?:md5|sha[-_]?(?:1|224)|crc\\d*|(?:64|128|160)[ -]bits?)(?![a-z\\d])");
  private static final Pattern LONG_DIGEST = Pattern.compile("(?i)256|384|512");
  private static final List<String> PLAIN_VALUES =
      List.of(
          "email",
          "name",
          "username",
          "slug",
          "title",
          "status",
          "type",
          "kind",
          "phone",
          "url",
          "path",
          "at");

  public TenantIndexRule() {
    super(
        "tenant-index",
        RuleGroup.TENANCY,
        LintSeverity.ERROR,
        "An index without the tenant serves queries across tenants, and a unique one tells a tenant what another has.",
        "Put the tenant column first in the index.");
  }

  @Override
  public boolean isConvention() {
    return true;
  }

  @Override
  public Set<String> yieldsTo() {
    return Set.of("audit-index");
  }

  @Override
  public List<TableViolation> check(TableEdit edit, ContractSettings contract) {
    TracedTable table = edit.table();
    TracedColumn tenant = contract.tenantOf(table).orElse(null);
    List<TableViolation> faults = new ArrayList<>();
    for (SqlIndex index : table.facts().indexes()) {
      if (tenant != null
          && !RowSecurityUse.isOn(table)
          && !IndexText.terms(index).get(0).equals(tenant.key())
          && !predates(index, tenant)) {
        String remarks = table.remarks(TablePart.index(index)).collect(Collectors.joining("\n"));
        boolean claimed = CLAIM.matcher(remarks).find() && !speaksOfAnother(table, index);
        if (!claimed || !mayBeDigest(table, index, remarks)) {
          faults.add(violation(index, tenant, claimed));
        }
      }
    }
    return faults;
  }

  /**
   * While the tenant column is transitional, the indexes that were there before it may wait too.
   */
  private static boolean predates(SqlIndex index, TracedColumn tenant) {
    List<SourceLocation> places = tenant.table().places(TablePart.index(index));
    return TenantNullableRule.declaredTransitional(tenant)
        .filter(since -> !places.isEmpty() && !places.get(0).file().equals(since.file()))
        .isPresent();
  }

  /** A comment above a table that names one of its UNIQUE columns says nothing of the others. */
  private static boolean speaksOfAnother(TracedTable table, SqlIndex index) {
    List<SourceLocation> places = table.places(TablePart.index(index));
    if (!index.definition().isEmpty()
        || places.stream()
            .flatMap(location -> SourceLocation.prose(location.own()))
            .anyMatch(CLAIM.asPredicate())) {
      return false;
    }
    Set<String> words =
        places.stream()
            .flatMap(location -> SourceLocation.prose(location.outer()))
            .flatMap(Pattern.compile("\\W+")::splitAsStream)
            .map(SqlToken::fold)
            .collect(Collectors.toSet());
    return !words.containsAll(IndexText.terms(index))
        && table.facts().indexes().stream()
            .filter(SqlIndex::unique)
            .map(IndexText::terms)
            .anyMatch(words::containsAll);
  }

  /**
   * What a column holds cannot be seen, so the comment is believed unless the schema contradicts
   * it.
   */
  private static boolean mayBeDigest(TracedTable table, SqlIndex index, String remarks) {
    return index.terms().size() == 1
        && (!SHORT_DIGEST.matcher(remarks).find() || LONG_DIGEST.matcher(remarks).find())
        && table
            .column(IndexText.terms(index).get(0))
            .filter(column -> column.kind() == TypeKind.TEXT || column.kind() == TypeKind.BLOB)
            .filter(column -> !SHORT_DIGEST.matcher(column.snakeName()).find())
            .filter(column -> PLAIN_VALUES.stream().noneMatch(column::endsWith))
            .isPresent();
  }

  private static TableViolation violation(SqlIndex index, TracedColumn tenant, boolean claimed) {
    List<String> about = new ArrayList<>(IndexText.terms(index));
    about.add(index.definition().isEmpty() ? "a constraint" : SqlToken.fold(index.name()));
    List<String> terms = new ArrayList<>(IndexText.written(index));
    String message =
        (index.definition().isEmpty() ? "" : "Index ")
            + IndexText.title(index)
            + " on "
            + tenant.table().name()
            + " starts with "
            + terms.get(0)
            + ", not "
            + tenant.name()
            + (claimed ? ", and is not on one digest of at least 256 bits." : ".");
    boolean digest =
        terms.size() == 1 && terms.get(0).matches("(?i).*(?:hash|digest|sha_?\\d{3}).*");
    terms.remove(tenant.name());
    terms.add(0, tenant.name());
    String fix = "Index (" + String.join(", ", terms) + ").";
    String exception =
        " If it is a globally unique digest of at least 256 bits, say so: -- varve:digest <which>";
    return new TableViolation(
        TablePart.index(index), about, message, digest && !claimed ? fix + exception : fix);
  }
}
