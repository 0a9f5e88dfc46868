package dev.varve.exports.spi;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.error.ErrorCode;
import dev.varve.error.VarveException;
import dev.varve.error.spi.Errors;
import dev.varve.exports.internal.ExportSource;
import dev.varve.exports.internal.SqliteNames;
import dev.varve.exports.internal.TableExporter;
import dev.varve.exports.internal.TableLayout;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.schema.TableSchema;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The tables of one tenant or of all, to be written to an empty SQLite database. Rows are read a
 * page at a time, so an export is not one snapshot while writers run.
 */
public final class SqliteExport {
  /** Marks a file as an export, in SQLite's {@code application_id}. It spells "Vrvx". */
  public static final int APPLICATION_ID = 0x56727678;

  private final Map<String, List<ExportSource>> tables = new TreeMap<>();

  /** Thousands of tenants share a few schemas, so each is kept once. */
  private final Map<TableSchema, TableSchema> schemas = new HashMap<>();

  private final boolean withTenantColumn;

  private SqliteExport(boolean withTenantColumn) {
    this.withTenantColumn = withTenantColumn;
  }

  public static SqliteExport of(Tenant tenant) {
    SqliteExport export = new SqliteExport(false);
    export.add(tenant);
    return export;
  }

  /** Tables of one name become one table, whose first column names each row's tenant. */
  public static SqliteExport ofAllTenants(Varve varve) {
    SqliteExport export = new SqliteExport(true);
    varve.tenants().list().forEach(each -> export.addUnlessDeleted(varve.tenant(each.name())));
    return export;
  }

  private void addUnlessDeleted(Tenant tenant) {
    try {
      add(tenant);
    } catch (VarveException failure) {
      if (failure.code() != ErrorCode.NOT_FOUND) {
        throw failure;
      }
    }
  }

  private void add(Tenant tenant) {
    tenant
        .catalog()
        .list()
        .forEach(
            table ->
                tables
                    .computeIfAbsent(table.name(), name -> new ArrayList<>())
                    .add(
                        new ExportSource(
                            tenant, schemas.computeIfAbsent(table.schema(), same -> same))));
  }

  /** Leaves out every table but these. Throws {@code not_found} if one of them is missing. */
  public void keepOnly(List<String> names) {
    for (String name : names) {
      if (!tables.containsKey(name)) {
        throw Errors.notFound(
                "export table " + Errors.quote(name), "there is no such table", "Check its name")
            .with("table", name);
      }
    }
    tables.keySet().retainAll(names);
  }

  /** After a failure the database is incomplete, and the caller must discard it. */
  public void writeTo(SqlDatabase database, ExportListener listener) {
    database.execute("PRAGMA application_id = " + APPLICATION_ID);
    // Nothing reads the file until it is complete, so a crash needs no journal.
    database.execute("PRAGMA journal_mode = MEMORY");
    SqliteNames names = SqliteNames.ofTablesAndIndexes();
    // Every table has its name before any index takes one.
    Map<String, String> inFile = names.claimAll(tables.keySet());
    String tenantColumn = tenantColumn(listener);
    tables.forEach(
        (table, sources) -> {
          TableLayout layout =
              new TableLayout(
                  inFile.getOrDefault(table, table),
                  tenantColumn,
                  sources.stream().map(ExportSource::schema).distinct().toList());
          new TableExporter(database, layout, sources, listener).export(names);
        });
  }

  /** One name for all tables, so that they can be joined on it. */
  private @Nullable String tenantColumn(ExportListener listener) {
    if (!withTenantColumn) {
      return null;
    }
    SqliteNames columns = SqliteNames.ofColumns();
    schemas.keySet().stream()
        .filter(schema -> tables.containsKey(schema.name()))
        .forEach(schema -> schema.columns().forEach(column -> columns.reserve(column.name())));
    String name = columns.claim("tenant", "varve_tenant");
    if (!name.equals("tenant")) {
      listener.warn("A table has a column named tenant, so " + name + " names each row's tenant.");
    }
    return name;
  }
}
