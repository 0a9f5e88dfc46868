package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.AuditColumnsRule;
import dev.varve.contract.internal.audit.AuditForbiddenRule;
import dev.varve.contract.internal.audit.AuditIndexRule;
import dev.varve.contract.internal.audit.AuditRetentionRule;
import dev.varve.contract.internal.files.BaselineMovedRule;
import dev.varve.contract.internal.files.FileNameRule;
import dev.varve.contract.internal.files.JournalOrderRule;
import dev.varve.contract.internal.files.LockMismatchRule;
import dev.varve.contract.internal.files.LockMissingRule;
import dev.varve.contract.internal.files.MigrationEditedRule;
import dev.varve.contract.internal.files.SequenceDuplicateRule;
import dev.varve.contract.internal.files.SequenceGapRule;
import dev.varve.contract.internal.files.SqlErrorRule;
import dev.varve.contract.internal.safety.BlockingConstraintRule;
import dev.varve.contract.internal.safety.BlockingIndexRule;
import dev.varve.contract.internal.safety.BlockingRewriteRule;
import dev.varve.contract.internal.safety.DeleteRowsRule;
import dev.varve.contract.internal.safety.DropColumnRule;
import dev.varve.contract.internal.safety.DropConstraintRule;
import dev.varve.contract.internal.safety.DropObjectRule;
import dev.varve.contract.internal.safety.DropTableRule;
import dev.varve.contract.internal.safety.NarrowTypeRule;
import dev.varve.contract.internal.safety.NotNullWithoutDefaultRule;
import dev.varve.contract.internal.safety.OverwriteColumnRule;
import dev.varve.contract.internal.safety.RebuildCascadesRule;
import dev.varve.contract.internal.safety.RebuildLosesDataRule;
import dev.varve.contract.internal.safety.RebuildLosesIndexRule;
import dev.varve.contract.internal.safety.RenameRule;
import dev.varve.contract.internal.safety.RowsUncheckedRule;
import dev.varve.contract.internal.safety.UniqueOnExistingRule;
import dev.varve.contract.internal.tenancy.PolicyNotTenantRule;
import dev.varve.contract.internal.tenancy.RlsMissingRule;
import dev.varve.contract.internal.tenancy.RlsNotForcedRule;
import dev.varve.contract.internal.tenancy.TenantColumnRule;
import dev.varve.contract.internal.tenancy.TenantForeignKeyRule;
import dev.varve.contract.internal.tenancy.TenantIndexRule;
import dev.varve.contract.internal.tenancy.TenantKeyRule;
import dev.varve.contract.internal.tenancy.TenantNullableRule;
import dev.varve.contract.internal.tenancy.ViewBypassesRlsRule;
import dev.varve.contract.internal.types.AutoincrementRule;
import dev.varve.contract.internal.types.BooleanColumnRule;
import dev.varve.contract.internal.types.IdTypeRule;
import dev.varve.contract.internal.types.JsonCheckRule;
import dev.varve.contract.internal.types.JsonNameRule;
import dev.varve.contract.internal.types.JsonSchemaRefRule;
import dev.varve.contract.internal.types.RegionKeyRule;
import dev.varve.contract.internal.types.TimestampDefaultRule;
import dev.varve.contract.internal.types.TimestampMsRule;
import dev.varve.contract.internal.types.TimestampTypeRule;
import dev.varve.contract.internal.waivers.WaiverNoReasonRule;
import dev.varve.contract.internal.waivers.WaiverUnusedRule;
import dev.varve.contract.spi.ContractSettings;
import dev.varve.contract.spi.LintRule;
import dev.varve.contract.spi.RuleGroup;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The list of all lint rules, and the selection that one run reports. To add a rule, write its
 * class and list it in {@link #ALL}.
 */
public final class LintRules {
  static final SqlErrorRule SQL_ERROR = new SqlErrorRule();
  static final TenantColumnRule TENANT_COLUMN = new TenantColumnRule();
  static final NotNullWithoutDefaultRule NOT_NULL = new NotNullWithoutDefaultRule();

  public static final List<LintRule> ALL =
      List.of(
          new FileNameRule(),
          new SequenceGapRule(),
          new SequenceDuplicateRule(),
          new JournalOrderRule(),
          new LockMissingRule(),
          new LockMismatchRule(),
          new MigrationEditedRule(),
          new BaselineMovedRule(),
          SQL_ERROR,
          new WaiverNoReasonRule(),
          new WaiverUnusedRule(),
          TENANT_COLUMN,
          new TenantKeyRule(),
          new TenantIndexRule(),
          new TenantNullableRule(),
          new TenantForeignKeyRule(),
          new RlsMissingRule(),
          new PolicyNotTenantRule(),
          new RlsNotForcedRule(),
          new ViewBypassesRlsRule(),
          new AuditColumnsRule(),
          new AuditIndexRule(),
          new AuditForbiddenRule(),
          new AuditRetentionRule(),
          new IdTypeRule(),
          new AutoincrementRule(),
          new TimestampTypeRule(),
          new TimestampMsRule(),
          new TimestampDefaultRule(),
          new JsonCheckRule(),
          new JsonNameRule(),
          new JsonSchemaRefRule(),
          new BooleanColumnRule(),
          new RegionKeyRule(),
          new DropTableRule(),
          new DropColumnRule(),
          new DeleteRowsRule(),
          new OverwriteColumnRule(),
          new RowsUncheckedRule(),
          new NarrowTypeRule(),
          NOT_NULL,
          new RenameRule(),
          new DropConstraintRule(),
          new DropObjectRule(),
          new UniqueOnExistingRule(),
          new RebuildLosesDataRule(),
          new RebuildCascadesRule(),
          new RebuildLosesIndexRule(),
          new BlockingIndexRule(),
          new BlockingConstraintRule(),
          new BlockingRewriteRule());

  private final Set<String> on = new HashSet<>();

  /**
   * Chooses rules by their ids or their groups'.
   *
   * @param asked if not empty, exactly these are selected, even those that the settings disable
   */
  public LintRules(Collection<String> asked, ContractSettings contract) {
    for (LintRule rule : ALL) {
      if (asked.isEmpty()
          ? !isAmong(rule, contract.disabled()) || !rule.canDisable()
          : isAmong(rule, asked)) {
        on.add(rule.id());
      }
    }
  }

  private static boolean isAmong(LintRule rule, Collection<String> ids) {
    return ids.contains(rule.id()) || ids.contains(rule.group().id());
  }

  /** The ids of all groups and rules. */
  public static List<String> ids() {
    return Stream.concat(
            Arrays.stream(RuleGroup.values()).map(RuleGroup::id), ALL.stream().map(LintRule::id))
        .toList();
  }

  static <R extends LintRule> List<R> ofKind(Class<R> kind) {
    return ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  static @Nullable LintRule named(String id) {
    return ALL.stream().filter(rule -> rule.id().equals(id)).findFirst().orElse(null);
  }

  boolean isOn(String id) {
    return on.contains(id);
  }
}
