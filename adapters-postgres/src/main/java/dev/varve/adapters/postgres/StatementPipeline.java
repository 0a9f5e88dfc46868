package dev.varve.adapters.postgres;

import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * SQL statements that are sent to PostgreSQL together, in one round trip. The server stops at the
 * first error.
 */
final class StatementPipeline {
  static final RowHandler NO_ROWS = row -> {};

  private final List<String> statements = new ArrayList<>();
  private final List<RowHandler> checks = new ArrayList<>();
  private final List<Object> parameters = new ArrayList<>();
  private Duration timeout = Duration.ZERO;

  /** Takes the rows of a statement. */
  interface RowHandler {
    void accept(ResultSet row) throws SQLException;
  }

  void add(String statement, Object... values) {
    addChecked(NO_ROWS, statement, values);
  }

  /** Adds a statement whose rows go to {@code check}, before those of any later statement. */
  void addChecked(RowHandler check, String statement, Object... values) {
    statements.add(statement);
    checks.add(check);
    Collections.addAll(parameters, values);
  }

  void add(StatementPipeline more) {
    statements.addAll(more.statements);
    checks.addAll(more.checks);
    parameters.addAll(more.parameters);
  }

  static StatementPipeline of(String statement, Object... values) {
    StatementPipeline pipeline = new StatementPipeline();
    pipeline.add(statement, values);
    return pipeline;
  }

  /** Makes the driver cancel the pipeline after this long. */
  void cancelAfter(Duration timeout) {
    this.timeout = timeout;
  }

  /** Gives {@code rows} the rows of the last statement, and returns the server's warnings. */
  @Nullable SQLWarning run(Connection connection, RowHandler rows) throws SQLException {
    try (PreparedStatement prepared = connection.prepareStatement(String.join(";", statements))) {
      for (int i = 0; i < parameters.size(); i++) {
        prepared.setObject(i + 1, parameters.get(i));
      }
      if (!timeout.isZero()) {
        prepared.setQueryTimeout((int) timeout.toSeconds());
      }
      for (int i = 0; i < statements.size(); i++) {
        boolean hasRows = i == 0 ? prepared.execute() : prepared.getMoreResults();
        if (hasRows) {
          try (ResultSet row = prepared.getResultSet()) {
            while (row.next()) {
              checks.get(i).accept(row);
              if (i == statements.size() - 1) {
                rows.accept(row);
              }
            }
          }
        }
      }
      return prepared.getWarnings();
    }
  }
}
