package dev.varve.imports.internal;

import dev.varve.Tenant;
import dev.varve.catalog.Catalog;
import dev.varve.catalog.HistoryQuery;
import dev.varve.catalog.PastStep;
import dev.varve.catalog.TableInfo;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.internal.CallerOption;
import dev.varve.error.spi.Errors;
import dev.varve.imports.spi.ImportSource;
import dev.varve.records.Query;
import dev.varve.schema.AuditLevel;
import dev.varve.schema.SchemaChange;
import dev.varve.schema.TableSchema;
import dev.varve.schema.internal.SchemaDiff;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Checks that an import will not drop stored values by accident. A source's migrations may drop
 * tables and columns that they created. But a source that never had a table's current schema is
 * outdated or unrelated, and may not drop that table's data.
 */
public final class DataLossCheck {
  private DataLossCheck() {}

  /**
   * Returns the tables to skip, because the source has one of their earlier schemas.
   *
   * @throws VarveException {@code incompatible_schema} if any other table would lose values
   */
  public static Set<String> check(Tenant tenant, ImportSource source) {
    Set<String> ahead = new HashSet<>();
    List<String> losses = new ArrayList<>();
    for (TableInfo table : tenant.catalog().list()) {
      List<PastStep> past = source.pasts().get(table.name());
      TableSchema plain = table.schema().withAudit(AuditLevel.KEYS);
      if (past == null || past.stream().anyMatch(step -> plain.equals(step.schema()))) {
        continue;
      }
      TableSchema last = source.schemas().get(table.name());
      List<String> lost = lost(table.schema(), last);
      if (lost.isEmpty()
          || tenant.table(table.name()).query(Query.all().limit(1)).findAny().isEmpty()) {
        continue;
      }
      if (last != null && onceHad(tenant.catalog(), last)) {
        ahead.add(table.name());
      } else {
        losses.addAll(lost);
      }
    }
    if (!losses.isEmpty()) {
      throw Errors.cannot(
          ErrorCode.INCOMPATIBLE_SCHEMA,
          "import the source",
          "it would drop " + String.join(", ", losses) + ", and rows would lose values",
          "Import it into another tenant, or pass "
              + CallerOption.ALLOW_BREAKING.flag()
              + " to do it all the same");
    }
    return ahead;
  }

  private static List<String> lost(TableSchema present, @Nullable TableSchema next) {
    if (next == null) {
      return List.of("table " + present.name());
    }
    return SchemaDiff.between(present, next).stream()
        .filter(change -> change.kind() == SchemaChange.Kind.COLUMN_DROPPED)
        .map(change -> "column " + present.name() + "." + change.column())
        .toList();
  }

  private static boolean onceHad(Catalog catalog, TableSchema schema) {
    try {
      catalog.historyPage(
          schema.name(), HistoryQuery.all().since(schema.fingerprint()).pageSize(1));
      return true;
    } catch (VarveException neverHad) {
      if (neverHad.code() != ErrorCode.NOT_FOUND) {
        throw neverHad;
      }
      return false;
    }
  }
}
