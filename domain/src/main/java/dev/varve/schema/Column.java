package dev.varve.schema;

import dev.varve.encoding.spi.ValueText;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One column of a table. Immutable: each method that sets something returns a new column. */
public final class Column {
  private final String name;
  private final ColumnType type;
  private boolean notNull;
  private @Nullable Object defaultValue;
  private @Nullable String renamedFrom;
  private @Nullable String defaultSql;
  private @Nullable String generatedSql;

  private Column(String name, ColumnType type) {
    this.name = name;
    this.type = type;
  }

  /** A column that takes null and has no default. */
  public static Column of(String name, ColumnType type) {
    return new Column(SchemaNames.check("column", name), type);
  }

  public Column notNull() {
    return with(copy -> copy.notNull = true);
  }

  /** The value of a row that leaves the column out, and of rows older than the column. */
  public Column withDefault(Object value) {
    Object converted = type.convert(value);
    return with(copy -> copy.defaultValue = converted);
  }

  /** Says that the column had another name before, so that it keeps its values. */
  public Column renamedFrom(String previousName) {
    return with(copy -> copy.renamedFrom = SchemaNames.check("column", previousName));
  }

  /** A default that is an SQL expression. Recorded, never evaluated. */
  public Column withDefaultSql(String sql) {
    return with(copy -> copy.defaultSql = sql);
  }

  /** The expression of a generated column. Recorded, never evaluated. */
  public Column withGeneratedSql(String sql) {
    return with(copy -> copy.generatedSql = sql);
  }

  Column withoutRename() {
    return with(copy -> copy.renamedFrom = null);
  }

  private Column with(Consumer<Column> change) {
    Column copy = new Column(name, type);
    copy.notNull = notNull;
    copy.defaultValue = defaultValue;
    copy.renamedFrom = renamedFrom;
    copy.defaultSql = defaultSql;
    copy.generatedSql = generatedSql;
    change.accept(copy);
    return copy;
  }

  public String name() {
    return name;
  }

  public ColumnType type() {
    return type;
  }

  public boolean isNotNull() {
    return notNull;
  }

  public @Nullable Object defaultValue() {
    return defaultValue instanceof byte[] bytes ? bytes.clone() : defaultValue;
  }

  /** What {@link #renamedFrom(String)} was given. It is outside the fingerprint. */
  public @Nullable String previousName() {
    return renamedFrom;
  }

  public @Nullable String defaultSql() {
    return defaultSql;
  }

  public @Nullable String generatedSql() {
    return generatedSql;
  }

  /** Equal in all that the fingerprint covers. */
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Column column
        && SchemaJson.canonical(this).equals(SchemaJson.canonical(column));
  }

  @Override
  public int hashCode() {
    return Objects.hash(name, type);
  }

  @Override
  public String toString() {
    return name
        + " "
        + type
        + (notNull ? " not null" : "")
        + (defaultValue == null ? "" : " default " + ValueText.literal(defaultValue))
        + (defaultSql == null ? "" : " default " + defaultSql)
        + (generatedSql == null ? "" : " generated " + generatedSql);
  }
}
