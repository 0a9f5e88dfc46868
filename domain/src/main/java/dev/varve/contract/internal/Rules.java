package dev.varve.contract.internal;

import dev.varve.contract.internal.audit.AuditColumns;
import dev.varve.contract.internal.audit.AuditForbidden;
import dev.varve.contract.internal.audit.AuditIndex;
import dev.varve.contract.internal.audit.AuditRetention;
import dev.varve.contract.internal.files.FileName;
import dev.varve.contract.internal.files.LockMismatch;
import dev.varve.contract.internal.files.LockMissing;
import dev.varve.contract.internal.files.MigrationEdited;
import dev.varve.contract.internal.files.SequenceDuplicate;
import dev.varve.contract.internal.files.SequenceGap;
import dev.varve.contract.internal.files.SqlError;
import dev.varve.contract.internal.rule.Contract;
import dev.varve.contract.internal.rule.Group;
import dev.varve.contract.internal.rule.Rule;
import dev.varve.contract.internal.safety.BlockingConstraint;
import dev.varve.contract.internal.safety.BlockingIndex;
import dev.varve.contract.internal.safety.BlockingRewrite;
import dev.varve.contract.internal.safety.DropColumn;
import dev.varve.contract.internal.safety.DropTable;
import dev.varve.contract.internal.safety.NarrowType;
import dev.varve.contract.internal.safety.NotNullWithoutDefault;
import dev.varve.contract.internal.safety.RebuildCascades;
import dev.varve.contract.internal.safety.RebuildLosesData;
import dev.varve.contract.internal.safety.RebuildLosesIndex;
import dev.varve.contract.internal.safety.Rename;
import dev.varve.contract.internal.safety.UniqueOnExisting;
import dev.varve.contract.internal.tenancy.TenantColumn;
import dev.varve.contract.internal.tenancy.TenantIndex;
import dev.varve.contract.internal.tenancy.TenantKey;
import dev.varve.contract.internal.tenancy.TenantNullable;
import dev.varve.contract.internal.types.Autoincrement;
import dev.varve.contract.internal.types.BooleanColumn;
import dev.varve.contract.internal.types.IdType;
import dev.varve.contract.internal.types.JsonCheck;
import dev.varve.contract.internal.types.JsonName;
import dev.varve.contract.internal.types.JsonSchemaRef;
import dev.varve.contract.internal.types.RegionKey;
import dev.varve.contract.internal.types.TimestampDefault;
import dev.varve.contract.internal.types.TimestampMs;
import dev.varve.contract.internal.types.TimestampType;
import dev.varve.contract.internal.waivers.WaiverNoReason;
import dev.varve.contract.internal.waivers.WaiverUnused;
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
public final class Rules {
  static final SqlError SQL_ERROR = new SqlError();
  static final TenantColumn TENANT_COLUMN = new TenantColumn();
  static final NotNullWithoutDefault NOT_NULL = new NotNullWithoutDefault();

  public static final List<Rule> ALL =
      List.of(
          new FileName(),
          new SequenceGap(),
          new SequenceDuplicate(),
          new LockMissing(),
          new LockMismatch(),
          new MigrationEdited(),
          SQL_ERROR,
          new WaiverNoReason(),
          new WaiverUnused(),
          TENANT_COLUMN,
          new TenantKey(),
          new TenantIndex(),
          new TenantNullable(),
          new AuditColumns(),
          new AuditIndex(),
          new AuditForbidden(),
          new AuditRetention(),
          new IdType(),
          new Autoincrement(),
          new TimestampType(),
          new TimestampMs(),
          new TimestampDefault(),
          new JsonCheck(),
          new JsonName(),
          new JsonSchemaRef(),
          new BooleanColumn(),
          new RegionKey(),
          new DropTable(),
          new DropColumn(),
          new NarrowType(),
          NOT_NULL,
          new Rename(),
          new UniqueOnExisting(),
          new RebuildLosesData(),
          new RebuildCascades(),
          new RebuildLosesIndex(),
          new BlockingIndex(),
          new BlockingConstraint(),
          new BlockingRewrite());

  private final Set<String> on = new HashSet<>();

  /**
   * Chooses rules by their ids or their groups'.
   *
   * @param asked if not empty, exactly these are selected, even those that the settings disable
   */
  public Rules(Collection<String> asked, Contract contract) {
    for (Rule rule : ALL) {
      if (asked.isEmpty()
          ? !isAmong(rule, contract.disabled()) || rule instanceof MigrationEdited
          : isAmong(rule, asked)) {
        on.add(rule.id());
      }
    }
  }

  private static boolean isAmong(Rule rule, Collection<String> ids) {
    return ids.contains(rule.id()) || ids.contains(rule.group().id());
  }

  /** The ids of all groups and rules. */
  public static List<String> ids() {
    return Stream.concat(Arrays.stream(Group.values()).map(Group::id), ALL.stream().map(Rule::id))
        .toList();
  }

  static <R extends Rule> List<R> ofKind(Class<R> kind) {
    return ALL.stream().filter(kind::isInstance).map(kind::cast).toList();
  }

  static @Nullable Rule named(String id) {
    return ALL.stream().filter(rule -> rule.id().equals(id)).findFirst().orElse(null);
  }

  boolean isOn(String id) {
    return on.contains(id);
  }
}
