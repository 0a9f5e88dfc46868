package dev.varve.adapters.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Statements that go to the server together, in one round trip. It stops at the first error. */
final class Pipeline {
  private final List<String> statements = new ArrayList<>();
  private final List<Object> parameters = new ArrayList<>();

  /** Takes the rows of a pipeline's last statement. */
  interface Rows {
    void accept(ResultSet row) throws SQLException;
  }

  void add(String statement, Object... values) {
    statements.add(statement);
    Collections.addAll(parameters, values);
  }

  void add(Pipeline more) {
    statements.addAll(more.statements);
    parameters.addAll(more.parameters);
  }

  static Pipeline of(String statement, Object... values) {
    Pipeline pipeline = new Pipeline();
    pipeline.add(statement, values);
    return pipeline;
  }

  void run(Connection connection, Rows rows) throws SQLException {
    try (PreparedStatement prepared = connection.prepareStatement(String.join(";", statements))) {
      for (int i = 0; i < parameters.size(); i++) {
        prepared.setObject(i + 1, parameters.get(i));
      }
      boolean hasRows = prepared.execute();
      for (int i = 1; i < statements.size(); i++) {
        hasRows = prepared.getMoreResults();
      }
      if (hasRows) {
        try (ResultSet row = prepared.getResultSet()) {
          while (row.next()) {
            rows.accept(row);
          }
        }
      }
    }
  }
}
