package dev.varve.contract.internal.trace;

import dev.varve.contract.internal.trial.TrialPlan;
import dev.varve.migrations.internal.SqlToken;
import dev.varve.migrations.internal.TableInspector;
import dev.varve.ports.spi.sql.SqlDatabase;
import dev.varve.ports.spi.sql.SqlForeignKey;
import dev.varve.ports.spi.sql.SqlTable;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** Shows the traced tables and functions to a {@link TrialPlan}. */
final class TrialSchema implements TrialPlan.Schema {
  private final SqlDatabase database;
  private final TracedSchema schema;
  private final TracedObjects objects;

  TrialSchema(SqlDatabase database, TracedSchema schema, TracedObjects objects) {
    this.database = database;
    this.schema = schema;
    this.objects = objects;
  }

  @Override
  public List<SqlTable> all() {
    return schema.tables().stream().map(TracedTable::facts).toList();
  }

  @Override
  public List<SqlTable> named(String name) {
    return schema.named(List.of(name)).stream().map(TracedTable::facts).toList();
  }

  @Override
  public List<SqlTable> childrenOf(SqlTable parent) {
    return schema.childrenOf(parent.name()).stream().map(TracedTable::facts).toList();
  }

  /** A parent that the setup made is not traced, and still needs rows. */
  @Override
  public Optional<SqlTable> parentOf(SqlForeignKey key) {
    String name = SqlToken.fold(key.parent().substring(key.parent().indexOf('.') + 1));
    return schema
        .parentOf(key)
        .map(TracedTable::facts)
        .or(
            () ->
                TableInspector.completed(database.tablesWithSetup(Set.of(name)), database.dialect())
                    .stream()
                    .filter(table -> SqlToken.sameName(table.name(), key.parent()))
                    .findFirst());
  }

  @Override
  public List<String> definitions(String name) {
    return objects.bodiesOf(name);
  }
}
