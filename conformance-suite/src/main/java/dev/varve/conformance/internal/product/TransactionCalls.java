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

/** Generates transactions, alone and with another client's write between their reads and their commit. */
final class TransactionCalls {
  private TransactionCalls() {}

  /** How a transaction ends. */
  enum Ending {
    COMMIT,
    ROLLBACK
  }

  static Arbitrary<Call> any() {
    return Arbitraries.of(Target.ALL)
        .flatMap(
            target -> {
              Arbitrary<Row> row = Values.row(target.table());
              Arbitrary<Query> queries = QueryCalls.queries(target);
              return Arbitraries.oneOf(
                  Combinators.combine(
                          queries, row, row.list().ofMaxSize(1), Arbitraries.of(Ending.class))
                      .as(
                          (query, own, meanwhile, ending) ->
                              overtaken(target, query, own, meanwhile, ending)),
                  Combinators.combine(Values.key(target.table()), row, row.list().ofMaxSize(1))
                      .as((key, own, meanwhile) -> retried(target, key, own, meanwhile)));
            });
  }

  /** Puts a row and runs a query that may see it, and ends after someone else has written. */
  static Call overtaken(Target target, Query query, Row own, List<Row> meanwhile, Ending ending) {
    return Call.of(
        "transaction",
        varve -> {
          try (Transaction transaction = varve.tenant(target.tenant()).begin()) {
            Table<Row> rows = transaction.table(target.table());
            rows.put(own);
            List<Row> seen = rows.query(query).toList();
            target.rows(varve).putAll(meanwhile);
            return ending == Ending.COMMIT ? List.of(seen, transaction.commit()) : seen;
          }
        },
        target,
        query,
        own,
        meanwhile,
        ending);
  }

  /** Replaces one row by another. Someone else writes during the first attempt only. */
  static Call retried(Target target, List<Object> key, Row own, List<Row> meanwhile) {
    return Call.of(
        "transaction with retry",
        varve -> {
          List<Optional<Row>> attempts = new ArrayList<>();
          varve
              .tenant(target.tenant())
              .inTransaction(
                  transaction -> {
                    Table<Row> rows = transaction.table(target.table());
                    attempts.add(rows.get(key.toArray()));
                    if (attempts.size() == 1) {
                      target.rows(varve).putAll(meanwhile);
                    }
                    rows.delete(key.toArray());
                    rows.put(own);
                  });
          return attempts;
        },
        target,
        key,
        own,
        meanwhile);
  }
}
