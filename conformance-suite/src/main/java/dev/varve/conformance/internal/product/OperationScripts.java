package dev.varve.conformance.internal.product;

import dev.varve.Tenant;
import dev.varve.Varve;
import dev.varve.records.Aggregation;
import dev.varve.records.Filter;
import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import dev.varve.records.Update;
import java.math.BigDecimal;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/** Fixed scripts for operations on many rows, and for transactions that stream, repeat or nest. */
public final class OperationScripts {
  private static final TenantTable THINGS = TenantTable.THINGS;
  private static final String DAYS = "a_decimal";

  /** More than one page, and more than one batch of a delete. */
  private static final int MANY = 1_100;

  private OperationScripts() {}

  /** Each row moves forward in the index that the query reads, and is still met only once. */
  public static FixedScript manyRows() {
    Query byDays = Query.where(Filter.lt(DAYS, 30)).orderBy(DAYS).orderBy("a_float64");
    Consumer<Transaction> extend =
        transaction -> {
          Table<Row> rows = transaction.table(THINGS.table());
          rows.query(byDays).forEach(row -> rows.put(row.with(DAYS, days(row) + 7)));
        };
    List<Row> rows = IntStream.range(0, MANY).mapToObj(n -> thing("r" + n, n % 2)).toList();
    Aggregation totals = Aggregation.all().sum(DAYS).max(DAYS);
    ApiCall aggregate = ApiCall.of("aggregate", varve -> THINGS.rows(varve).aggregate(totals));
    return new FixedScript()
        .then(ApiCall.doing("insert many", varve -> THINGS.rows(varve).insertAll(rows)))
        .then(ApiCall.doing("extend while streaming", varve -> tenant(varve).inTransaction(extend)))
        .then(aggregate, "count=1100", "a_decimal=8.00", "a_decimal=8250.00")
        .then(
            ApiCall.of("delete", varve -> THINGS.rows(varve).deleteWhere(Filter.ne("id", "r0"))),
            "1099")
        .then(aggregate, "count=1:", "a_decimal=7.00", "a_decimal=7.00")
        .then(
            ApiCall.of(
                "add a float", varve -> THINGS.rows(varve).update(Update.add(DAYS, 0.1f), "r0")),
            "a_decimal=7.10")
        .then(
            ApiCall.of(
                "delete with no filter", varve -> THINGS.rows(varve).deleteWhere(Filter.and())),
            "error invalid_argument")
        .then(ApiCall.of("delete all", varve -> THINGS.rows(varve).deleteAll()), "1:");
  }

  /** Repeats under a key change nothing, and a write beside a transaction outlives its rollback. */
  public static FixedScript repeatsAndNesting() {
    Function<Transaction, Long> extend =
        transaction -> {
          Table<Row> rows = transaction.table(THINGS.table());
          long days = days(rows.get("x").orElseThrow()) + 7;
          rows.put(thing("x", days));
          return days;
        };
    ApiCall transaction =
        ApiCall.of(
            "read, modify and write under a key",
            varve -> tenant(varve).withIdempotencyKey("t").fromTransaction(extend));
    ApiCall update =
        ApiCall.of(
            "update under a key",
            varve ->
                tenant(varve)
                    .withIdempotencyKey("u")
                    .table(THINGS.table())
                    .update(Update.add(DAYS, 1).andAdd("a_int32", 1).andAdd("a_uint64", 1), "x"));
    return new FixedScript()
        .then(RecordCalls.put(THINGS, List.of(thing("x", 1))))
        .then(transaction, "8:Long")
        .then(transaction, "null")
        .then(update, "a_int32=1:Integer", "a_uint64=1:BigInteger", "a_decimal=9.00")
        .then(update, "a_int32=1:Integer", "a_uint64=1:BigInteger", "a_decimal=9.00")
        .then(RecordCalls.get(THINGS, List.of("x")), "a_decimal=9.00")
        .then(ApiCall.doing("write beside a rollback", OperationScripts::writeBesideARollback))
        .then(RecordCalls.get(THINGS, List.of("inside")), "empty")
        .then(RecordCalls.get(THINGS, List.of("nested")), "nested")
        .then(RecordCalls.get(THINGS, List.of("direct")), "direct");
  }

  private static void writeBesideARollback(Varve varve) {
    tenant(varve)
        .inTransaction(
            outer -> {
              outer.table(THINGS.table()).insert(thing("inside", 0));
              tenant(varve)
                  .inTransaction(inner -> inner.table(THINGS.table()).insert(thing("nested", 0)));
              THINGS.rows(varve).insert(thing("direct", 0));
              outer.rollback();
            });
  }

  private static Tenant tenant(Varve varve) {
    return varve.tenant(THINGS.tenant());
  }

  private static long days(Row row) {
    return Objects.requireNonNull(row.get(DAYS, BigDecimal.class)).longValue();
  }

  private static Row thing(String id, long days) {
    return Row.of("id", id).with(DAYS, days);
  }
}
