package dev.varve.conformance.internal.product;

import dev.varve.records.Query;
import dev.varve.records.Row;
import dev.varve.records.Table;
import dev.varve.records.Transaction;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;

/**
 * Generates transactions, alone and with another client's write between their reads and their
 * commit.
 */
final class TransactionCalls {
  private TransactionCalls() {}

  /** How a transaction ends. */
  enum Ending {
    COMMIT,
    ROLLBACK
  }

  static Arbitrary<ApiCall> any() {
    return Arbitraries.of(TenantTable.ALL)
        .flatMap(
            table -> {
              Arbitrary<Row> row = EdgeCaseValues.row(table.table());
              Arbitrary<Query> queries = QueryCalls.queries(table);
              return Arbitraries.oneOf(
                  Combinators.combine(
                          queries, row, row.list().ofMaxSize(1), Arbitraries.of(Ending.class))
                      .as(
                          (query, own, meanwhile, ending) ->
                              withConcurrentWrite(table, query, own, meanwhile, ending)),
                  Combinators.combine(
                          EdgeCaseValues.key(table.table()), row, row.list().ofMaxSize(1))
                      .as((key, own, meanwhile) -> retried(table, key, own, meanwhile)));
            });
  }

  /** Puts a row and runs a query that may see it, and ends after someone else has written. */
  static ApiCall withConcurrentWrite(
      TenantTable table, Query query, Row own, List<Row> meanwhile, Ending ending) {
    return ApiCall.of(
        "transaction",
        varve -> {
          try (Transaction transaction = varve.tenant(table.tenant()).begin()) {
            Table<Row> rows = transaction.table(table.table());
            rows.put(own);
            List<Row> seen = rows.query(query).toList();
            table.rows(varve).putAll(meanwhile);
            return ending == Ending.COMMIT ? List.of(seen, transaction.commit()) : seen;
          }
        },
        table,
        query,
        own,
        meanwhile,
        ending);
  }

  /** Replaces one row by another. Someone else writes during the first attempt only. */
  static ApiCall retried(TenantTable table, List<Object> key, Row own, List<Row> meanwhile) {
    return ApiCall.of(
        "transaction with retry",
        varve -> {
          List<Optional<Row>> attempts = new ArrayList<>();
          varve
              .tenant(table.tenant())
              .inTransaction(
                  transaction -> {
                    Table<Row> rows = transaction.table(table.table());
                    attempts.add(rows.get(key.toArray()));
                    if (attempts.size() == 1) {
                      table.rows(varve).putAll(meanwhile);
                    }
                    rows.delete(key.toArray());
                    rows.put(own);
                  });
          return attempts;
        },
        table,
        key,
        own,
        meanwhile);
  }
}
