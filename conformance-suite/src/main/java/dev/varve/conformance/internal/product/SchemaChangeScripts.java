package dev.varve.conformance.internal.product;

import dev.varve.Tenant;
import dev.varve.catalog.EnsureOptions;
import dev.varve.records.BuiltFor;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.schema.Column;
import dev.varve.schema.ColumnType;
import dev.varve.schema.TableSchema;
import java.util.List;
import java.util.function.Function;

/**
 * A fixed script for Java records that name only some columns, for warnings, and for a change of
 * type.
 */
public final class SchemaChangeScripts {
  private static final String TABLE = "users";

  private record NarrowUser(String id, String name) {}

  /** Built for a schema that no tenant ever has. */
  @BuiltFor(
      """
      {"name": "users", "version": 1, "primary_key": ["id"],
       "columns": [{"name": "id", "type": "text"}, {"name": "name", "type": "text"}]}""")
  private record StatedUser(String id, String name) {}

  private SchemaChangeScripts() {}

  public static FixedScript narrowRecordsAndTypes() {
    TableSchema text = users(2).column("code", ColumnType.TEXT).check("code <> ''").build();
    TableSchema number = users(3).column(Column.of("code", ColumnType.INT32).notNull()).build();
    return new FixedScript()
        .then(ensure(text), "not enforced")
        .then(put(Row.of("id", "u").with("code", "007")))
        .then(
            call(
                "put narrow",
                tenant -> write(tenant.table(TABLE, NarrowUser.class), new NarrowUser("u", "ann"))),
            "name=ann")
        .then(call("get", tenant -> tenant.table(TABLE).get("u")), "code=\"007\"")
        .then(ensure(number), "error incompatible_schema")
        .then(put(Row.of("id", "u").with("code", "7")))
        .then(ensure(number), "TYPE_CHANGED")
        .then(
            call(
                "put stated",
                tenant -> write(tenant.table(TABLE, StatedUser.class), new StatedUser("u", "bo"))),
            "name=bo")
        .then(
            call(
                "put stated in a transaction",
                tenant ->
                    tenant.fromTransaction(
                        tx -> write(tx.table(TABLE, StatedUser.class), new StatedUser("u", "cy")))),
            "name=cy")
        .then(
            call(
                "insert narrow",
                tenant -> write(tenant.table(TABLE, NarrowUser.class), new NarrowUser("v", "di"))),
            "error invalid_argument")
        .then(call("get", tenant -> tenant.table(TABLE).get("u")), "name=\"cy\", code=7:Integer");
  }

  private static TableSchema.Builder users(int version) {
    return TableSchema.builder(TABLE)
        .version(version)
        .column("id", ColumnType.TEXT)
        .column("name", ColumnType.TEXT)
        .primaryKey("id");
  }

  private static <R> List<R> write(Table<R> table, R record) {
    table.put(record);
    return table.query(Query.all()).toList();
  }

  private static ApiCall ensure(TableSchema schema) {
    return call(
        "ensure " + schema,
        tenant -> tenant.catalog().ensure(schema, EnsureOptions.defaults().allowBreaking(true)));
  }

  private static ApiCall put(Row row) {
    return call("put " + row, tenant -> write(tenant.table(TABLE), row));
  }

  private static ApiCall call(String name, Function<Tenant, ?> action) {
    return ApiCall.of(name, varve -> action.apply(varve.tenant(TenantTable.THINGS.tenant())));
  }
}
